using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Control.Stages;

/// <summary>
/// The request stage for a wearer who cannot relax as fully as in the calibration, and whose limb would otherwise wait
/// for ever. Faint activity that goes on through a long hold counts as rest. It then moves nothing until the wearer
/// has really relaxed, while a firm contraction works as usual.
/// </summary>
internal sealed class TensionGuard(Profile profile)
{
    /// <summary>Of the way from the calibration's rest to the mean of its motions.</summary>
    private const float FaintShare = 0.35f;

    /// <summary>After a shorter hold, the wearer may still expect a gentle movement to go on.</summary>
    private const double LongHoldMs = 1000;

    /// <summary>The time constant of the level that must be firm too, so that a twitch is not.</summary>
    private const double MemoryMs = 150;

    private readonly float[][] _patterns = profile.Statistics.Patterns;
    private readonly int _rest = profile.Statistics.Patterns.Length > 1 ? profile.Statistics.QuietestClass() : -1;
    private readonly ChannelSet _spare = profile.SpareChannels();
    private readonly ChannelSet _unused = ChannelSet.Of(profile.UnusedChannels);
    private readonly float _freshShare = (float)(1 - Math.Exp(-profile.FrontEnd.StepMs / MemoryMs));
    private float _recentShare;
    private double _heldMs;
    private double _relaxedMs;
    private bool _isTense;

    public Proposal Apply(in Proposal proposal, in StepContext context, ReadOnlySpan<float> levels)
    {
        if (_rest < 0 || proposal.MovesAtRest || context.Supervision is not null)
        {
            (_heldMs, _isTense) = (0, false);
            return proposal;
        }

        double stepMs = context.Period.TotalMilliseconds;
        float share = ShareOfAMotion(levels, context.Missing.With(_spare));
        _recentShare = float.Lerp(_recentShare, Math.Min(share, 1), _freshShare);
        _heldMs = context.Current.State is ControlState.Waiting or ControlState.Holding ? _heldMs + stepMs : 0;

        bool isClean = context.Missing == _unused && context.Interference == Interference.None;
        _relaxedMs = proposal.Request.AtRest && isClean ? _relaxedMs + stepMs : 0;
        _isTense = (_isTense || _heldMs >= LongHoldMs) && _relaxedMs < SafetyGate.RestToResume.TotalMilliseconds;
        if (!_isTense || Math.Min(share, _recentShare) > FaintShare)
        {
            return proposal;
        }

        Proposal still = proposal.Stilled(context);
        return still with { Request = still.Request with { AtRest = true } };
    }

    private float ShareOfAMotion(ReadOnlySpan<float> levels, ChannelSet ignored)
    {
        (float rise, float motions) = (0, 0);
        for (int channel = 0; channel < levels.Length; channel++)
        {
            if (!ignored.Contains(channel))
            {
                (float rest, float scale) = (_patterns[_rest][channel], profile.Statistics.Deviations[channel]);
                rise += (levels[channel] - rest) / scale;
                foreach (float[] pattern in _patterns)
                {
                    motions += (pattern[channel] - rest) / scale;
                }
            }
        }

        return motions > 0 ? rise * (_patterns.Length - 1) / motions : 1;
    }
}
