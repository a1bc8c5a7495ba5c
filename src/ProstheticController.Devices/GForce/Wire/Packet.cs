using System.Buffers.Binary;
using System.Numerics;

namespace ProstheticController.Devices.GForce.Wire;

internal enum PacketType : byte
{
    Acceleration = 0x01,
    Emg = 0x08,
}

/// <summary>A notification from the data characteristic: <c>type, [counter,] payload</c>.</summary>
/// <param name="Counter">Wraps, and is kept for each type. Null if the armband does not count.</param>
internal sealed record Packet(PacketType Type, byte? Counter, byte[] Payload)
{
    private const byte Counted = 0x80;
    private const float CountsPerG = 65536;

    /// <summary>In g. Null if this is anything else.</summary>
    public Vector3? Acceleration =>
        Type == PacketType.Acceleration && Payload.Length == 3 * sizeof(int)
            ? new Vector3(Axis(0), Axis(1), Axis(2)) / CountsPerG
            : null;

    public static Packet? Parse(byte[] bytes) =>
        bytes switch
        {
            [< Counted and var type, .. var payload] => new((PacketType)type, null, payload),
            [var type, var counter, .. var payload] => new((PacketType)(type - Counted), counter, payload),
            _ => null,
        };

    private int Axis(int index) => BinaryPrimitives.ReadInt32LittleEndian(Payload.AsSpan(index * sizeof(int)));
}
