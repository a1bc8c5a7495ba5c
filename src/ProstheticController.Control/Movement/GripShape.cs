using System.Collections.Immutable;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>A grip: a straight path for each digit, from its open shape at a hand's position of 0 to its closed one at 1.</summary>
/// <param name="IsListed">It is in the wearer's short list, which a button or a trigger goes through.</param>
internal sealed record GripShape(string Name, LimbValues Open, LimbValues Closed, bool IsListed = true)
{
    /// <summary>Stands for the next grip of the short list.</summary>
    public const string Next = "next";
    public const string None = "none";

    /// <summary>Chosen from the ranges of an Ability Hand's motors, and not yet tried on a hand.</summary>
    /// <remarks>Each shape is of the thumb, the thumb's turn, and the fingers from the index on.</remarks>
    public static ImmutableArray<GripShape> Shipped { get; } =
    [
        Of(GripNames.Power, [0, 0.8f, 0, 0, 0, 0], [0.45f, 0.8f, 0.9f, 0.9f, 0.9f, 0.9f]),
        Of("chuck", [0, 0.75f, 0, 0, 0, 0], [0.45f, 0.75f, 0.55f, 0.55f, 0, 0]),
        Of("pinch", [0, 0.6f, 0, 0, 0, 0], [0.45f, 0.6f, 0.55f, 0, 0, 0]),
        Of("key", [0, 0.1f, 0, 0, 0, 0], [0.65f, 0.1f, 0.8f, 0.8f, 0.8f, 0.8f]),
        Of("point", [0, 0.1f, 0, 0.9f, 0.9f, 0.9f], [0.5f, 0.1f, 0.15f, 0.9f, 0.9f, 0.9f], isListed: false),
        Of("hook", [0, 0, 0.2f, 0.2f, 0.2f, 0.2f], [0, 0, 0.75f, 0.75f, 0.75f, 0.75f], isListed: false),
        Of("mouse", [0.25f, 0.2f, 0.15f, 0.2f, 0.4f, 0.45f], [0.25f, 0.2f, 0.35f, 0.2f, 0.4f, 0.45f], isListed: false),
        Of("relaxed", [0.1f, 0.3f, 0.15f, 0.2f, 0.25f, 0.3f], [0.25f, 0.3f, 0.35f, 0.4f, 0.45f, 0.5f], isListed: false),
    ];

    /// <summary>It counts if it is lower than the whole hand's.</summary>
    public double MaxForceN { get; init; } = Configuration.GraspTuning.UnlimitedN;

    /// <summary>Null if there is none of that name. It allocates nothing.</summary>
    public static GripShape? Find(ImmutableArray<GripShape> grips, string name)
    {
        foreach (GripShape grip in grips)
        {
            if (grip.Name == name)
            {
                return grip;
            }
        }

        return null;
    }

    public float At(int digit, float closure) => float.Lerp(Open[digit], Closed[digit], closure);

    /// <summary>The point of the path that is nearest to where some fingers are, which need not be on it.</summary>
    public float ClosureOf(in LimbValues positions, JointSet limb)
    {
        (float along, float length) = (0, 0);
        foreach (int digit in Limb.Digits.Where(limb.Has))
        {
            float travel = Closed[digit] - Open[digit];
            (along, length) = (along + ((positions[digit] - Open[digit]) * travel), length + (travel * travel));
        }

        return length > 0 ? Math.Clamp(along / length, 0, 1) : positions[Limb.Hand];
    }

    private static GripShape Of(string name, float[] open, float[] closed, bool isListed = true)
    {
        static LimbValues Spread(float[] digits)
        {
            LimbValues values = default;
            foreach ((int digit, float position) in Limb.Digits.Zip(digits))
            {
                values[digit] = position;
            }

            return values;
        }

        return new(name, Spread(open), Spread(closed), isListed);
    }
}
