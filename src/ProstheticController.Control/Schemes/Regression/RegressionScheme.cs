using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>The wearer moves several joints at once, each by its own estimate.</summary>
internal sealed class RegressionScheme(Profile profile) : Scheme(profile)
{
    public override string Summary => $"DoFs {string.Join(", ", Model.Dofs)}";

    /// <summary>Ameri's threshold and gain.</summary>
    public override Tuning DefaultTuning
    {
        get
        {
            var joint = new JointTuning(Gain: 0.36, Threshold: 0.25)
            {
                ByPosition = DecoderKind.Named(Profile.Decoder).GivesPositions,
            };
            return new() { AllJoints = [.. Limb.Names.Select(_ => joint)] };
        }
    }

    public override IEnumerable<Binding> Bindings => [new DofBinding(Model.Dofs)];

    public override bool KeepsOwnGains => true;

    public override IReadOnlyList<string>? Repertoire => null;

    public override IEnumerable<string> Taught =>
        from dof in Model.Dofs.Index()
        from way in (int[])[1, -1]
        where Model.PurestClass(dof.Index, way) is not null
        select Limb.Names.IndexOf(dof.Item) is >= 0 and int joint ? Limb.MotionOf(joint, way) : dof.Item;

    public override IEnumerable<(string Name, float[] Levels)> Patterns =>
        from dof in Model.Dofs.Index()
        from way in (int[])[1, -1]
        let purest = Model.PurestClass(dof.Index, way)
        where purest is not null
        select ($"{dof.Item} {(way > 0 ? '+' : '−')}", Profile.Statistics.Patterns[purest.Value]);

    public override IReadOnlyList<string> IntentNames => Model.Dofs;

    private RegressionModel Model => Profile.Regression!;

    public override Steering Steer(Tuning tuning) => new RegressionSteering(Profile, tuning);

    public override string? Obstacle(ControlState state, Tuning tuning) =>
        state == ControlState.Waiting && new RegressionSteering(Profile, tuning).MovesAtRest
            ? "this profile's targets are not 0 at rest, so relaxing would move the limb; calibrate again, with rest"
            : null;

    public override string Describe(Decision decision) =>
        string.Join(", ", Model.Dofs.Select((dof, index) => $"{dof} {decision.Estimates[index]:+0.00;-0.00}"));

    public override void CopyIntent(in Decision decision, Span<float> values)
    {
        DofValues estimates = decision.Estimates;
        estimates[..values.Length].CopyTo(values);
    }

    public override bool CanMove(int joint, int way, Tuning tuning) =>
        new DofBinding(Model.Dofs).DofOf(joint, tuning) is >= 0 and int dof
        && Model.Targets.Any(target => way * target[dof] > 0);

    public override bool PlacesJoint(JointTuning joint) => joint.ByPosition;
}
