using System.Runtime.InteropServices;
using System.Text;
using CsCheck;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Devices;
using ProstheticController.Devices.Trigno;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Trigno;

public class TrignoWireTests
{
    [Fact]
    public void The_vendors_bytes_read_as_100_microvolts() =>
        Assert.Equal([100e-6f], Floats(columns: 1, [Convert.FromHexString("17B7D138")]));

    [Fact]
    public void Rows_survive_any_split_and_damage_stays_in_its_own_rows() =>
        Property.ForAll(Gen.Select(Gen.Byte.Array[128], Gen.Float[-1, 1].Array[64], Gen.Int[1, 200]), 200, sample =>
        {
            (byte[] damaged, float[] sound, int piece) = sample;
            byte[] stream = [.. damaged, .. MemoryMarshal.AsBytes<float>(sound), .. damaged[..63]];
            Assert.Equal(sound, Floats(columns: 16, stream.Chunk(piece))[32..]);
        });

    [Fact]
    public void Replies_are_read_again_after_any_garbage() => Property.ForAll(Gen.Byte.Array[0, 1000], 200, garbage =>
        {
            var reader = new LineReader();
            byte[] replies = Encoding.ASCII.GetBytes("\r\nVersion 3.6.0 \r\n\r\nOK\r\n\r\n");
            string[] lines = [.. garbage.Concat(replies).Select(reader.Push).OfType<string>()];
            Assert.Equal(["Version 3.6.0", "OK"], lines[^2..]);
            Assert.All(lines, line => Assert.Matches($"^[ -~]{{1,{LineReader.LongestLine}}}$", line));
        });

    [Theory]
    [InlineData("trigno://lab-pc", "lab-pc", 50040, null)]
    [InlineData("trigno://lab-pc:6000?sensors=1-4,7", "lab-pc", 6000, new[] { 1, 2, 3, 4, 7 })]
    [InlineData("trigno://[::1]:6000?sensors=16,2&acceleration=on", "[::1]", 6000, new[] { 16, 2 })]
    public void An_address_gives_host_port_and_sensors(string text, string host, int port, int[]? sensors)
    {
        var address = TrignoAddress.From(new Address(text));
        Assert.Equal((host, port), (address.Host, address.Port));
        Assert.Equal(sensors, address.Sensors);
    }

    [Theory]
    [InlineData("trigno", "HOST")]
    [InlineData("trigno://pc:0", "port from 1")]
    [InlineData("trigno://pc:65534", "port from 1")]
    [InlineData("trigno://pc/emg", "HOST")]
    [InlineData("trigno://pc?sensor=1", "sensors=")]
    [InlineData("trigno://pc?sensors=", "from 1 to 16")]
    [InlineData("trigno://pc?sensors=1-17", "from 1 to 16")]
    [InlineData("trigno://pc?sensors=4-1", "from 1 to 16")]
    [InlineData("trigno://pc?sensors=1-4,3", "each sensor once")]
    [InlineData("trigno://pc?acceleration=yes", "on or off")]
    public void A_wrong_address_is_refused_with_the_remedy(string text, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<InputException>(() => TrignoAddress.From(new Address(text))).Message);

    [Theory]
    [InlineData(false, new[] { 1926, 1926, 1926, 1926 })]
    [InlineData(true, new[] { 2000, 2000, 2000, 2000 })]
    [InlineData(true, new[] { 1111, 1111, 1111, 1111 })]
    [InlineData(false, new[] { 1926, 400, 3452, 1926 })]
    [InlineData(false, new[] { 1926, 400, 1926, 1926 })]
    [InlineData(true, new[] { 2000, 2000, 2000, 2000, 1960 })]
    [InlineData(false, new[] { 2000, 2000, 2000, 2000, 1926, 1926 })]
    public void A_wrong_rate_is_told_from_a_stall(bool isWrong, int[] rowsEachSecond)
    {
        var time = new FakeTimeProvider();
        RateCheck check = StreamHealth.CheckOf(26 / 0.0135, time);
        long rows = 0;
        check.Count(rows);
        foreach (int more in rowsEachSecond)
        {
            time.Advance(TimeSpan.FromSeconds(1));
            check.Count(rows += more);
        }

        Assert.Equal((isWrong, rowsEachSecond[^4..].Average()), (check.IsWrong, check.MeasuredHz));
    }

    private static float[] Floats(int columns, IEnumerable<byte[]> packets)
    {
        var reader = new RowReader(columns);
        List<float> floats = [];
        foreach (byte[] packet in packets)
        {
            for (ReadOnlySpan<byte> bytes = packet; reader.TryComplete(ref bytes); )
            {
                floats.AddRange(Enumerable.Range(0, columns).Select(column => reader[column]));
            }
        }

        return [.. floats];
    }
}
