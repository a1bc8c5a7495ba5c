using CsCheck;
using ProstheticController.Devices.AbilityHand;
using ProstheticController.Devices.Hands;
using ProstheticController.Simulation.Emulators.AbilityHand;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.AbilityHand;

public class AbilityHandWireTests
{
    private static readonly Gen<short[]> AnyCounts = Gen.OneOf(Gen.Short, Gen.Const((short)0x7D7E)).Array[Pose.Motors];

    [Theory]
    [InlineData(58, "7E 50 10 7D 5D 31 00 00 00 00 00 00 00 00 00 00 F2 7E")]
    [InlineData(34.01, "7E 50 10 05 1D 00 00 00 00 00 00 00 00 00 00 7D 5E 7E")]
    public void Positions_are_the_vendors_bytes(double index, string frame) =>
        Assert.Equal(Bytes(frame), Requests.Position(new Pose(index, 0, 0, 0, 0, 0)));

    [Fact]
    public void Every_motor_is_encoded_as_the_vendor_does() =>
        Assert.Equal(
            Bytes("99 19 99 19 99 19 99 19 99 19 67 E6"),
            Requests.Position(new Pose(30, 30, 30, 30, 30, -30))[3..^2]
        );

    [Fact]
    public void Reading_is_the_vendors_bytes() => Assert.Equal(Bytes("7E 50 A0 10 7E"), Requests.ReadOnly);

    [Fact]
    public void The_vendors_reply_reads_as_30_degrees_and_its_status_as_words()
    {
        Reply reply = Assert.Single(Read([.. Bytes("7E 10 99 19 6D 02"), .. new byte[65], .. Bytes("11 BE 7E")]));
        Assert.Equal(30, reply.Pose.Index, tolerance: 0.01);
        Assert.StartsWith("stalled or hot: index finger, thumb;", reply.Notice);
    }

    [Theory]
    [InlineData("7E 50 10 99 19 99 19 99 19 99 19 99 19 67 E6 D9 7E", (short)0x1999)]
    [InlineData("7E 50 12 7D 5D 31 00 00 00 00 00 00 00 00 00 00 F0 7E", (short)0x317D)]
    [InlineData("7E 50 12 03 1D 00 00 00 00 00 00 00 00 00 00 7D 5E 7E", (short)0x1D03)]
    [InlineData("7E 50 12 03 1C 00 00 00 00 00 00 00 00 00 00 7D 5E 7E", null)]
    public void The_emulator_obeys_the_vendors_frames_and_no_damaged_one(string frame, short? index)
    {
        var hand = new HandFirmware(new short[Pose.Motors], log: null);
        hand.Answer(Assert.Single(new Stuffing().Unwrap(Bytes(frame))));
        Assert.Equal(index, hand.Motors[0].Target);
    }

    [Fact]
    public void The_emulator_holds_while_it_is_read_and_opens_after_300_ms_of_silence()
    {
        var hand = new HandFirmware(new short[Pose.Motors], log: null);
        hand.Answer(Bytes("50 10 99 19 99 19 99 19 99 19 99 19 67 E6 D9"));
        hand.Advance(TimeSpan.FromMilliseconds(290));
        hand.Answer(Bytes("50 A2 0E"));
        hand.Advance(TimeSpan.FromMilliseconds(290));
        Assert.Equal(0x1999, hand.Motors[0].Position);
        hand.Advance(TimeSpan.FromMilliseconds(20));
        Assert.InRange(hand.Motors[0].Position, 0, 0x1998);
    }

    [Fact]
    public void After_any_garbage_a_reported_pose_goes_back_as_the_very_same_counts() =>
        Property.ForAll(Gen.Select(Gen.Byte.Array[0, 300], AnyCounts), 500, sample =>
        {
            (byte[] garbage, short[] counts) = sample;
            Reply reply = Read([.. garbage, .. ReplyAt(counts)])[^1];

            var hand = new HandFirmware(new short[Pose.Motors], log: null);
            new Stuffing().Unwrap([.. garbage, .. Requests.Position(reply.Pose)]).ForEach(frame => hand.Answer(frame));
            Assert.Equal(counts, hand.Motors.Select(motor => motor.Target!.Value));
        });

    [Fact]
    public void A_reply_with_a_flipped_bit_is_dropped_and_the_next_is_read() =>
        Property.ForAll(Gen.Select(AnyCounts, Gen.Int[1, 40], Gen.Int[0, 7]), 500, sample =>
        {
            (short[] counts, int at, int bit) = sample;
            byte[] damaged = ReplyAt(counts);
            damaged[at] ^= (byte)(1 << bit);
            Assert.Equal(default, Assert.Single(Read([.. damaged, .. ReplyAt(new short[Pose.Motors])])).Pose);
        });

    [Fact]
    public void Current_and_touch_are_read_by_the_vendors_formulas()
    {
        // The middle finger's first two sensors at 4095 and 1, which the vendor calls 6.96 N and 0.88 N.
        byte[] frame = [.. Bytes("10 00 00 93 FD"), .. new byte[29], .. Bytes("FF 1F 00"), .. new byte[35]];
        frame[^1] = Wire.Checksum(frame);
        Reply reply = Assert.Single(Read(Stuffing.Wrap(frame)));
        Assert.Equal(1, reply.CurrentsA[0], 0.001);
        Assert.Equal([0, 6.08, 0, 0, 0], reply.ForcesN!.Select(force => Math.Round(force, 2)));
    }

    [Fact]
    public void A_line_held_low_is_not_an_open_hand() => Assert.Empty(Read([0x7E, .. new byte[72], 0x7E]));

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    private static byte[] ReplyAt(short[] counts) =>
        Stuffing.Wrap(new HandFirmware(counts, log: null).Answer(Bytes("50 A2 0E"))!);

    private static Reply[] Read(byte[] line) => [.. line.Select(new ReplyReader().Push).OfType<Reply>()];
}
