using System.Runtime.CompilerServices;

namespace ProstheticController.Safety;

/// <summary>A number for each joint of any limb, held inline so that it crosses threads by copy and without allocation.</summary>
[InlineArray(Capacity)]
public struct LimbValues : IEquatable<LimbValues>
{
    public const int Capacity = 16;

    private float _first;

    /// <summary>As many of them as <see cref="JointValues"/> holds.</summary>
    public readonly JointValues First
    {
        get
        {
            JointValues first = default;
            this[..JointValues.Capacity].CopyTo(first);
            return first;
        }
    }

    /// <summary>The further joints get 0.</summary>
    public static implicit operator LimbValues(JointValues first) => default(LimbValues).With(first);

    public static LimbValues All(float value)
    {
        LimbValues values = default;
        ((Span<float>)values).Fill(value);
        return values;
    }

    public static bool operator ==(LimbValues left, LimbValues right) => left.Equals(right);

    public static bool operator !=(LimbValues left, LimbValues right) => !left.Equals(right);

    /// <summary>A copy with other values for the first joints.</summary>
    public readonly LimbValues With(JointValues first)
    {
        LimbValues values = this;
        ((ReadOnlySpan<float>)first).CopyTo(values);
        return values;
    }

    public readonly bool Equals(LimbValues other) => ((ReadOnlySpan<float>)this).SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is LimbValues other && Equals(other);

    public override readonly int GetHashCode() => _first.GetHashCode();
}
