using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;

namespace ProstheticController.Service;

/// <summary>What the hand feels. Programs read these names, so they are only ever added to.</summary>
/// <param name="Contact">It is on an object.</param>
/// <param name="ForceN">Of the finger that presses hardest; null if that is not known.</param>
/// <param name="LimitN">The lowest limit that applies now; null if there is none.</param>
/// <param name="Object">What a virtual hand has been given.</param>
internal sealed record GraspView(bool Contact, double? ForceN, double? LimitN, bool Gentle, ObjectInHand? Object)
{
    /// <summary>Null for a limb that cannot tell.</summary>
    public static GraspView? Of(Sighting seen, Tuning tuning) =>
        Grasp.CanFeel(seen.Decision.Felt)
            ? new(
                seen.Decision.Touching != 0,
                FeedbackView.Rounded(ForceOf(seen.Decision)),
                tuning.ForceLimitIn(seen.Snapshot.Command.GripName),
                tuning.Grasp.IsGentle,
                seen.Decision.Felt.Feedback!.Object
            )
            : null;

    public string InWords() =>
        $"{(Contact ? "on an object" : "on nothing")}{(Contact && ForceN is { } force ? $", {force:0.0} N" : "")}{(LimitN is { } limit ? $", limit {limit:0.#} N" : "")}{(Gentle ? ", gentle" : "")}";

    public static float? ForceOf(Decision decision) =>
        Grasp.Fingers.Max(joint => decision.Felt[joint] is { IsSound: true } told ? told.ForceN : null);

    /// <summary>What the wearer should know of the feedback.</summary>
    public static IEnumerable<string?> Notices(Sighting seen, Tuning tuning)
    {
        Felt felt = seen.Decision.Felt;
        string? Those(IEnumerable<int> joints, Func<JointFeedback, bool> holds, Func<string, string> say) =>
            joints.Where(joint => felt[joint] is { } told && holds(told)).Select(Limb.Spoken).ToArray() is [_, ..] names
                ? say(string.Join(", ", names))
                : null;
        bool isLimited = tuning.ForceLimitIn(seen.Snapshot.Command.GripName) is not null;
        yield return Those(
            tuning.LimbJoints.Numbers,
            told => Grasp.IsWarm(told),
            names => $"hot, and so slower: {names}; let the limb rest"
        );
        yield return seen.Snapshot.OutputFailure is not null
            ? null
            : Those(
                Grasp.Fingers,
                told => !told.IsSound,
                names =>
                    $"no usable feedback: {names}; {(isLimited ? "it does not close while a force limit is set" : "it closes without feeling")}, so check its sensor"
            );
        yield return tuning.Grasp.MaxForceN == GraspTuning.UnlimitedN || seen.Decision.TimeS < 1 ? null
        : Grasp.CanFeel(felt)
            ? Those(
                Grasp.Fingers,
                told => told.ForceN is null,
                names => $"no force is measured, so its limit does nothing: {names}"
            )
        : "this limb measures no force, so its limit on force does nothing";
    }
}

/// <summary>What the limb says of one joint. Whatever it does not measure is null.</summary>
/// <param name="Heat">1 is where the motor may cut off.</param>
/// <param name="Sound">It is fresh and plausible, and so is heeded.</param>
internal sealed record FeedbackView(
    double? Position,
    double? CurrentA,
    double? ForceN,
    double? Heat,
    bool Stalled,
    bool Contact,
    double AgeMs,
    bool Sound
)
{
    /// <summary>Null for a limb that can tell nothing.</summary>
    public static Dictionary<string, FeedbackView>? Of(Decision decision) =>
        decision.Felt.Feedback is null
            ? null
            : (
                from joint in Enumerable.Range(0, Limb.Names.Length)
                let told = decision.Felt[joint]
                where told is not null
                select (Limb.Names[joint], Of(told.Value, (decision.Touching & (1 << joint)) != 0))
            ).ToDictionary();

    /// <summary>JSON has no number for what is not finite.</summary>
    public static double? Rounded(float? value) =>
        value is { } known && float.IsFinite(known) ? Math.Round(known, 3) + 0.0 : null;

    private static FeedbackView Of(JointFeedback told, bool isTouching) =>
        new(
            Rounded(told.Position),
            Rounded(told.CurrentA),
            Rounded(told.ForceN),
            Rounded(told.Heat),
            told.IsStalled,
            isTouching,
            Math.Round(told.Age.TotalMilliseconds),
            told.IsSound
        );
}
