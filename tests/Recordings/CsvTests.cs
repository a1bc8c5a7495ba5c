using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class CsvTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("Time (s),a,b", 0.001, 1000.0)]
    [InlineData("TIME_MS,a,b", 0.5, 2000.0)]
    [InlineData("t,a,b", 0.004, 250.0)]
    [InlineData("Zeit,a,b", 0.002, 500.0)]
    [InlineData("", 0.001, 1000.0)]
    [InlineData("", 1, null)]
    [InlineData("time,a,b", 1, null)]
    [InlineData("Index,a,b", 1, null)]
    public void A_time_or_index_column_is_no_EMG_and_gives_the_rate_unless_its_unit_is_in_doubt(
        string header,
        double step,
        double? rateHz
    )
    {
        Samples read = Samples.Read(
            _scratch.Write(
                "r.csv",
                $"{header}\n{string.Concat(Enumerable.Range(0, 20).Select(at => $"{at * step:0.####},{at % 3},{-at % 2}\n"))}"
            )
        );
        Assert.Equal((2, rateHz, 20), (read.Info.Channels.Count, read.Info.RateHz, read.Rows.Length));
    }

    [Fact]
    public void Rows_that_the_time_says_are_missing_are_lost_samples()
    {
        Samples read = Samples.Read(
            _scratch.Write(
                "r.csv",
                $"time,a\n{string.Concat(Enumerable.Range(0, 300).Except([100, 101]).Select(at => $"{at / 1000.0},{at % 7}\n"))}"
            )
        );
        Assert.Equal([99 % 7, float.NaN, float.NaN, 102 % 7], read.Emg.Skip(99).Take(4));
        Assert.Contains("line 102: the time jumps", Assert.Single(read.Notes));
    }

    [Fact]
    public void Units_are_brought_to_one_and_what_the_user_says_must_agree_with_the_file()
    {
        string path = _scratch.Write(
            "r.csv",
            "time (s),a (mV),b [µV],knee (°/s),Gyro X\n0,1,500,9,9\n0.001,2,250,9,9\n"
        );
        Assert.Equal([1, 0.5f, 2, 0.25f], Samples.Read(path).Emg);
        Assert.Contains("in mV, not V", Samples.Refusal(path, new() { Unit = Unit.Volt }));
        Assert.Contains("1000 Hz, not 500 Hz", Samples.Refusal(path, new() { RateHz = 500 }));
        Assert.Contains("no channel 3", Samples.Refusal(path, new() { Channels = "1-3" }));
        Assert.Equal([9, 1, 9, 2], Samples.Read(path, new() { Channels = "gyro x, 1" }).Emg);
    }

    [Theory]
    [InlineData("a (m V)", Unit.Millivolt)]
    [InlineData("a（mV）", Unit.Millivolt)]
    [InlineData("a [ uV ]", Unit.Microvolt)]
    [InlineData("a (left) V", Unit.Volt)]
    [InlineData("a (k V)", null)]
    public void A_unit_is_the_whole_of_its_brackets(string header, Unit? unit) =>
        Assert.Equal(unit, Samples.Read(_scratch.Write("r.csv", $"{header},b\n1,2\n3,1\n")).Info.Unit);

    [Fact]
    public void A_column_of_words_is_passed_over_but_a_word_among_numbers_is_an_error()
    {
        Samples read = Samples.Read(_scratch.Write("r.csv", "a,person,b\n1,S01,2\n3,S01,1\n"));
        Assert.Equal([1, 2, 3, 1], read.Emg);
        Assert.Contains("passed over 'person'", Assert.Single(read.Notes));
        Assert.Contains("line 2, column 2", Samples.Refusal(_scratch.Write("r.csv", "a,b,c\n1,oops,2\n3,4,1\n")));
    }

    [Fact]
    public void Nanovolts_are_scaled() =>
        Assert.Equal([1, 2], Samples.Read(_scratch.Write("r.csv", "a (uV),b (nV)\n1,2000\n")).Emg);
}
