using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Control;

/// <summary>A tuning worked out for one profile, ahead of time, so that it reaches the control thread whole.</summary>
internal sealed class StepTuning(Tuning tuning, Profile profile)
{
    public Tuning Tuning => tuning;

    public Steering Steering { get; } = Scheme.Of(profile).Steer(tuning);

    public EventAction[] Actions { get; } = new ActionBinding(profile).Actions(tuning);

    /// <summary>A joint that the limb lacks has no speed, so the gate keeps it still even from a stage that leads the limb.</summary>
    public JointLimits[] Limits { get; } =
    [.. tuning.Joints.Select((own, joint) => (tuning.LimbJoints.Has(joint) ? own : own with { MaxSpeed = 0 }).Limits)];
}
