using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>That of a blank profile. It never sees rest, so the limb never starts.</summary>
internal sealed class UncalibratedScheme(Profile profile) : Scheme(profile)
{
    public override string Summary => "not yet calibrated";

    public override IEnumerable<Binding> Bindings => [new MotionBinding([])];

    public override Steering Steer(Tuning tuning) => new StillSteering(atRest: false);

    public override string? Obstacle(ControlState state, Tuning tuning) =>
        state is ControlState.Waiting or ControlState.Holding
            ? "there is no profile yet, until a calibration is accepted"
            : null;
}
