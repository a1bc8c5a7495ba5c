using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>The wearer makes one of the taught motions, and their effort sets its speed.</summary>
internal sealed class ClassScheme(Profile profile) : Scheme(profile)
{
    public override string Summary => $"{Classes.Count} classes";

    /// <summary>The intent model keeps rest still, so the threshold can be low enough for a contraction that tires.</summary>
    public override Tuning DefaultTuning =>
        new() { AllJoints = [.. Limb.Names.Select(_ => new JointTuning(Threshold: 0.07))] };

    public override IEnumerable<Binding> Bindings => [new MotionBinding(Profile.Labels)];

    public override double? HeldOutScore =>
        (
            Profile.Network?.Combination?.Calibration ?? Profile.Network?.Calibration ?? Profile.Covariance.Calibration
        ).HeldOutAccuracy;

    /// <summary>A motion has already lasted a while when the intent model lets it start.</summary>
    public override double RampShare => 0.4;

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
        Classes.Any(label => way * Limb.EffectOf(tuning.MotionOf(label)).LimbDirections[joint] > 0);
}
