namespace ProstheticController.Control.Feeling;

/// <summary>
/// Says how fast one finger may close. The contraction that brings it onto an object stops there, and only a firmer or a
/// renewed one tightens it.
/// </summary>
internal struct Tightening
{
    /// <summary>On an object, a finger goes at this share of the speed that is asked beyond the first effort.</summary>
    private const float Share = 0.15f;

    /// <summary>An effort that is meant to be steady wanders up by this share of itself, or by this speed if that is less.</summary>
    private const float Wander = 0.6f;
    private const float MostWanderPerS = 0.2f;

    /// <summary>The wearer cannot have answered the contact before this, so any effort until then is still the first.</summary>
    private const double AnswerS = 0.4;

    /// <summary>A contraction after a longer pause is a new one.</summary>
    private const double PauseS = 0.15;

    private const double SmoothingS = 0.15;

    private float _effort;
    private float _firstEffort;
    private double _unansweredS;
    private double _pausedS;
    private bool _wasTouching;
    private bool _hasMet;
    private bool _isSpent;

    /// <summary>Returns the greatest speed, in ranges per second.</summary>
    /// <param name="asked">The speed at which the wearer asks it to close; null if that is in doubt.</param>
    /// <param name="isSpent">It must not tighten now, nor again in this contraction.</param>
    public float Allow(float? asked, bool isTouching, bool isSpent, double stepS)
    {
        if (asked is { } speed)
        {
            _effort = float.Lerp(_effort, speed, (float)Math.Min(1, stepS / SmoothingS));
            _pausedS = speed > 0 ? 0 : _pausedS + stepS;
        }

        if (_pausedS > PauseS)
        {
            (_effort, _firstEffort, _unansweredS, _hasMet, _isSpent) = (0, 0, 0, false, false);
        }
        else if (isTouching && !_wasTouching && !_hasMet)
        {
            _unansweredS = AnswerS;
        }

        _firstEffort = _unansweredS > 0 ? Math.Max(_firstEffort, _effort) : _firstEffort;
        _unansweredS -= asked is null ? 0 : stepS;
        (_wasTouching, _hasMet, _isSpent) = (isTouching, _hasMet || isTouching, _isSpent || (isSpent && isTouching));

        // A finger that has lost its object does not go after it.
        return !_hasMet ? float.PositiveInfinity
            : !isTouching || _isSpent || asked is null ? 0
            : Share * Math.Max(0, _effort - _firstEffort - Math.Min(Wander * _firstEffort, MostWanderPerS));
    }
}
