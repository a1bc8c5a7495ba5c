using System.Numerics;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Simulation;

/// <summary>A made-up forearm under a band of electrodes: which muscles make each motion, and who hears them.</summary>
internal sealed class Forearm
{
    public const int Muscles = 10;

    /// <summary>How far round the arm, in radians, a muscle's signal falls to half.</summary>
    private const double CrosstalkAngle = 0.45;

    // In order round the arm: pronator teres, flexor carpi radialis, superficial and deep finger flexors,
    // flexor carpi ulnaris, extensor carpi ulnaris, finger extensors, supinator, extensor carpi radialis, thumb.
    private static readonly Dictionary<string, double[]> Synergies = new()
    {
        [Motions.Rest] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        [Motions.WristFlexion] = [0.2, 1, 0.3, 0.1, 0.8, 0.1, 0.05, 0, 0.05, 0.05],
        [Motions.WristExtension] = [0.05, 0.05, 0.05, 0, 0.1, 0.7, 0.4, 0.1, 1, 0.05],
        [Motions.Pronation] = [1, 0.3, 0.1, 0.05, 0.05, 0.2, 0.05, 0, 0.15, 0.05],
        [Motions.Supination] = [0.05, 0.05, 0.05, 0.1, 0.1, 0.2, 0.15, 1, 0.2, 0.1],
        [Motions.RadialDeviation] = [0.15, 0.6, 0.1, 0.05, 0.05, 0.05, 0.15, 0.05, 0.8, 0.4],
        [Motions.UlnarDeviation] = [0.05, 0.05, 0.1, 0.15, 0.8, 0.9, 0.2, 0.05, 0.05, 0],
        [Motions.HandOpen] = [0.05, 0.15, 0.05, 0.05, 0.25, 0.35, 1, 0.1, 0.2, 0.3],
        [Motions.HandClose] = [0.1, 0.2, 1, 0.9, 0.3, 0.3, 0.2, 0.05, 0.45, 0.4],
        [Motions.PowerGrip] = [0.1, 0.2, 1, 0.9, 0.3, 0.3, 0.2, 0.05, 0.45, 0.4],
        [Motions.ChuckGrip] = [0.1, 0.1, 0.7, 0.2, 0.05, 0.15, 0.35, 0.05, 0.25, 0.6],
        [Motions.PinchGrip] = [0.05, 0.05, 0.25, 0.45, 0.05, 0.1, 0.4, 0.05, 0.15, 0.7],
        [Motions.MaximalEffort] = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
        [Motions.CoContraction] = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
        [Motions.KeyGrip] = [0.05, 0.05, 0.15, 0.2, 0.2, 0.3, 0.05, 0.05, 0.1, 1],
    };

    // For these the band is taken to sit on the upper arm. In order round it: the two heads of the biceps, brachialis,
    // coracobrachialis, the three heads of the triceps, and the back, the middle and the front of the deltoid.
    private static readonly Dictionary<string, double[]> UpperArm = new()
    {
        ["elbow_flexion"] = [1, 0.9, 0.7, 0.15, 0.05, 0.05, 0.05, 0, 0.05, 0.1],
        ["elbow_extension"] = [0.05, 0.05, 0.05, 0.05, 0.8, 1, 0.9, 0.15, 0.05, 0],
        ["humerus_inward"] = [0.1, 0.25, 0.1, 1, 0.3, 0.05, 0, 0, 0.05, 0.5],
        ["humerus_outward"] = [0.1, 0.05, 0, 0, 0.05, 0.1, 0.2, 0.8, 1, 0.1],
        ["shoulder_flexion"] = [0.4, 0.2, 0.05, 0.4, 0.05, 0, 0, 0.05, 0.5, 1],
        ["shoulder_extension"] = [0.05, 0, 0, 0.1, 0.6, 0.3, 0.1, 1, 0.2, 0],
    };

    public Forearm(int channels, double turnDegrees, Random random)
    {
        double[] angles =
        [
            .. Enumerable
                .Range(0, Muscles)
                .Select(muscle => Math.Tau * (muscle + (0.5 * random.NextDouble())) / Muscles),
        ];
        Pickup =
        [
            .. Enumerable
                .Range(0, channels)
                .Select(channel =>
                {
                    double contact = 0.7 + (0.6 * random.NextDouble());
                    return angles
                        .Select(angle =>
                            Math.IEEERemainder(
                                angle + double.DegreesToRadians(turnDegrees) - (Math.Tau * channel / channels),
                                Math.Tau
                            ) / CrosstalkAngle
                        )
                        .Select(distance => contact / (1 + (distance * distance)))
                        .ToArray();
                }),
        ];
    }

    /// <summary>For each electrode, its share of each muscle.</summary>
    public double[][] Pickup { get; }

    /// <summary>The motions that a label such as <c>hand_open>hand_close</c> makes one after another.</summary>
    public static string[] Stages(string label) => label.Split('>', StringSplitOptions.TrimEntries);

    public static bool CanMake(string label) =>
        Stages(label).SelectMany(Motions.Parts).All(part => SynergyOf(part) is not null);

    /// <summary>Gravity, in g, as a band feels it: the rotators roll the arm, and the wrist's muscles tip it a little.</summary>
    public static Vector3 Gravity(double[] activations)
    {
        (float roll, float pitch) = (
            (float)(activations[7] - activations[0]),
            (float)(activations[8] - activations[1]) / 3
        );
        return Vector3.Transform(Vector3.UnitZ, Quaternion.CreateFromYawPitchRoll(pitch, roll, 0));
    }

    /// <summary>The activations of the motion that undoes the end of this one.</summary>
    public static double[] Opposing(string label)
    {
        LimbValues ways = Limb.EffectOf(Stages(label)[^1]).LimbDirections;
        return Activations(
            string.Join(
                '+',
                Enumerable
                    .Range(0, Limb.Names.Length)
                    .Where(joint => ways[joint] != 0)
                    .Select(joint => Limb.MotionOf(joint, -(int)ways[joint]))
                    .DefaultIfEmpty(Motions.Rest)
            )
        );
    }

    /// <summary>Each muscle's activation, from 0 to 1, in a motion or in two at once.</summary>
    public static double[] Activations(string label) =>
        [
            .. Enumerable
                .Range(0, Muscles)
                .Select(muscle => Math.Min(1, Motions.Parts(label).Sum(part => SynergyOf(part)![muscle]))),
        ];

    private static double[]? SynergyOf(string motion) =>
        Synergies.GetValueOrDefault(motion)
        ?? UpperArm.GetValueOrDefault(motion)
        ?? (Motions.Every.Contains(motion) ? MadeUp(motion) : null);

    /// <summary>A motion that has no row above, such as a finger's, works two muscles that no other such motion works together.</summary>
    private static double[] MadeUp(string motion)
    {
        int number = Motions.Every.TakeWhile(each => each != motion).Count();
        (int first, int second) = (3 * number % Muscles, ((3 * number) + 2 + (number / Muscles)) % Muscles);
        return
        [
            .. Enumerable
                .Range(0, Muscles)
                .Select(muscle =>
                    muscle == first ? 0.9
                    : muscle == second ? 0.6
                    : 0.05
                ),
        ];
    }
}
