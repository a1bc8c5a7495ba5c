using System.Text;
using CsCheck;
using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class RecordingReaderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("1.5,-2\n3,4e-1\n")]
    [InlineData("a,b\r\n1.5,-2\r\n3,0.4")]
    [InlineData("a,b\r1.5,-2\r3,0.4\r")]
    [InlineData("a;b\n1,5;-2\n3;0,4\n")]
    [InlineData("1.5\t-2\n3\t0.4\n")]
    [InlineData("  1.5   -2\n  3     0.4\n")]
    [InlineData("1,5 -2\n3 0,4\n")]
    [InlineData("\"a\",\"b\"\n\"1.5\", -2 \n3,\"0.4\"\n")]
    [InlineData("Monday's recording\n\na,b,\n1.5,-2,\n,,\n3,0.4,\n\n")]
    [InlineData("Time (s),a,b,target:x,ACC:z\n0,1.5,-2,9,9\n0.001,3,0.4,9,9\n")]
    [InlineData(",0,1\n0,1.5,-2\n1,3,0.4\n")]
    public void Every_dialect_gives_the_same_samples(string text) =>
        Assert.Equal([1.5f, -2, 3, 0.4f], Read(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void Every_encoding_gives_the_same_samples(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        Assert.Equal(
            [1, 2, 3, 4],
            Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("a µV,b µV\n1,2\n3,4\n")])
        );
    }

    [Fact]
    public void Nan_and_empty_cells_are_lost_samples() =>
        Assert.Equal([float.NaN, float.NaN, 1, float.NaN, float.NaN, 2], Read("nan,NaN\n1,\n,2\n"u8.ToArray()));

    [Theory]
    [InlineData("", "has no samples")]
    [InlineData("a,b\n", "has no samples")]
    [InlineData("1,2\n3,oops\n", "line 2, column 2: 'oops' is not a number")]
    [InlineData("1,oops,3\n4,5,6\n", "line 1, column 2")]
    [InlineData("1,2,3\n4,5\n", "line 2: has 2 columns, not 3")]
    [InlineData("1,2\n4,5,6\n", "line 2: has 3 columns, not 2")]
    [InlineData("1.5;2\n1,234;5\n", "line 2: '1,234' has another decimal mark")]
    [InlineData("PK\u0003\u0004\0\0\0\0", "is not text")]
    [InlineData("time\n1\n2\n", "has 0 channels")]
    public void Damage_is_named_with_its_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message);

    [Fact]
    public void Any_text_gives_samples_or_a_clear_error()
    {
        int read = 0;
        Property.ForAll(Gen.String[Gen.Char["0123456789,,,\n\n;.-e \t\"\rn#"], 0, 60], 2000, text =>
        {
            Exception? error = Record.Exception(() => Read(Encoding.UTF8.GetBytes(text)));
            Assert.True(error is null or InputException, error?.ToString());
            read += error is null ? 1 : 0;
        });
        Assert.InRange(read, 10, 1990);
    }

    private float[] Read(byte[] bytes)
    {
        using var reader = new RecordingReader(_scratch.Write("recording.csv", bytes));
        return reader.ReadToEnd();
    }
}
