using System.Buffers.Binary;

namespace ProstheticController.Devices.Bridge;

public enum OutputMode : byte
{
    Off,
    Servo,
    Motor,

    /// <summary>An open and a close line. The firmware of the first release refuses it.</summary>
    Analogue,
}

/// <summary>What one of the bridge's outputs is doing, or is told to do. The default value is off.</summary>
/// <param name="Value">
/// A servo's pulse in microseconds, or a signed duty in thousandths: a motor's, or that of the close line if it is
/// positive and of the open line if it is negative.
/// </param>
public readonly record struct OutputSetting(OutputMode Mode, short Value)
{
    public const int Outputs = 4;

    /// <summary>With those that come after them, which drive only servos, each on a direction pin of one of the first.</summary>
    internal const int Servos = 7;

    // The firmware's own limits, from firmware-bridge/core/output.h.
    public const int ShortestPulseUs = 500;
    public const int LongestPulseUs = 2500;
    public const int MostDutyPermille = 900;

    private const int Bytes = 3;
    internal const int BytesOfAll = Outputs * Bytes;

    private bool IsValid =>
        Mode is OutputMode.Off or OutputMode.Motor or OutputMode.Analogue
        || (Mode is OutputMode.Servo && Value is >= ShortestPulseUs and <= LongestPulseUs);

    public static byte[] Pack(IEnumerable<OutputSetting> settings) =>
        [.. settings.SelectMany(one => (byte[])[(byte)one.Mode, (byte)one.Value, (byte)(one.Value >> 8)])];

    /// <summary>Null unless the bytes hold a valid setting for every output.</summary>
    public static OutputSetting[]? Unpack(byte[] bytes) => Unpack(bytes, Outputs);

    internal static OutputSetting[]? Unpack(byte[] bytes, int count)
    {
        if (bytes.Length != count * Bytes)
        {
            return null;
        }

        OutputSetting[] settings =
        [
            .. bytes
                .Chunk(Bytes)
                .Select(one => new OutputSetting(
                    (OutputMode)one[0],
                    BinaryPrimitives.ReadInt16LittleEndian(one.AsSpan(1))
                )),
        ];
        return settings.All(setting => setting.IsValid) ? settings : null;
    }

    public override string ToString() =>
        Mode switch
        {
            OutputMode.Servo => $"servo at {Value} us",
            OutputMode.Motor => $"motor at {Value / 10.0:0.#}%",
            OutputMode.Analogue when Value != 0 =>
                $"{(Value > 0 ? "close" : "open")} line at {Math.Abs(Value / 10.0):0.#}% of the supply",
            _ => "off",
        };
}
