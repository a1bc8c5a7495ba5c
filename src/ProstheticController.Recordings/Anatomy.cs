using System.Collections.Immutable;

namespace ProstheticController.Recordings;

internal enum JointKind
{
    Arm,

    /// <summary>Opens and closes the hand, and so all its fingers if it has any.</summary>
    Hand,

    /// <summary>Bends a finger or the thumb. 0 is open.</summary>
    Finger,

    /// <summary>Turns the thumb, from beside the fingers at 0 to opposite them at 1.</summary>
    ThumbTurn,
}

/// <summary>One way of a joint.</summary>
/// <param name="Word">What its settings call it.</param>
internal sealed record JointWay(string Motion, string Word);

/// <param name="Falling">Towards position 0.</param>
/// <param name="Rising">Towards 1.</param>
/// <param name="FlexorsWay">The way that the closing site of two-site control moves it.</param>
internal sealed record Joint(string Name, JointKind Kind, JointWay Falling, JointWay Rising, int FlexorsWay = 1)
{
    /// <summary>The arm would fall if its motor let go.</summary>
    public bool BearsLoad { get; init; }

    public bool IsDigit => Kind is JointKind.Finger or JointKind.ThumbTurn;

    public JointWay Towards(int way) => way < 0 ? Falling : Rising;
}

/// <summary>Every joint that a limb can have. No other code lists them. Programs count on the order, so add at the end.</summary>
internal static class Anatomy
{
    public static ImmutableArray<Joint> Joints { get; } =
    [
        new("wrist", JointKind.Arm, new(Motions.WristFlexion, "flexion"), new(Motions.WristExtension, "extension"), -1),
        new("forearm", JointKind.Arm, new(Motions.Pronation, "pronation"), new(Motions.Supination, "supination"), -1),
        new(
            "deviation",
            JointKind.Arm,
            new(Motions.RadialDeviation, "radial"),
            new(Motions.UlnarDeviation, "ulnar"),
            -1
        ),
        new("hand", JointKind.Hand, new(Motions.HandOpen, "opening"), new(Motions.HandClose, "closing")),
        Hinge("elbow", JointKind.Arm) with
        {
            BearsLoad = true,
        },
        new("humerus", JointKind.Arm, new("humerus_outward", "outward"), new("humerus_inward", "inward"))
        {
            BearsLoad = true,
        },
        Hinge("shoulder", JointKind.Arm) with
        {
            BearsLoad = true,
        },
        Hinge("thumb", JointKind.Finger),
        new(
            "thumb_rotation",
            JointKind.ThumbTurn,
            new("thumb_abduction", "abduction"),
            new("thumb_adduction", "adduction")
        ),
        Hinge("index", JointKind.Finger),
        Hinge("middle", JointKind.Finger),
        Hinge("ring", JointKind.Finger),
        Hinge("little", JointKind.Finger),
    ];

    /// <summary>Straight at 0.</summary>
    private static Joint Hinge(string name, JointKind kind) =>
        new(name, kind, new($"{name}_extension", "extension"), new($"{name}_flexion", "flexion"));
}
