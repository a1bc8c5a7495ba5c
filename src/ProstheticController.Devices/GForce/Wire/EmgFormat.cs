using System.Buffers.Binary;

namespace ProstheticController.Devices.GForce.Wire;

/// <summary>How the armband samples, and how it lays the samples out: a byte each at 8 bits, and two at 12.</summary>
internal readonly record struct EmgFormat(int RateHz, int Bits)
{
    public const int Channels = 8;

    /// <summary>The vendor's default, and the only size known to sustain 1000 Hz.</summary>
    public const int BatchBytes = 128;

    public const int Fastest12BitRateHz = 500;

    /// <summary>Those that the vendor's viewer offers, less one that is too slow to decode.</summary>
    public static IReadOnlyList<int> RatesHz { get; } = [200, 250, 400, 500, 650, 1000];

    private int SampleBytes => Bits == 8 ? 1 : 2;

    /// <summary>Returns the counts, or null if the bytes are not whole frames of this format.</summary>
    public int[]? Decode(ReadOnlySpan<byte> payload)
    {
        if (payload.IsEmpty || payload.Length % (Channels * SampleBytes) != 0)
        {
            return null;
        }

        int[] counts = new int[payload.Length / SampleBytes];
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = Bits == 8 ? payload[i] : BinaryPrimitives.ReadUInt16LittleEndian(payload[(2 * i)..]);
        }

        return counts.Max() < 1 << Bits ? counts : null;
    }

    public override string ToString() => $"{Bits} bits at {RateHz} Hz";
}
