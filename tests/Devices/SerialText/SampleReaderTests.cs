using System.Text;
using CsCheck;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Devices.SerialText;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.SerialText;

public sealed class SampleReaderTests
{
    private static readonly SerialAddress Port = new("port", 115_200, null);
    private static readonly string[] Forms = ["{0}\r\n", "{0},{1}\r\n", "{0} {1}\n", "flexor:{0}\textensor:{1}\r\n"];

    private readonly FakeTimeProvider _time = new();

    [Theory]
    [InlineData("512\r\n", 512f)]
    [InlineData("512,3\n", 512f, 3f)]
    [InlineData("512, 3,\r\n", 512f, 3f)]
    [InlineData("  512    3 \r\n", 512f, 3f)]
    [InlineData("512\t3\t\r\n", 512f, 3f)]
    [InlineData("-0.25;+3.;.5;1e-05\r\n", -0.25f, 3f, 0.5f, 1e-5f)]
    [InlineData("emg1:512,emg2:-3\r\n", 512f, -3f)]
    [InlineData("a:512 b:3\r\n", 512f, 3f)]
    [InlineData("1:512 2:3\r\n", 512f, 3f)]
    [InlineData("Sensor 1: 512, Sensor 2: 3\r\n", 512f, 3f)]
    [InlineData("sensor = 512\t output = 3\r\n", 512f, 3f)]
    [InlineData("infra:512,µV:3\r\n\r\n", 512f, 3f)]
    [InlineData("nan,-inf,ovf,1e99,3\r\n", float.NaN, float.NaN, float.NaN, float.NaN, 3f)]
    public void It_reads_what_sketches_print(string line, params float[] numbers) =>
        Assert.Equal(numbers, Assert.Single(Settled(line).Read(Bytes(line))));

    [Fact]
    public void A_banner_gives_no_sample_even_with_numbers_in_it()
    {
        const string Banner =
            "ets Jun  8 2016 00:22:57\r\nrst:0x1 (POWERON_RESET)\r\nbaud: 115200\r\n2\r\n1 2\r\nA0,A1\r\n";
        var reader = new SampleReader(Port, _time);
        Assert.Empty(reader.Read(Bytes(Banner)));
        Assert.Equal(
            [
                [7, 8],
                [7, 8],
            ],
            reader.Read(Bytes(Times(9, "7,8\r\n")))
        );
    }

    [Theory]
    [InlineData("7,8\r\n", "battery: 3.7\r\n", 0)]
    [InlineData("7,8\r\n", "calibrating 2 sensors\r\n", 0)]
    [InlineData("7,8\r\n", "-----\r\n", 0)]
    [InlineData("a:7,b:8\r\n", "volts:3,amps:1\r\n", 0)]
    [InlineData("7,8\r\n", "7\r\n", 1)]
    [InlineData("7,8\r\n", "7,87,8\r\n", 1)]
    [InlineData("7,8\r\n", "7,,8\r\n", 1)]
    [InlineData("7,8\r\n", "7,8\n", 1)]
    [InlineData("7,8\r\n", "7,\08\r\n", 1)]
    [InlineData("a:7,b:8\r\n", "b:8,a:7\r\n", 1)]
    public void A_message_is_passed_over_and_a_damaged_line_is_a_lost_sample(string line, string other, int lost) =>
        Assert.Equal(
            [
                [7, 8],
                .. new float[]?[lost],
                [7, 8],
            ],
            Settled(line).Read(Bytes(line + other + line))
        );

    [Theory]
    [InlineData("", "prints nothing")]
    [InlineData("512 512 ", "no line ends; print each sample with Serial.println")]
    [InlineData("\u0001x\u0018\n", "at 115200 baud is no text; add the baud")]
    [InlineData("512 mV\r\n", "prints '512 mV'; have it print only numbers")]
    [InlineData("a:1\r\nb:2\r\n", "change between 'a:#' and 'b:#'; print all channels on one line")]
    public void It_says_what_came_instead_of_samples(string printed, string words)
    {
        var reader = new SampleReader(Port, _time);
        Assert.Empty(reader.Read(Bytes(Times(20, printed))));
        Assert.Contains(words, reader.Complaint);
    }

