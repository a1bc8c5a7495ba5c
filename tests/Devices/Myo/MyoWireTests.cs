using System.Numerics;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Devices.Myo;

namespace ProstheticController.Tests.Devices.Myo;

public class MyoWireTests
{
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void Commands_are_the_makers_bytes() =>
        Assert.Equal(
            ["0103020100", "0103000000", "090101", "030101"],
            new[]
            {
                MyoWire.Start(withMotion: true),
                MyoWire.Stop,
                MyoWire.StayAwake(always: true),
                MyoWire.Vibrate(new(ProstheticController.Control.BuzzCause.Cue)),
            }.Select(Convert.ToHexString)
        );

    [Fact]
    public void Counts_are_signed_and_motion_is_little_endian()
    {
        Assert.Equal(
            [127, -128, -1],
            new MyoDecoder(_time).Decode(2, [0x7F, 0x80, 0xFF, .. new byte[13]])!.Value.Frames[..3]
        );
        Assert.Equal(
            new Vector3(1, -0.5f, 0),
            MyoWire.AccelerationIn([.. new byte[8], 0x00, 0x08, 0x00, 0xFC, .. new byte[8]])
        );
    }

    [Fact]
    public void Whatever_is_lost_or_damaged_short_of_four_in_a_row_keeps_its_place()
    {
        var random = new Random(1);
        var decoder = new MyoDecoder(_time);
        for (int packet = 0, frames = 0, run = 0; packet < 5000; packet++)
        {
            _time.Advance(TimeSpan.FromMilliseconds(10));
            bool isWhole = packet == 0 || run == 3 || random.Next(4) > 0;
            byte[] bytes = new byte[isWhole ? 16 : (17 + random.Next(20)) % 21];
            random.NextBytes(bytes);
            Assert.True(MyoWire.AccelerationIn(bytes) is null == (bytes.Length != 20));
            (float[] Frames, int Lost)? decoded =
                isWhole || random.Next(2) == 0 ? decoder.Decode(packet % 4, bytes) : null;
            (frames, run) = decoded is (_, int lost) ? (frames + lost + 2, 0) : (frames, run + 1);
            Assert.Equal((isWhole, 2 * (packet + 1 - run)), (decoded is not null, frames));
        }
    }

    [Fact]
    public void An_armband_that_keeps_no_order_at_the_full_rate_is_not_taken_to_lose_packets()
    {
        var decoder = new MyoDecoder(_time);
        int[] lost =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(packet =>
                {
                    _time.Advance(TimeSpan.FromMilliseconds(10));
                    return decoder.Decode(3 - (packet % 4), new byte[16])!.Value.LostFrames;
                }),
        ];
        Assert.Equal((true, 0), (lost[..100].Sum() > 0, lost[200..].Sum()));
    }
}
