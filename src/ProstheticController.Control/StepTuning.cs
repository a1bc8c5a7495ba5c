using ProstheticController.Control.Configuration;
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

    /// <summary>A joint that the limb lacks has no speed, so the gate keeps it still even from a stage that leads the limb.</summary>
    public JointLimits[] Limits { get; } =
    [.. tuning.Joints.Select((own, joint) => (tuning.LimbJoints.Has(joint) ? own : own with { MaxSpeed = 0 }).Limits)];
}