    [Fact]
    public void Wherever_the_line_is_broken_off_and_taken_up_again_no_sample_is_wrong()
    {
        Gen<(int, int, int, int)> cases = Gen.Select(Gen.Int[0, 3], Gen.Int[0, 80], Gen.Int[0, 80], Gen.Int[1, 40]);
        Property.ForAll(cases, 600, drawn =>
        {
            (int form, int kept, int skipped, int packet) = drawn;
            byte[] printed = Printed(form, lines: 50);
            SampleReader reader = Settled(string.Format(null, Forms[form], 1, 1));
            List<float[]?> samples = reader.Read(printed.AsSpan(0, kept));
            _time.Advance(TimeSpan.FromMilliseconds(65));
            samples.AddRange(printed[(kept + skipped)..].Chunk(packet).SelectMany(bytes => reader.Read(bytes)));

            AssertAllWerePrinted(samples);
            Assert.Equal(149, samples[^1]![0]);
        });
    }

    [Fact]
    public void Noise_in_a_line_costs_that_line_and_its_neighbour_at_most()
    {
        // A wrong digit would pass, as the lines have no checksum. Framing errors give zeros and high bytes.
        Gen<byte[]> noise = Gen.OneOf(Gen.Byte[0, 8], Gen.Byte[0xF5, 0xFF]).Array[1, 1500];
        Property.ForAll(Gen.Select(Gen.Int[0, 3], Gen.Int[0, 200], Gen.Int[0, 1], noise), 300, drawn =>
        {
            (int form, int at, int overwritten, byte[] bytes) = drawn;
            byte[] printed = Printed(form, lines: 50);
            List<float[]?> samples = Settled(string.Format(null, Forms[form], 1, 1))
                .Read([.. printed[..at], .. bytes, .. printed[(at + overwritten)..]]);

            AssertAllWerePrinted(samples);
            Assert.InRange(samples.Count(sample => sample is not null), 48, 49);
            Assert.Contains(null, samples);
        });
    }

    [Fact]
    public void After_any_bytes_at_all_it_reads_the_samples_again()
    {
        Gen<byte[]> garbage = Gen.OneOf(
            Gen.Byte.Array[0, 3000],
            Gen.Char["0123456789-.e,; \t:=an\r\n\n"].Array[0, 3000].Select(text => Encoding.ASCII.GetBytes(text))
        );
        Property.ForAll(garbage, 200, bytes =>
        {
            var reader = new SampleReader(Port, _time);
            Assert.All(reader.Read(bytes).OfType<float[]>(), sample =>
                Assert.Equal(reader.Pattern!.Numbers.Length, sample.Length)
            );
            Assert.Equal([109f, 891f], reader.Read(Printed(form: 1, lines: 10))[^1]!);
        });
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static string Times(int count, string text) => string.Concat(Enumerable.Repeat(text, count));

    /// <summary>The first number counts up from 100, and the two add up to 1000.</summary>
    private static byte[] Printed(int form, int lines) =>
        Bytes(string.Concat(Enumerable.Range(100, lines).Select(n => string.Format(null, Forms[form], n, 1000 - n))));

    private static void AssertAllWerePrinted(List<float[]?> samples) => Assert.All(samples.OfType<float[]>(), sample =>
        {
            Assert.InRange(sample[0], 100, 149);
            Assert.True(sample.Length == 1 || sample.Sum() == 1000);
        });

    private SampleReader Settled(string line)
    {
        var reader = new SampleReader(Port, _time);
        reader.Read(Bytes(Times(8, line)));
        return reader;
    }
}
