namespace ProstheticController.Control.Feeling;

/// <summary>Says whether one finger is on something: it presses, its motor stalls, or it has stopped following.</summary>
internal struct Contact
{
    /// <summary>A finger that stays this far behind where it was sent, for this long, is blocked.</summary>
    private const float BlockedLag = 0.06f;
    private const double BlockedS = 0.25;

    /// <summary>A finger that has gone this far has moved.</summary>
    private const float Moved = 0.02f;

    /// <summary>Without sound feedback, a finger that has been opened this far is taken to have let go.</summary>
    private const float LetGo = 0.1f;

    private (float At, double ForS) _lagging;
    private float? _stoppedAt;
    private bool _presses;
    private bool _wasOpened;
    private float? _sent;
    private float _sentWhenSound;

    public readonly bool IsTouching => _presses || _stoppedAt is not null;

    /// <param name="way">The sign of the velocity that closes the finger.</param>
    public void Follow(in JointFeedback told, float sent, int way, float leastN, double stepS)
    {
        (_wasOpened, _sent) = (sent == _sent ? _wasOpened : way * (sent - _sent) < 0, sent);
        if (!told.IsSound)
        {
            bool hasLetGo = way * (_sentWhenSound - sent) > LetGo;
            (_presses, _stoppedAt) = hasLetGo ? default : (_presses, _stoppedAt);
            return;
        }

        // A motor also strains as it opens, and at its open end.
        (bool isStrainOnly, _sentWhenSound) = (told.Position is null, sent);
        float position = told.Position ?? sent;
        bool lags = way * (sent - position) > BlockedLag && Math.Abs(position - _lagging.At) < Moved;
        _lagging = lags ? (_lagging.At, _lagging.ForS + stepS) : (position, 0);
        _presses = told.ForceN >= (_presses ? leastN / 2 : leastN) && !(isStrainOnly && _wasOpened);

        // A stall ends once the motor is spared, and a motor's current once it stands still. The object is there all the same.
        bool isStopped = (told.IsStalled && !_wasOpened) || _lagging.ForS > BlockedS || (_presses && isStrainOnly);
        _stoppedAt =
            isStopped ? position
            : Math.Abs(position - _stoppedAt ?? 0) > Moved ? null
            : _stoppedAt;
    }
}
