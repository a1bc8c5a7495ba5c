using System.Runtime.CompilerServices;

namespace ProstheticController.Decoding;

/// <summary>A number for each of a regressor's degrees of freedom, held inline so that it crosses threads by copy.</summary>
[InlineArray(Capacity)]
public struct DofValues : IEquatable<DofValues>
{
    public const int Capacity = 32;

    private float _first;

    public static bool operator ==(DofValues left, DofValues right) => left.Equals(right);

    public static bool operator !=(DofValues left, DofValues right) => !left.Equals(right);

    public readonly bool Equals(DofValues other) => ((ReadOnlySpan<float>)this).SequenceEqual(other);

    public override readonly bool Equals(object? obj) => obj is DofValues other && Equals(other);

    public override readonly int GetHashCode() => _first.GetHashCode();
}
