using System.Buffers.Binary;
using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.AbilityHand;

/// <summary>Frames for the hand, stuffed and ready to send.</summary>
internal static class Requests
{
    private const byte HandAddress = 0x50;

    // The 0 in each header asks for the reply with currents and touch.
    private const byte PositionHeader = 0x10;
    private const byte DutyHeader = 0x40;
    private const byte ReadHeader = 0xA0;

    /// <summary>Commands nothing, but restarts the hand's time-out, and so keeps its last command in force.</summary>
    public static byte[] ReadOnly { get; } = Frame(ReadHeader, []);

    /// <summary>Without it, targets that come about 30 times a second make the thumb's rotator jerk.</summary>
    public static byte[] SmoothThumb { get; } = Frame(0xC2, []);

    public static byte[] ZeroDuty { get; } = Frame(DutyHeader, new byte[Pose.Motors * sizeof(short)]);

    public static byte[] Position(Pose pose)
    {
        Span<byte> payload = stackalloc byte[Pose.Motors * sizeof(short)];
        for (int motor = 0; motor < Pose.Motors; motor++)
        {
            BinaryPrimitives.WriteInt16LittleEndian(payload[(motor * sizeof(short))..], Counts(pose[motor]));
        }

        return Frame(PositionHeader, payload);
    }

    /// <summary>Truncates, as the vendor does. The first rounding lets a reported angle go back as the same count.</summary>
    private static short Counts(double degrees) => (short)Math.Round(degrees * Wire.CountsPerDegree, digits: 6);

    private static byte[] Frame(byte header, ReadOnlySpan<byte> payload)
    {
        byte[] body = [HandAddress, header, .. payload];
        return [Wire.Flag, .. body.Append(Wire.Checksum(body)).SelectMany(Stuffed), Wire.Flag];
    }

    private static byte[] Stuffed(byte plain) =>
        plain is Wire.Flag or Wire.Escape ? [Wire.Escape, (byte)(plain ^ Wire.EscapedBit)] : [plain];
}
