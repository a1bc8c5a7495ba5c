using System.Buffers.Binary;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Bridge;

public enum BridgeState : byte
{
    /// <summary>After a reset or a time-out. It will not drive until told to hold.</summary>
    Locked,
    Ready,
    Driving,

    /// <summary>Like locked, but with every output off, because somebody asked for that.</summary>
    Cut,
}

/// <summary>The one message that a bridge sends: how it stands, and its latest samples.</summary>
/// <param name="Acknowledged">The sequence number of the last frame that it accepted.</param>
/// <param name="Samples"><see cref="Scans"/> scans of every channel, in counts from mid-scale.</param>
public sealed record BridgeReport(
    ushort Sequence,
    BridgeState State,
    SensorLayout Layout,
    ushort Acknowledged,
    OutputSetting[] Outputs,
    short[] Samples
)
{
    public const int Scans = 4;
    public const int MostChannels = 8;

    /// <summary>The count of 0 V is minus this.</summary>
    internal const int MidScaleCounts = 512;

    /// <summary>The payload of a hello that asks whether there are analogue lines.</summary>
    internal const byte AnalogueQuestion = 0x01;

    /// <summary>Likewise for the further servos.</summary>
    internal const byte FurtherQuestion = 0x02;

    private const byte AnalogueBit = 0x80;
    private const byte FurtherBit = 0x40;
    private const byte StateBits = FurtherBit - 1;
    private const int BytesBeforeSamples = 6 + OutputSetting.BytesOfAll;

    /// <summary>Only a report that acknowledges the question says so.</summary>
    internal bool HasAnalogue { get; init; }

    /// <summary>It acknowledges that question, and its <see cref="Outputs"/> are the further servos.</summary>
    internal bool ShowsFurther { get; init; }

    /// <summary>Null for any frame that is not a well-formed report of our version.</summary>
    public static BridgeReport? From(BridgeFrame frame)
    {
        if (
            frame is not { Version: BridgeFrame.OurVersion, Message: BridgeMessage.Report }
            || frame.Payload is not [byte flagged, >= 1 and <= MostChannels and byte channels, ..]
            || (flagged & StateBits) > (byte)BridgeState.Cut
            || frame.Payload.Length != BytesBeforeSamples + (Scans * channels * sizeof(short))
        )
        {
            return null;
        }

        ReadOnlySpan<byte> payload = frame.Payload;
        var state = (BridgeState)(flagged & StateBits);
        var layout = new SensorLayout(channels, BinaryPrimitives.ReadUInt16LittleEndian(payload[2..]));
        ushort acknowledged = BinaryPrimitives.ReadUInt16LittleEndian(payload[4..]);
        OutputSetting[]? outputs = OutputSetting.Unpack(frame.Payload[6..BytesBeforeSamples]);
        short[] samples = new short[Scans * channels];
        for (int at = 0; at < samples.Length; at++)
        {
            samples[at] = BinaryPrimitives.ReadInt16LittleEndian(
                payload[(BytesBeforeSamples + (sizeof(short) * at))..]
            );
        }

        return outputs is null
            ? null
            : new BridgeReport(frame.Sequence, state, layout, acknowledged, outputs, samples)
            {
                HasAnalogue = (flagged & AnalogueBit) != 0,
                ShowsFurther = (flagged & FurtherBit) != 0,
            };
    }

    public BridgeFrame ToFrame()
    {
        var bytes = new MemoryStream();
        using var payload = new BinaryWriter(bytes);
        payload.Write((byte)((byte)State | (HasAnalogue ? AnalogueBit : 0) | (ShowsFurther ? FurtherBit : 0)));
        payload.Write((byte)Layout.Channels);
        payload.Write((ushort)Layout.RateHz);
        payload.Write(Acknowledged);
        payload.Write(OutputSetting.Pack(Outputs));
        Array.ForEach(Samples, payload.Write);
        return new BridgeFrame(BridgeMessage.Report, Sequence, bytes.ToArray());
    }

    /// <summary>1 for the very next report, and negative for an earlier one, across the counter's wrap.</summary>
    internal int StepsAfter(BridgeReport other) => (short)(Sequence - other.Sequence);
}
