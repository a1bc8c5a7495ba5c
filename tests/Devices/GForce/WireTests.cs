using System.Numerics;
using CsCheck;
using ProstheticController.Devices.GForce.Wire;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.GForce;

public class WireTests
{
    private static readonly EmgFormat Narrow = new(1000, 8);
    private static readonly EmgFormat Wide = new(500, 12);

    [Fact]
    public void Requests_are_the_bytes_that_the_vendors_client_writes()
    {
        Assert.Equal(Hex("3F E8 03 FF 00 80 08"), Requests.SetFormat(Narrow));
        Assert.Equal(Hex("3F F4 01 FF 00 80 0C"), Requests.SetFormat(Wide));
        Assert.Equal(Hex("4F 80 00 00 00"), Requests.Start(acceleration: false));
        Assert.Equal(Hex("4F 81 00 00 00"), Requests.Start(acceleration: true));
        Assert.Equal(Hex("4F 00 00 00 00"), Requests.Stop);
        Assert.Equal(Hex("26 01"), Requests.CountPackets);
    }

    [Theory]
    [InlineData("00 08 55", 85)]
    [InlineData("03 08 55", null)]
    [InlineData("00 08 65", null)]
    [InlineData("00 08", null)]
    public void The_battery_is_believed_only_with_success_and_a_percentage(string reply, int? percent) =>
        Assert.Equal(percent, Reply.Parse(Hex(reply))!.BatteryPercent);

    [Fact]
    public void Samples_are_interleaved_and_little_endian()
    {
        int[] narrow = new DataDecoder(Narrow).Decode([.. Hex("08 80 8A"), .. new byte[126]])!.Counts;
        int[] wide = new DataDecoder(Wide).Decode([.. Hex("88 2A 00 08 64 08"), .. new byte[124]])!.Counts;
        Assert.Equal((128, 138, 16 * 8), (narrow[0], narrow[1], narrow.Length));
        Assert.Equal((2048, 2148, 8 * 8), (wide[0], wide[1], wide.Length));
    }

    [Fact]
    public void Bytes_of_the_8_bit_mode_do_not_pass_for_12_bits() =>
        Assert.Null(new DataDecoder(Wide).Decode([0x08, .. Enumerable.Repeat((byte)120, 128)]));

    [Fact]
    public void Acceleration_is_signed_and_in_65536ths_of_g()
    {
        var decoder = new DataDecoder(Narrow);
        decoder.Decode(Hex("81 07  00 00 01 00  00 80 FF FF  00 40 00 00"));
        Assert.Equal(new Vector3(1, -0.5f, 0.25f), decoder.Acceleration);
    }

    [Fact]
    public void Fragments_join_as_in_the_vendors_client()
    {
        var fragments = new Fragments();
        Assert.Null(fragments.Join(Hex("FF 02 08 80 81 82")));
        Assert.Null(fragments.Join(Hex("FF 01 83 84 85")));
        Assert.Equal(Hex("08 80 81 82 83 84 85 86 87"), fragments.Join(Hex("FF 00 86 87")));
    }

    [Fact]
    public void Unlike_in_the_vendors_client_a_missing_middle_spoils_the_packet()
    {
        var fragments = new Fragments();
        fragments.Join(Hex("FF 02 08 80 81 82"));
        Assert.Null(fragments.Join(Hex("FF 00 86 87")));
    }

    [Fact]
    public void A_packet_that_lacks_any_of_its_fragments_is_lost_and_the_next_is_kept()
    {
        // Every sample looks like the header of a counted packet, to tempt the decoder.
        byte[] samples = [.. Enumerable.Repeat((byte)0x88, 128)];
        for (int kept = 0; kept < 255; kept++)
        {
            var decoder = new DataDecoder(Narrow);
            decoder.Decode([0x88, 0, .. samples]);
            IEnumerable<byte[]> some = Split([0x88, 1, .. samples]).Where((_, index) => (kept & (1 << index)) != 0);

            EmgBatch batch = Assert.Single(
                some.Concat(Split([0x88, 2, .. samples])).Select(decoder.Decode).OfType<EmgBatch>()
            );
            Assert.Equal((128, 16), (batch.Counts.Length, batch.LostFrames));
        }
    }

    [Theory]
    [InlineData(41, 42, 0)]
    [InlineData(41, 45, 48)]
    [InlineData(255, 0, 0)]
    [InlineData(254, 1, 32)]
    [InlineData(41, 41, null)]
    public void The_counter_tells_lost_frames_across_its_wrap_and_a_repeat_is_dropped(byte first, byte next, int? lost)
    {
        var decoder = new DataDecoder(Narrow);
        Assert.Equal(0, decoder.Decode([0x88, first, .. new byte[128]])!.LostFrames);
        decoder.Decode([0x81, 99, .. new byte[12]]);
        Assert.Equal(lost, decoder.Decode([0x88, next, .. new byte[128]])?.LostFrames);
    }

    [Fact]
    public void Damaged_bytes_never_throw_never_give_part_of_a_frame_and_are_recovered_from()
    {
        Gen<byte> telling = Gen.OneOf(Gen.OneOfConst<byte>(0xFF, 0x88, 0x08, 0x81, 0x01, 0x00, 0x02), Gen.Byte);
        Gen<byte[]> notification = Gen.OneOf(Gen.Int[0, 20], Gen.Int[127, 131])
            .SelectMany(length => telling.Array[length]);
        Property.ForAll(Gen.Select(Gen.OneOfConst(Narrow, Wide), notification.Array[0, 40]), 1000, each =>
        {
            (EmgFormat format, byte[][] notifications) = each;
            var decoder = new DataDecoder(format);
            foreach (byte[] bytes in notifications)
            {
                Reply? reply = Reply.Parse(bytes);
                _ = reply?.Format;
                Assert.InRange(reply?.BatteryPercent ?? 0, 0, 100);
                if (decoder.Decode(bytes) is { } batch)
                {
                    Assert.True(batch.Counts.Length % 8 == 0 && batch.LostFrames >= 0);
                    Assert.InRange(batch.Counts.Max(), 0, (1 << format.Bits) - 1);
                }
            }

            Assert.NotNull(decoder.Decode([0x08, .. new byte[128]]));
        });
    }

    private static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", ""));

    /// <summary>Eight fragments, as at the smallest MTU.</summary>
    private static IEnumerable<byte[]> Split(byte[] packet) =>
        packet.Chunk(18).Select(byte[] (piece, index) => [0xFF, (byte)(7 - index), .. piece]);
}
