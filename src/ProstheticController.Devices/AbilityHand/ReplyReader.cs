using System.Buffers.Binary;
using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.AbilityHand;

/// <summary>Finds the hand's replies among the bytes of the line. Each flag starts afresh, whatever came before.</summary>
internal sealed class ReplyReader
{
    private const int ShortReply = 39;
    private const int TouchReply = 72;
    private const int TouchBytesPerDigit = 9;

    /// <summary>The figure of the maker's own code. The true one depends on the hardware.</summary>
    private const double CountsPerAmp = 620.606;

    /// <summary>A position, then a current or a velocity.</summary>
    private const int BytesPerMotor = 4;

    /// <summary>One to spare, so that a frame which overflows has no valid length.</summary>
    private readonly byte[] _frame = new byte[TouchReply + 1];
    private int _length;
    private bool _escaped;

    /// <summary>Returns the reply that this byte ends, if it is sound.</summary>
    public Reply? Push(byte next)
    {
        if (next == Wire.Flag)
        {
            Reply? reply = _escaped ? null : Parse(_frame.AsSpan(0, _length));
            (_length, _escaped) = (0, false);
            return reply;
        }

        if (next != Wire.Escape && _length < _frame.Length)
        {
            _frame[_length++] = _escaped ? (byte)(next ^ Wire.EscapedBit) : next;
        }

        _escaped = next == Wire.Escape;
        return null;
    }

    private static int? LengthFor(byte header) =>
        (header & 0x0F) switch
        {
            0 or 1 => TouchReply,
            2 => ShortReply,
            _ => null,
        };

    /// <summary>Each three bytes hold two sensors, and each digit has six.</summary>
    private static double[] ForcesIn(ReadOnlySpan<byte> touch)
    {
        // The maker's uncalibrated formula, without the 0.88 N that it gives a sensor which nothing touches.
        static double NewtonsOf(int counts) => counts == 0 ? 0 : 121_591 / ((33_000 / (counts * 3.3 / 4096)) + 10_000);
        double[] forces = new double[touch.Length / TouchBytesPerDigit];
        for (int at = 0; at < touch.Length; at += 3)
        {
            forces[at / TouchBytesPerDigit] +=
                NewtonsOf(touch[at] | ((touch[at + 1] & 0x0F) << 8))
                + NewtonsOf((touch[at + 1] >> 4) | (touch[at + 2] << 4));
        }

        return forces;
    }

    private static Reply? Parse(ReadOnlySpan<byte> frame)
    {
        // A run of zeros, as from a line that is held low, has a good checksum too; but no header is zero.
        bool isSound =
            frame is [>= 0x10, ..] && frame.Length == LengthFor(header: frame[0]) && Wire.Checksum(frame) == 0;
        if (!isSound)
        {
            return null;
        }

        byte[] motors = frame[1..].ToArray();
        return new Reply(Pose.From(AngleOf), Limited: frame[^2])
        {
            CurrentsA = (frame[0] & 0x0F) == 1 ? [] : [.. Enumerable.Range(0, Pose.Motors).Select(CurrentOf)],
            ForcesN = frame.Length == TouchReply ? ForcesIn(frame[(1 + (Pose.Motors * BytesPerMotor))..^2]) : null,
        };

        double CurrentOf(int motor) =>
            Math.Abs(
                BinaryPrimitives.ReadInt16LittleEndian(motors.AsSpan((motor * BytesPerMotor) + sizeof(short)))
                    / CountsPerAmp
            );

        double AngleOf(int motor) =>
            BinaryPrimitives.ReadInt16LittleEndian(motors.AsSpan(motor * BytesPerMotor)) / Wire.CountsPerDegree;
    }
}
