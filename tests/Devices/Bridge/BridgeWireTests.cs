using CsCheck;
using ProstheticController.Devices.Bridge;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

public sealed class BridgeWireTests
{
    private static readonly byte[] Report = Firmware.Vector("report");

    [Theory]
    [InlineData("hello", BridgeMessage.Hello, 0x1234)]
    [InlineData("hold", BridgeMessage.Hold, 1)]
    [InlineData("cut", BridgeMessage.Cut, 65535)]
    public void A_bare_command_is_written_as_in_the_shared_vectors(
        string name,
        BridgeMessage message,
        ushort sequence
    ) => Assert.Equal(Firmware.Vector(name), new BridgeFrame(message, sequence, []).ToWire());

    [Fact]
    public void A_drive_is_written_as_in_the_shared_vectors() =>
        Assert.Equal(
            Firmware.Vector("drive"),
            new BridgeFrame(BridgeMessage.Drive, 2, OutputSetting.Pack(Outputs(duty: -250))).ToWire()
        );

    [Fact]
    public void The_shared_report_is_read_and_written()
    {
        BridgeReport report = BridgeReport.From(Assert.Single(new BridgeFrameReader().Read(Report)))!;
        Assert.Equal(
            (0, BridgeState.Driving, new SensorLayout(2, 1000), 2),
            (report.Sequence, report.State, report.Layout, report.Acknowledged)
        );
        Assert.Equal(Outputs(duty: -40), report.Outputs);
        Assert.Equal([0, -1, 511, -512, 256, 1, -256, 100], report.Samples);
        Assert.Equal(Report, report.ToFrame().ToWire());
    }

    [Fact]
    public void The_question_about_analogue_lines_and_its_answer_are_as_in_the_shared_vectors()
    {
        var question = new BridgeFrame(BridgeMessage.Hello, 7, [BridgeReport.AnalogueQuestion]);
        BridgeReport answer = BridgeReport.From(new BridgeFrameReader().Read(Firmware.Vector("answer"))[0])!;
        Assert.Equal(Firmware.Vector("question"), question.ToWire());
        Assert.Equal((true, BridgeState.Locked), (answer.HasAnalogue, answer.State));
    }

    [Fact]
    public void No_flipped_bit_gets_through() => Assert.All(Enumerable.Range(0, 8 * Report.Length), bit =>
        {
            byte[] damaged = [.. Report];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Empty(new BridgeFrameReader().Read(damaged));
        });

    [Fact]
    public void The_first_frame_after_any_garbage_is_read_however_the_bytes_are_split()
    {
        // Small bytes make plausible chains of distances; a lack of zeros overflows the reader.
        Gen<byte[]> garbage = Gen.OneOf(
            Gen.Byte.Array[0, 400],
            Gen.Byte[0, 8].Array[0, 400],
            Gen.Byte[1, 255].Array[0, 400],
            Gen.Int[0, Report.Length - 2].Select(length => Report[..length])
        );
        Property.ForAll(Gen.Select(garbage, Gen.Int[1, 100]), 2000, drawn =>
        {
            var reader = new BridgeFrameReader();
            BridgeFrame[] frames =
            [
                .. drawn.Item1.Concat(Report).Chunk(drawn.Item2).SelectMany(part => reader.Read(part)),
            ];
            Assert.Equal(Report, Assert.Single(frames).ToWire());
        });
    }

    [Fact]
    public void Nonsense_under_a_sound_CRC_is_refused_or_understood_whole()
    {
        byte[] sound = new BridgeFrameReader().Read(Report)[0].Payload;
        int refused = 0;
        Property.ForAll(Gen.Select(Gen.Int[0, sound.Length - 1], Gen.Byte, Gen.Int[-2, 1]), 2000, drawn =>
        {
            byte[] payload = [.. sound];
            payload[drawn.Item1] = drawn.Item2;
            Array.Resize(ref payload, drawn.Item3 == -2 ? drawn.Item1 : sound.Length + drawn.Item3);
            BridgeReport? report = BridgeReport.From(new BridgeFrame(BridgeMessage.Report, 0, payload));
            refused += report is null ? 1 : 0;
            Assert.True(
                report is null || (Enum.IsDefined(report.State) && report.ToFrame().Payload.SequenceEqual(payload))
            );
        });
        Assert.InRange(refused, 1, 1999);
    }

    private static OutputSetting[] Outputs(short duty) =>
        [new(OutputMode.Servo, 1500), new(OutputMode.Motor, duty), default, new(OutputMode.Servo, 2048)];
}
