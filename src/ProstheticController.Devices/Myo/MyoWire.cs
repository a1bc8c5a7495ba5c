using System.Buffers.Binary;
using System.Numerics;
using ProstheticController.Control;

namespace ProstheticController.Devices.Myo;

/// <summary>The Myo's characteristics and commands. A command is an id, the length of its payload, and the payload.</summary>
internal static class MyoWire
{
    public const int Channels = 8;
    public const double RateHz = 200;

    private const float CountsPerG = 2048;

    public static Guid Service { get; } = Own(0x0001);

    public static Guid Commands { get; } = Own(0x0401);

    /// <summary>They take turns, each with two frames.</summary>
    public static Guid[] Emg { get; } = [Own(0x0105), Own(0x0205), Own(0x0305), Own(0x0405)];

    public static Guid Motion { get; } = Own(0x0402);

    public static Guid Battery { get; } = new("00002a19-0000-1000-8000-00805f9b34fb");

    public static byte[] Stop => [0x01, 3, 0, 0, 0];

    /// <summary>Its EMG is filtered of mains hum, as in the public recordings.</summary>
    public static byte[] Start(bool withMotion) => [0x01, 3, 2, withMotion ? (byte)1 : (byte)0, 0];

    public static byte[] StayAwake(bool always) => [0x09, 1, always ? (byte)1 : (byte)0];

    /// <summary>Its own short or long buzz, or for a briefer one the first of a pattern's six steps.</summary>
    public static byte[] Vibrate(Buzz buzz) =>
        buzz.Cause switch
        {
            BuzzCause.Cue or BuzzCause.Change => [0x03, 1, 1],
            BuzzCause.Fault => [0x03, 1, 3],
            _ =>
            [
                0x07,
                18,
                (byte)buzz.Length.Milliseconds,
                (byte)(buzz.Length.Milliseconds >> 8),
                byte.MaxValue,
                .. new byte[15],
            ],
        };

    /// <summary>In g. It lies between a quaternion and a gyroscope's reading.</summary>
    public static Vector3? AccelerationIn(byte[] motion)
    {
        float Axis(int at) => BinaryPrimitives.ReadInt16LittleEndian(motion.AsSpan(8 + (2 * at))) / CountsPerG;
        return motion.Length == 20 ? new(Axis(0), Axis(1), Axis(2)) : null;
    }

    private static Guid Own(int part) => new($"d506{part:x4}-a904-deb9-4748-2c7f4a124842");
}
