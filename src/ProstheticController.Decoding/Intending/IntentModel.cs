using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Intending;

/// <summary>
/// Says, step by step, how likely it is that the wearer means each motion, and how hard. It allocates nothing once made,
/// and belongs to the control thread.
/// </summary>
/// <param name="network">Without one, a plain rule stands in, which starts later and lets more kicks through.</param>
internal sealed class IntentModel(Profile profile, int mostMotions, IntentNetwork? network)
{
    /// <summary>In log likelihood. A window whose best motion leads ordinary activity by less than this is that activity.</summary>
    private const float IdleLead = -1.5f;

    /// <summary>At this lead, a motion is as likely to be ordinary activity as to be meant.</summary>
    private const float IdleDoubt = 0.8f;

    /// <summary>The time constant of that lead, and of the plain rule's strength.</summary>
    private const double SmoothingMs = 70;

    /// <summary>Where no rest was recorded, what looks like it may be a gentle motion, and the effort must tell them apart.</summary>
    private const float GuessedRestWeight = 0.002f;

    /// <summary>A knock must not leave a strength so high that it takes long to come down.</summary>
    private const float MostStrength = 2;

    private readonly RecentLevels _recent = new(profile.Layout.Channels, profile.FrontEnd.StepMs);
    private readonly float[] _now = new float[profile.Layout.Channels];
    private readonly int[] _working = new int[profile.Layout.Channels];
    private readonly float[] _memories = new float[mostMotions * IntentNetwork.Memory];
    private readonly float[] _chances = new float[mostMotions];
    private readonly float[] _strengths = new float[mostMotions];
    private readonly float[] _freshShares = new float[mostMotions];
    private readonly float _pace = (float)Math.Log(profile.FrontEnd.StepMs / RecentLevels.NowMs);
    private readonly float _freshShare = (float)(1 - Math.Exp(-profile.FrontEnd.StepMs / SmoothingMs));
    private readonly ChannelSet _unused = ChannelSet.Of(profile.UnusedChannels).With(profile.SpareChannels());
    private ChannelSet _ignored;
    private int _workingCount;
    private float _overIdle = float.PositiveInfinity;

    public Evidence Evidence { get; } = new(mostMotions, profile.FrontEnd.StepMs);

    /// <summary>For each motion, the probability that it is meant. What they leave is that of none.</summary>
    public ReadOnlySpan<float> Chances => _chances.AsSpan(0, Evidence.Motions);

    /// <summary>For each motion, how hard it is being made, without the signal's flicker; 1 as in the calibration.</summary>
    public ReadOnlySpan<float> Strengths => _strengths.AsSpan(0, Evidence.Motions);

    /// <summary>This window is plainly more like the ordinary activity that the wearer recorded than like any motion.</summary>
    public bool IsIdle { get; private set; }

    private ReadOnlySpan<int> Working => _working.AsSpan(0, _workingCount);

    /// <summary>Takes a step's window.</summary>
    /// <param name="missing">The electrodes that have failed.</param>
    /// <param name="leads">Of the weights that decode it, if there are any.</param>
    public void Listen(Window window, ChannelSet missing, StillnessLeads? leads)
    {
        RecentLevels.Measure(window, profile.Layout, _now);
        (_ignored, _workingCount) = (missing.With(_unused), 0);
        for (int channel = 0; channel < _now.Length; channel++)
        {
            _working[_workingCount] = channel;
            _workingCount += _ignored.Contains(channel) ? 0 : 1;
        }

        float overIdle = leads is { KnowsIdle: true }
            ? leads.Measure(window, missing).OverIdle
            : float.PositiveInfinity;
        IsIdle = overIdle < IdleLead;

        // The lead must last to count, but is lost at once. An onset must not wait for a long rest to be forgotten.
        float lately = float.IsFinite(_overIdle + overIdle)
            ? float.Lerp(Math.Max(_overIdle, IdleLead), overIdle, _freshShare)
            : overIdle;
        _overIdle = Math.Min(lately, overIdle);
    }

    /// <summary>How the levels before this step compare with some patterns.</summary>
    public void Compare(MotionPatterns patterns, Span<Likeness> found) => patterns.Compare(_recent[1], Working, found);

    /// <summary>Weighs the step's window for each motion. Call it once a step.</summary>
    /// <inheritdoc cref="Evidence.Gather"/>
    public void Weigh(MotionPatterns motions, ReadOnlySpan<float> scores)
    {
        // So that an electrode that works again brings no memory of its fault.
        for (int channel = 0; channel < _now.Length; channel++)
        {
            _now[channel] = _ignored.Contains(channel) ? motions.Rest[channel] : _now[channel];
        }

        _recent.Follow(_now, motions.Rest);
        Evidence.Gather(motions, _recent, Working, scores);
        Span<float> logOdds = _chances.AsSpan(0, motions.Count);
        if (network is null)
        {
            JudgePlainly(logOdds);
        }
        else
        {
            network.Step(Evidence, _memories, _pace, logOdds, _freshShares);
        }

        float total = motions.KnowsRest ? 1 : GuessedRestWeight;
        for (int motion = 0; motion < motions.Count; motion++)
        {
            total += _chances[motion] = MathF.Exp(logOdds[motion]);
            float strength = Math.Min(Evidence.Strengths[motion], MostStrength);
            _strengths[motion] = float.Lerp(_strengths[motion], strength, _freshShares[motion]);
        }

        // Whatever the motion, it is meant only as far as it is not ordinary activity.
        total *= 1 + MathF.Exp(IdleDoubt - _overIdle);
        for (int motion = 0; motion < motions.Count; motion++)
        {
            _chances[motion] = motions.IsInDoubt[motion] ? 0 : _chances[motion] / total;
        }
    }

    /// <summary>A motion must be firm enough, near its pattern, and have led the others for a while.</summary>
    private void JudgePlainly(Span<float> logOdds)
    {
        const int Lately = Evidence.PerSpan;
        for (int motion = 0; motion < logOdds.Length; motion++)
        {
            ReadOnlySpan<float> own = Evidence[motion];
            float lead =
                own[Evidence.HasDecoderAt] > 0
                    ? Math.Min(own[Evidence.DecoderAt], own[Evidence.RecentDecoderAt + 1])
                    : own[Lately + Evidence.CloserThanRivalAt];
            float firmness = own[Evidence.StrengthAt] - MathF.Log(0.25f);
            float nearness = 1.2f - own[Lately + Evidence.DistanceAt];
            (logOdds[motion], _freshShares[motion]) = (
                3 * Math.Min(lead, 2 * Math.Min(firmness, nearness)),
                _freshShare
            );
        }
    }
}
