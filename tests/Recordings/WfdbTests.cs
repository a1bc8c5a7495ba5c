using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class WfdbTests : IDisposable
{
    public const string Header = """
        # Surname, born 1971
        walk 3 2000/1 4
        walk.dat 16+2 1000(10)/mV 16 0 0 0 0 EMG inner
        walk.dat 16 200/mV 12 0 0 0 0 ECG
        walk.dat 16 2/uV 12 100 0 0 0 EMG outer
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>Two bytes to skip, and four frames of which one lacks a sample.</summary>
    public static byte[] Dat() =>
        [
            .. ((short[])[77, 1010, 1, 2100, -490, 2, 100, short.MinValue, 3, -900, 10, 4, 4100]).SelectMany(
                BitConverter.GetBytes
            ),
        ];

    [Theory]
    [InlineData("walk.hea")]
    [InlineData("walk.dat")]
    public void Counts_are_brought_to_their_unit_by_gain_and_baseline(string name)
    {
        Write(Header, Dat());
        Samples read = Samples.Read(_scratch[name]);
        Assert.Equal(("WFDB", 2000, Unit.Millivolt), (read.Info.Format, read.Info.RateHz, read.Info.Unit));
        Assert.Equal([1, 1, -0.5f, 0, float.NaN, -0.5f, 0, 2], read.Emg);
        Assert.Contains("passed over 'ECG'", Assert.Single(read.Notes));
    }

    [Fact]
    public void A_record_that_ends_early_gives_its_whole_frames()
    {
        Samples read = Samples.Read(Write(Header, Dat()[..^3]));
        Assert.Equal(3, read.Rows.Length);
        Assert.Contains("ends early, with 3 of the 4", read.Notes[0]);
    }

    [Theory]
    [InlineData("16+2", "212", "in format 212")]
    [InlineData("walk 3", "walk/2 3", "in segments")]
    [InlineData("walk 3", "walk 4", "signal 4 has no line")]
    [InlineData("walk.dat 16 2/", "other.dat 16 2/", "'other.dat', are not beside it")]
    [InlineData("walk.dat 16 2/", "../walk.dat 16 2/", "not in a file beside it")]
    public void What_cannot_be_read_is_named(string part, string changed, string cause) =>
        Assert.Contains(cause, Samples.Refusal(Write(Header.Replace(part, changed), Dat())));

    private string Write(string header, byte[] samples)
    {
        _scratch.Write("walk.dat", samples);
        return _scratch.Write("walk.hea", header);
    }
}
