using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>Some of the ways in which the joints can move: two for each joint.</summary>
internal readonly record struct Ways(uint Bits)
{
    public const int Count = 2 * LimbValues.Capacity;

    public bool IsEmpty => Bits == 0;

    /// <summary>Those of the values' signs.</summary>
    public static Ways Of(in LimbValues values)
    {
        uint bits = 0;
        for (int joint = 0; joint < LimbValues.Capacity; joint++)
        {
            bits |= values[joint] == 0 ? 0 : 1u << Number(joint, values[joint]);
        }

        return new(bits);
    }

    /// <summary>For each of a profile's labels, those of its motion.</summary>
    public static Ways[] OfLabels(Profile profile, Tuning tuning) =>
        [.. profile.Labels.Select(label => Of(Limb.EffectOf(tuning.MotionOf(label)).LimbDirections))];

    public static int Number(int joint, float sign) => (2 * joint) + (sign > 0 ? 1 : 0);

    public static int JointOf(int way) => way / 2;

    public bool Contains(int way) => (Bits & (1u << way)) != 0;

    /// <summary>Some joint goes one way here and the other way there.</summary>
    public bool Opposes(Ways others) => (((Bits & (others.Bits >> 1)) | (others.Bits & (Bits >> 1))) & 0x55555555) != 0;

    public Ways With(int way) => new(Bits | (1u << way));

    public Ways Except(Ways others) => new(Bits & ~others.Bits);

    /// <summary>Those of the joints that a limb has.</summary>
    public Ways Within(JointSet limb) => IsEmpty ? this : new(Bits & (3 * Of(limb.Keep(LimbValues.All(-1))).Bits));
}
