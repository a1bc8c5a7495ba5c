namespace ProstheticController.Control.Stages;

/// <summary>
/// How much the wearer has lately moved each way, for the stages that treat a new motion with more doubt than one that
/// is under way. A way earns a millisecond for each at full intent, and loses one for each in which it is not moved.
/// </summary>
internal sealed class MotionHistory
{
    /// <summary>A motion that has earned this much is no passing guess.</summary>
    private const float SettledMs = 200;

    /// <summary>One that has earned this much was held, and its release may come with a burst of other muscles.</summary>
    private const float HeldMs = 300;

    /// <summary>A release lasts for as long as the motion has earned beyond this, within the bounds below.</summary>
    private const float BriefMs = 550;

    private const float LeastReleaseMs = 400;
    private const float MostReleaseMs = 1250;

    private readonly float[] _earnedMs = new float[Ways.Count];
    private readonly float[] _releaseLeftMs = new float[Ways.Count];

    /// <summary>The class that the latest step let through.</summary>
    public int? Motion { get; private set; }

    /// <summary>The ways that it let through.</summary>
    public Ways Going { get; private set; }

    public Ways Settled { get; private set; }

    public Ways Held { get; private set; }

    public void Note(in Proposal proposal, TimeSpan period)
    {
        float stepMs = (float)period.TotalMilliseconds;
        (Motion, Going, Settled, Held) = (proposal.Motion, proposal.Asked, default, default);
        for (int way = 0; way < Ways.Count; way++)
        {
            int joint = Ways.JointOf(way);
            bool isMoved = Going.Contains(way) && proposal.Request.Velocities[joint] != 0;
            float earned = isMoved ? stepMs * Math.Abs(proposal.Intent[joint]) : -stepMs;
            _earnedMs[way] = Math.Clamp(_earnedMs[way] + earned, 0, BriefMs + MostReleaseMs);
            Settled = _earnedMs[way] > SettledMs ? Settled.With(way) : Settled;
            _releaseLeftMs[way] =
                isMoved && _earnedMs[way] > HeldMs ? LeastReleaseMs : Math.Max(0, _releaseLeftMs[way] - stepMs);
            Held = _earnedMs[way] > BriefMs || _releaseLeftMs[way] > 0 ? Held.With(way) : Held;
        }
    }
}
