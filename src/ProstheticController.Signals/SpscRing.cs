using System.Numerics;
using System.Runtime.InteropServices;

namespace ProstheticController.Signals;

/// <summary>
/// A lock-free queue of fixed-width slots between one producing and one consuming thread.
/// </summary>
/// <remarks>
/// Each side alone writes its own counter. It does so with a release store after it has finished with the slot,
/// and reads the other's with an acquire load before it touches one, so a slot is never shared. That is also
/// why a full ring refuses the new slot instead of overwriting the oldest, which the consumer may be reading.
/// </remarks>
public sealed class SpscRing<T>
{
    private readonly T[] _items;
    private RingCounters _counters;

    /// <param name="slots">Rounded up to a power of two.</param>
    public SpscRing(int slots, int width = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(slots);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        Capacity = (int)BitOperations.RoundUpToPowerOf2((uint)slots);
        Width = width;
        _items = new T[checked(Capacity * width)];
    }

    public int Capacity { get; }

    public int Width { get; }

    /// <summary>Slots waiting. The consumer can count on at least this many.</summary>
    public int Count => (int)(Volatile.Read(ref _counters.Written) - Volatile.Read(ref _counters.Read));

    /// <summary>Slots refused because the ring was full.</summary>
    public long Dropped => Volatile.Read(ref _counters.Dropped);

    /// <summary>Producer only.</summary>
    public bool TryWrite(ReadOnlySpan<T> slot)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(slot.Length, Width);
        long written = _counters.Written;
        if (written - Volatile.Read(ref _counters.Read) == Capacity)
        {
            Volatile.Write(ref _counters.Dropped, _counters.Dropped + 1);
            return false;
        }

        slot.CopyTo(Slot(written));
        Volatile.Write(ref _counters.Written, written + 1);
        return true;
    }

    /// <summary>Consumer only.</summary>
    public bool TryRead(Span<T> slot)
    {
        long read = _counters.Read;
        if (read == Volatile.Read(ref _counters.Written))
        {
            return false;
        }

        Slot(read).CopyTo(slot);
        Volatile.Write(ref _counters.Read, read + 1);
        return true;
    }

    private Span<T> Slot(long position) => _items.AsSpan((int)(position & (Capacity - 1)) * Width, Width);
}

/// <summary>Keeps the two sides' counters on cache lines of their own.</summary>
[StructLayout(LayoutKind.Explicit, Size = 3 * CacheLineBytes)]
internal struct RingCounters
{
    private const int CacheLineBytes = 128;

    [FieldOffset(CacheLineBytes)]
    public long Written;

    [FieldOffset(CacheLineBytes + sizeof(long))]
    public long Dropped;

    [FieldOffset(2 * CacheLineBytes)]
    public long Read;
}
