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
    ]);

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Named.Keys,
        .. GripShape.Shipped.Select(grip => grip.Name).Append(GripShape.Next).Select(grip => Motions.GripPrefix + grip),
        .. Motions.Every.Except([Motions.Rest]),
    ];

    /// <summary>For every joint. <see cref="Directions"/> is a view of the first ones.</summary>
    public LimbValues LimbDirections { get; init; } = Directions;

    public JointValues Directions
    {
        get => LimbDirections.First;
        init => LimbDirections = LimbDirections.With(value);
    }

    public string? GripName { get; init; } = Limb.NameOf(Grip);

    public Grip? Grip
    {
        get => Limb.GripOf(GripName);
        init => GripName = Limb.NameOf(value);
    }

    /// <summary>Returns null if the name is neither an action nor a motion.</summary>
    public static EventAction? Parse(string name) =>
        Named.TryGetValue(name, out EventAction action) ? action
        : Motions.GripIn(name) is { } grip ? new EventAction { GripName = grip }
        : Motions.Parts(name).All(Motions.IsKnown) && Limb.EffectOf(name) is var effect
            ? new EventAction
            {
                GripName = Limb.NamesGrip(name) ? effect.GripName : null,
                LimbDirections = effect.LimbDirections,
            }
        : null;

    /// <summary>
    /// A label that is an action's name does that action. Beside a continuous decoder, which has already followed the
    /// muscles, it moves no joint unless tuning says so.
    /// </summary>
    public static string DefaultFor(string label, bool besideContinuous) =>
        Parse(label) is not { } action ? None
        : !besideContinuous || action.LimbDirections == default ? label
        : action.GripName is { } grip ? Motions.GripPrefix + grip
        : None;
}
