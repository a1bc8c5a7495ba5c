using System.Numerics;
using System.Runtime.InteropServices;

namespace ProstheticController.Signals;

/// <summary>
/// For the step, which wakes with a cold cache and makes many products of a few dozen numbers. The library's
/// code, made for long vectors, takes longer to fetch and to align them than these take to finish.
/// </summary>
public static class ShortVectors
{
    public static T Dot<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
        where T : struct, INumber<T>
    {
        ReadOnlySpan<Vector<T>> lefts = MemoryMarshal.Cast<T, Vector<T>>(left);
        ReadOnlySpan<Vector<T>> rights = MemoryMarshal.Cast<T, Vector<T>>(right)[..lefts.Length];
        Vector<T> sums = default;
        for (int at = 0; at < lefts.Length; at++)
        {
            sums += lefts[at] * rights[at];
        }

        T sum = Vector.Sum(sums);
        for (int at = lefts.Length * Vector<T>.Count; at < left.Length; at++)
        {
            sum += left[at] * right[at];
        }

        return sum;
    }
}
