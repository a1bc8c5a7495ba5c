using System.Collections.Immutable;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>What a motion does.</summary>
/// <param name="Directions">−1, 0 or 1 for each joint.</param>
public readonly record struct Effect(JointValues Directions, Grip? Grip);

/// <summary>The joints, and how the named motions move them.</summary>
public static class Limb
{
    public const int Wrist = 0;
    public const int Forearm = 1;
    public const int Deviation = 2;
    public const int Hand = 3;

    /// <summary>Where a joint is taken to be when nothing tells.</summary>
    public const float Midway = 0.5f;

    public static ImmutableArray<string> Joints { get; } = ["wrist", "forearm", "deviation", "hand"];

    /// <summary>Each joint's own words for moving towards 0 and towards 1.</summary>
    private static (string Falling, string Rising)[] WayNames { get; } =
    [("flexion", "extension"), ("pronation", "supination"), ("radial", "ulnar"), ("opening", "closing")];

    /// <summary>A label that is not made of known motions has no effect.</summary>
    public static Effect EffectOf(string label)
    {
        string[] parts = Motions.Parts(label);
        JointValues directions = default;
        Grip? grip = null;
        foreach (string part in parts.All(Motions.All.Contains) ? parts : [])
        {
            (int joint, int direction, Grip? shape) = Single(part);
            directions[joint] = Math.Clamp(directions[joint] + direction, -1, 1);
            grip ??= shape;
        }

        return new Effect(directions, grip);
    }

    /// <summary>The motion that moves a joint one way.</summary>
    public static string MotionOf(int joint, int direction) =>
        Motions.All.First(motion =>
            Single(motion) is var found && (found.Joint, found.Direction) == (joint, direction)
        );

    /// <summary>Unlike <c>hand_close</c>, which closes in whichever grip was chosen.</summary>
    public static bool NamesGrip(string label) =>
        Motions.Parts(label).Any(part => part != Motions.HandClose && Single(part).Grip is not null);

    /// <summary>A hand that is more than half closed may be holding something, so its fingers keep their shape.</summary>
    public static bool MayChangeGrip(in Command current) => current.Positions[Hand] <= Midway;

    /// <summary>What one way of a joint is called, such as "opening".</summary>
    internal static string NameOf(int joint, int way) => way < 0 ? WayNames[joint].Falling : WayNames[joint].Rising;

    private static (int Joint, int Direction, Grip? Grip) Single(string motion) =>
        motion switch
        {
            Motions.WristFlexion => (Wrist, -1, null),
            Motions.WristExtension => (Wrist, 1, null),
            Motions.Pronation => (Forearm, -1, null),
            Motions.Supination => (Forearm, 1, null),
            Motions.RadialDeviation => (Deviation, -1, null),
            Motions.UlnarDeviation => (Deviation, 1, null),
            Motions.HandOpen => (Hand, -1, null),
            Motions.HandClose or Motions.PowerGrip => (Hand, 1, Grip.Power),
            Motions.ChuckGrip => (Hand, 1, Grip.Chuck),
            Motions.PinchGrip => (Hand, 1, Grip.Pinch),
            Motions.KeyGrip => (Hand, 1, Grip.Key),
            _ => (Hand, 0, null),
        };
}
