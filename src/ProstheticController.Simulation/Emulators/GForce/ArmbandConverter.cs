namespace ProstheticController.Simulation.Emulators.GForce;

/// <summary>The analogue-to-digital converter. It serves a recording of either mode's counts in both modes.</summary>
internal sealed class ArmbandConverter(EmulatedEmg emg)
{
    public const int Channels = 8;

    private const double VoltsPer8BitCount = 2.5 / 256 / 1200;

    /// <summary>Where a real armband rests, in 8-bit counts.</summary>
    public const float Zero = 120;

    private readonly float[] _frame = new float[Channels];
    private int? _signalBits;

    /// <summary>Returns the next frames as they are sent, or null if the recording has lost one of their samples.</summary>
    public byte[]? Sample(int frames, int bits)
    {
        List<byte> bytes = [];
        bool isWhole = true;
        for (int i = 0; i < frames; i++)
        {
            emg.Next(_frame, VoltsPer8BitCount, Zero);
            isWhole &= _frame.All(float.IsFinite);
            if (isWhole)
            {
                _signalBits ??= _frame.Average() > byte.MaxValue ? 12 : 8;
                bytes.AddRange(
                    _frame.SelectMany(sample => Encode(MathF.ScaleB(sample, bits - _signalBits.Value), bits))
                );
            }
        }

        return isWhole ? [.. bytes] : null;
    }

    private static byte[] Encode(float level, int bits)
    {
        int count = (int)Math.Clamp(MathF.Round(level), 0, (1 << bits) - 1);
        return bits == 8 ? [(byte)count] : [(byte)count, (byte)(count >> 8)];
    }
}
