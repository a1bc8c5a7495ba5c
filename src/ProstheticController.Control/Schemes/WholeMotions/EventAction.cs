using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

public enum LockChange
{
    None,
    Lock,
    Unlock,
    Toggle,
}

/// <summary>What a whole motion does once it is recognised. The default does nothing.</summary>
/// <param name="Grip">The grip to choose.</param>
/// <param name="Directions">The joints to move for a moment.</param>
public readonly record struct EventAction(
    LockChange Lock = LockChange.None,
    Grip? Grip = null,
    JointValues Directions = default
)
{
    public const string None = "none";

    private static readonly Dictionary<string, EventAction> Named = new([
        new(None, default),
        new("lock", new(LockChange.Lock)),
        new("unlock", new(LockChange.Unlock)),
        new("toggle_lock", new(LockChange.Toggle)),
        .. Enum.GetValues<Grip>()
            .Select(grip => KeyValuePair.Create($"grip:{grip}".ToLowerInvariant(), new EventAction(Grip: grip))),
    ]);

    public static IReadOnlyList<string> Names { get; } = [.. Named.Keys, .. Motions.All.Except([Motions.Rest])];

    /// <summary>Returns null if the name is neither an action nor a motion.</summary>
    public static EventAction? Parse(string name) =>
        Named.TryGetValue(name, out EventAction action) ? action
        : Motions.Parts(name).All(Motions.All.Contains) && Limb.EffectOf(name) is var effect
            ? new EventAction(Grip: Limb.NamesGrip(name) ? effect.Grip : null, Directions: effect.Directions)
        : null;

    /// <summary>
    /// A label that is an action's name does that action. Beside a continuous decoder, which has already followed the
    /// muscles, it moves no joint unless tuning says so.
    /// </summary>
    public static string DefaultFor(string label, bool besideContinuous) =>
        Parse(label) is not { } action ? None
        : !besideContinuous || action.Directions == default ? label
        : Named.FirstOrDefault(named => named.Value == action with { Directions = default }).Key;
}
