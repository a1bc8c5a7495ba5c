using System.Runtime.CompilerServices;

namespace ProstheticController.Safety;

/// <summary>A number for each of the first joints. <see cref="LimbValues"/> has room for all of a limb's.</summary>
[InlineArray(Capacity)]
public struct JointValues : IEquatable<JointValues>
{
    public const int Capacity = 8;

    private float _first;

    public static JointValues All(float value)
    {
        JointValues values = default;
        ((Span<float>)values).Fill(value);
        return values;
    }

    public static bool operator ==(JointValues left, JointValues right) => left.Equals(right);

    public static bool operator !=(JointValues left, JointValues right) => !left.Equals(right);

    public readonly bool Equals(JointValues other) => ((ReadOnlySpan<float>)this).SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is JointValues other && Equals(other);

    public override readonly int GetHashCode() => _first.GetHashCode();
}
