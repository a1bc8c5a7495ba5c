using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Composite;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>The wearer makes a sign or a flick. No window asks for anything: <see cref="WholeMotionStage"/> acts once it has ended.</summary>
internal sealed class WholeMotionScheme(Profile profile) : Scheme(profile)
{
    public override string Summary =>
        $"{Repertoire.Count} whole motions{(Profile.IsContinuous ? $" by {Profile.Composite!.Decoder}" : "")}";

    public override IEnumerable<Binding> Bindings =>
        Profile.IsContinuous ? [new ActionBinding(Profile)] : [new MotionBinding([]), new ActionBinding(Profile)];

    public override bool NeedsAcceleration => Profile.NeedsAcceleration;

    public override IReadOnlyList<string> Repertoire => LabelsIn(Profile);

    /// <summary>None, unless the profile has whole motions beside another scheme.</summary>
    public static IEnumerable<Scheme> Beside(Profile profile) =>
        profile is { Composite: not null, IsContinuous: true } ? [new WholeMotionScheme(profile)] : [];

    /// <summary>The profile's whole motions, if it has any.</summary>
    public static string[] LabelsIn(Profile profile) => profile.Composite?.Labels ?? [];

    /// <summary>The whole motion that a decision found, and what came of it.</summary>
    public static string Explain(Decision decision, Profile profile, Tuning tuning)
    {
        MotionEvent ended = decision.Event!.Value;
        string label = LabelsIn(profile)[ended.Verdict.Label];
        string action = tuning.ActionOf(label, profile);
        string outcome =
            decision.EventAccepted ? $"action {action}{tuning.LimbJoints.ExplainLack(action)}"
            : ended.Doubt == Doubt.NotStill ? "ignored as the arm was not still around it"
            : ended.Doubt == Doubt.LikeIdle ? "ignored as like idle movement"
            : ended.Doubt == Doubt.Rebound ? "ignored as too soon after the last"
            : !ended.IsFamiliar ? "ignored as unlike what was taught"
            : ended.Verdict.Confidence < tuning.Rejection ? "ignored as too unsure"
            : "ignored while the limb was held";
        return $"{label} ({100 * ended.Verdict.Confidence:0} % sure): {outcome}";
    }

    public override Steering Steer(Tuning tuning) => new StillSteering(atRest: true);

    public override (string Label, float Confidence, string Motion) Name(in Decision decision) =>
        decision.Event?.Verdict is (int label, float confidence)
            ? (Repertoire[label], confidence, decision.EventAccepted ? Repertoire[label] : Motions.Rest)
            : base.Name(decision);
}
