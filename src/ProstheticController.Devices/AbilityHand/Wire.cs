namespace ProstheticController.Devices.AbilityHand;

/// <summary>What requests and replies share, from PSYONIC's interface control document.</summary>
internal static class Wire
{
    /// <summary>Begins and ends a frame.</summary>
    public const byte Flag = 0x7E;

    /// <summary>Precedes a flag or an escape within a frame, which is then sent with <see cref="EscapedBit"/> flipped.</summary>
    public const byte Escape = 0x7D;

    public const byte EscapedBit = 0x20;

    public const double CountsPerDegree = short.MaxValue / 150.0;

    /// <summary>The byte that makes these sum to zero; for a whole and sound frame, zero.</summary>
    public static byte Checksum(ReadOnlySpan<byte> bytes)
    {
        int sum = 0;
        foreach (byte each in bytes)
        {
            sum += each;
        }

        return (byte)-sum;
    }
}
