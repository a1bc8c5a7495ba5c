using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>The wearer makes one of the taught motions, and their effort sets its speed.</summary>
internal sealed class ClassScheme(Profile profile) : Scheme(profile)
{
    public static Parameter<Tuning> Rejection { get; } =
        new(
            "rejection",
            "Confidence needed",
            0,
            1,
            "",
            "A motion with less confidence than this is taken as rest.",
            t => t.Rejection,
            (t, v) => t with { Rejection = v }
        );

    public override string Summary => $"{Classes.Count} classes";

    /// <summary>The pattern check keeps rest still, so the threshold can be low enough for a contraction that tires.</summary>
    public override Tuning DefaultTuning =>
        new() { Joints = [.. Limb.Joints.Select(_ => new JointTuning(Threshold: 0.07))] };

    public override IEnumerable<Binding> Bindings => [new MotionBinding(Profile.Labels)];

    public override double? HeldOutScore =>
        (
            Profile.Network?.Combination?.Calibration ?? Profile.Network?.Calibration ?? Profile.Covariance.Calibration
        ).HeldOutAccuracy;

    public override bool IsRamped => true;

    public override IReadOnlyList<string> Classes => Profile.Labels;

    public override IEnumerable<(string Name, float[] Levels)> Patterns => Classes.Zip(Profile.Statistics.Patterns);

    public override Steering Steer(Tuning tuning) => new ClassSteering(Profile, tuning);

    public override string Describe(Decision decision) =>
        decision.IsIdle ? Motions.Idle
        : decision.Verdict is { } best ? $"{Classes[best.Label]} ({100 * best.Confidence:0} % sure)"
        : base.Describe(decision);

    public override (string Label, float Confidence, string Motion) Name(in Decision decision) =>
        (
            decision.IsIdle ? Motions.Idle
            : decision.Verdict is { } best ? Classes[best.Label]
            : "",
            decision.Verdict?.Confidence ?? 0,
            decision.Motion is { } motion ? Classes[motion] : Motions.Rest
        );

    public override bool CanMove(int joint, int way, Tuning tuning) =>
        Classes.Any(label => way * Limb.EffectOf(tuning.MotionOf(label)).Directions[joint] > 0);
}
