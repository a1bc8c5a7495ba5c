using System.Collections.Immutable;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>What a motion does.</summary>
/// <param name="Directions">−1, 0 or 1 for each joint.</param>
public readonly record struct Effect(JointValues Directions, Grip? Grip)
{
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
}

/// <summary>The joints, and how the named motions move them.</summary>
public static class Limb
{
    public const int Wrist = 0;
    public const int Forearm = 1;
    public const int Deviation = 2;
    public const int Hand = 3;

    /// <summary>Where a joint is taken to be when nothing tells.</summary>
    public const float Midway = 0.5f;

    /// <summary>Every joint that a limb can have, in the order of <see cref="LimbValues"/>.</summary>
    public static ImmutableArray<string> Names { get; } = [.. Anatomy.Joints.Select(joint => joint.Name)];

    /// <summary>The first of them, which a limb has unless its output says otherwise.</summary>
    public static ImmutableArray<string> Joints { get; } = Names[..(Hand + 1)];

    /// <summary>The joints that a grip moves.</summary>
    internal static ImmutableArray<int> Digits { get; } =
    [.. Enumerable.Range(0, Names.Length).Where(joint => Anatomy.Joints[joint].IsDigit)];

    internal static int Thumb { get; } = Names.IndexOf("thumb");

    internal static int ThumbTurn { get; } = Digits.Single(joint => Anatomy.Joints[joint].Kind == JointKind.ThumbTurn);

    /// <summary>The hand, and then the arm's joints.</summary>
    internal static ImmutableArray<int> HandFirst { get; } =
    [Hand, .. Enumerable.Range(0, Names.Length).Except([Hand, .. Digits])];

    /// <summary>A label that is not made of known motions has no effect.</summary>
    public static Effect EffectOf(string label)
    {
        string[] parts = Motions.Parts(label);
        LimbValues directions = default;
        string? grip = null;
        foreach (string part in parts.All(Motions.IsKnown) ? parts : [])
        {
            (int joint, int direction, string? shape) = Single(part);
            directions[joint] = Math.Clamp(directions[joint] + direction, -1, 1);
            grip ??= shape;
        }

        return new() { LimbDirections = directions, GripName = grip };
    }

    /// <summary>The motion that moves a joint one way.</summary>
    public static string MotionOf(int joint, int direction) =>
        direction == 0 ? Motions.Rest : Anatomy.Joints[joint].Towards(direction).Motion;

    /// <summary>Unlike <c>hand_close</c>, which closes in whichever grip was chosen.</summary>
    public static bool NamesGrip(string label) =>
        Motions.Parts(label).Any(part => part != Motions.HandClose && Single(part).Grip is not null);

    /// <summary>A hand that is more than half closed may be holding something, so its fingers keep their shape.</summary>
    public static bool MayChangeGrip(in Command current) => current.LimbPositions[Hand] <= Midway;

    /// <summary>What one way of a joint is called, such as "opening".</summary>
    internal static string NameOf(int joint, int way) => Anatomy.Joints[joint].Towards(way).Word;

    internal static string? NameOf(Grip? grip) => grip is { } named ? GripNames.Of(named) : null;

    internal static Grip? GripOf(string? name) => name is null ? null : GripNames.Nearest(name);

    /// <summary>As people say it.</summary>
    internal static string Spoken(int joint) => Names[joint].Replace('_', ' ');

    private static (int Joint, int Direction, string? Grip) Single(string motion) =>
        motion switch
        {
            Motions.HandClose => (Hand, 1, GripNames.Power),
            Motions.PowerGrip or Motions.ChuckGrip or Motions.PinchGrip or Motions.KeyGrip => (
                Hand,
                1,
                motion[..motion.IndexOf('_')]
            ),
            _ when Motions.GripIn(motion) is { } grip => (Hand, 1, grip),
            _ => (
                from joint in Anatomy.Joints.Index()
                from way in (int[])[-1, 1]
                where joint.Item.Towards(way).Motion == motion
                select (joint.Index, way, (string?)null)
            ).FirstOrDefault((Hand, 0, null)),
        };
}
