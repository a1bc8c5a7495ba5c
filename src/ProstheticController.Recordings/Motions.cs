namespace ProstheticController.Recordings;

/// <summary>The labels that have a meaning without tuning. Two at once are joined by <c>+</c>.</summary>
public static class Motions
{
    public const string Rest = "rest";
    public const string WristFlexion = "wrist_flexion";
    public const string WristExtension = "wrist_extension";
    public const string Pronation = "pronation";
    public const string Supination = "supination";
    public const string RadialDeviation = "radial_deviation";
    public const string UlnarDeviation = "ulnar_deviation";
    public const string HandOpen = "hand_open";
    public const string HandClose = "hand_close";
    public const string PowerGrip = "power_grip";
    public const string ChuckGrip = "chuck_grip";
    public const string PinchGrip = "pinch_grip";
    public const string KeyGrip = "key_grip";

    /// <summary>Among trials of whole motions, the one that shows how hard the wearer can contract.</summary>
    public const string MaximalEffort = "maximal_effort";

    /// <summary>Ordinary activity, in which the limb must stay still.</summary>
    internal const string Idle = "idle";

    /// <summary>A brief burst of every muscle, by which two-site control switches joint.</summary>
    internal const string CoContraction = "co_contraction";

    /// <summary>Before a grip's name, it makes the motion that closes the hand in that grip.</summary>
    internal const string GripPrefix = "grip:";

    /// <summary>Those of the wrist and the hand. Each further joint has two more, such as <c>index_flexion</c>.</summary>
    public static IReadOnlyList<string> All { get; } =
    [
        Rest,
        WristFlexion,
        WristExtension,
        Pronation,
        Supination,
        RadialDeviation,
        UlnarDeviation,
        HandOpen,
        HandClose,
        PowerGrip,
        ChuckGrip,
        PinchGrip,
        KeyGrip,
    ];

    /// <summary>The motions of every joint.</summary>
    internal static IReadOnlyList<string> Every { get; } =
    [.. All.Union(Anatomy.Joints.SelectMany(joint => (string[])[joint.Rising.Motion, joint.Falling.Motion]))];

    internal static bool IsKnown(string motion) => Every.Contains(motion) || GripIn(motion) is not null;

    /// <summary>The name in <c>grip:NAME</c>; null for any other motion.</summary>
    internal static string? GripIn(string motion) =>
        motion.StartsWith(GripPrefix, StringComparison.Ordinal) && motion.Length > GripPrefix.Length
            ? motion[GripPrefix.Length..]
            : null;

    /// <summary>The label asks for no movement.</summary>
    internal static bool IsStill(string label) => label is Rest or Idle;

    public static string[] Parts(string label) => label.Split('+', StringSplitOptions.TrimEntries);

    /// <summary>Spells a known motion our way, so that "Hand Close" is <c>hand_close</c>. Any other label stays as it is.</summary>
    public static string Canonical(string label)
    {
        string[] parts =
        [
            .. Parts(label)
                .Select(part =>
                    string.Join(
                        '_',
                        part.ToLowerInvariant().Split([' ', '\u00A0', '-', '_'], StringSplitOptions.RemoveEmptyEntries)
                    )
                ),
        ];
        // LibEMG and BioPatRec have other words for rest.
        return parts is ["no_motion" or "no_movement"] ? Rest
            : parts.All(Every.Contains) || parts is [MaximalEffort] ? string.Join('+', parts)
            : label;
    }
}
