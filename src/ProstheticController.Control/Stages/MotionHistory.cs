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
    private const float HeldMs = 550;

    /// <summary>So a release lasts for 1.25 s at most.</summary>
    private const float MostMs = 1800;

    // A shorter one is enough to grasp a cup, and its opposite muscles may burst for this long afterwards.
    private const float BriskMs = 300;
    private const float ReboundMs = 400;

    private readonly float[] _earnedMs = new float[Ways.Count];
    private readonly float[] _reboundLeftMs = new float[Ways.Count];

    /// <summary>The class that the latest step let through.</summary>
    public int? Motion { get; private set; }

    /// <summary>The ways that it let through.</summary>
    public Ways Going { get; private set; }

    public Ways Settled { get; private set; }

    public Ways Held { get; private set; }

    /// <summary>The ways that would undo a motion that has only just ended, even a brisk one.</summary>
    public Ways Rebounds { get; private set; }

    public void Note(in Proposal proposal, TimeSpan period)
    {
        float stepMs = (float)period.TotalMilliseconds;
        (Motion, Going, Settled, Held, Rebounds) = (proposal.Motion, proposal.Asked, default, default, default);
        for (int way = 0; way < Ways.Count; way++)
        {
            int joint = Ways.JointOf(way);
            bool isMoved = Going.Contains(way) && proposal.Request.Velocities[joint] != 0;
            float earned = isMoved ? stepMs * Math.Abs(proposal.Intent[joint]) : -stepMs;
            _earnedMs[way] = Math.Clamp(_earnedMs[way] + earned, 0, MostMs);
            Settled = _earnedMs[way] > SettledMs ? Settled.With(way) : Settled;
            _reboundLeftMs[way] =
                isMoved && _earnedMs[way] > BriskMs ? ReboundMs : Math.Max(0, _reboundLeftMs[way] - stepMs);
            Held = _earnedMs[way] > HeldMs ? Held.With(way) : Held;
            Rebounds = _reboundLeftMs[way] > 0 ? Rebounds.With(Ways.Opposite(way)) : Rebounds;
        }
    }
}
