using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Control;

/// <summary>A tuning worked out for one profile, ahead of time, so that it reaches the control thread whole.</summary>
internal sealed class StepTuning(Tuning tuning, Profile profile)
{
    public Tuning Tuning => tuning;

    public Steering Steering { get; } = Scheme.Of(profile).Steer(tuning);

    /// <summary>For each label, those that its motion moves.</summary>
    public Ways[] Ways { get; } = Stages.Ways.OfLabels(profile, tuning);

    public EventAction[] Actions { get; } = new ActionBinding(profile).Actions(tuning);

    /// <summary>A joint that is locked or that the limb lacks has no speed, so the gate keeps it still even from a stage that leads the limb.</summary>
    public JointLimits[] Limits { get; } = LimitsOf(tuning, heedsLocks: true);

    /// <summary>No lock in the tuning takes away the way to open the hand.</summary>
    public JointLimits[] OpeningLimits { get; } = LimitsOf(tuning, heedsLocks: false);

    /// <summary>For the hand and each finger, the way that opens it.</summary>
    public LimbValues OpeningWays { get; } = OpeningWaysOf(tuning);

    public static LimbValues OpeningWaysOf(Tuning tuning)
    {
        LimbValues ways = default;
        foreach (int joint in Grasp.Fingers)
        {
            // The position of a hand with fingers is how far their grip is closed, however it is reversed.
            ways[joint] =
                joint == Limb.Hand && tuning.LimbJoints.HasFingers ? -1 : -(float)tuning.AllJoints[joint].Direction;
        }

        return tuning.LimbJoints.Keep(ways);
    }

    private static JointLimits[] LimitsOf(Tuning tuning, bool heedsLocks)
    {
        bool IsLocked(int joint) =>
            tuning.AllJoints[joint].IsLocked || (Limb.Digits.Contains(joint) && tuning.AllJoints[Limb.Hand].IsLocked);
        return
        [
            .. tuning.AllJoints.Select(
                (own, joint) =>
                    (
                        tuning.LimbJoints.Has(joint) && !(heedsLocks && IsLocked(joint))
                            ? own
                            : own with
                            {
                                MaxSpeed = 0,
                            }
                    ).Limits
            ),
        ];
    }
}
