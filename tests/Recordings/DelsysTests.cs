using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class DelsysTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Discovers_columns_each_keep_their_own_rate()
    {
        Samples read = Samples.Read(_scratch.Write("d.csv", Specimens.Discover));
        Assert.Equal(
            (1000, Unit.Millivolt, "Outer (2): EMG 1"),
            (read.Info.RateHz, read.Info.Unit, read.Info.Channels[1])
        );
        Assert.Equal(
            [
                [1, 5, 0.1f, 0.2f, 0.3f],
                [2, 6, 0.1f, 0.2f, 0.3f],
                [3, 7, 0.4f, 0.5f, 0.6f],
                [4, 8, 0.4f, 0.5f, 0.6f],
            ],
            read.Rows
        );
        Assert.Contains("passed over 'Heel (3): Load (N)'", Assert.Single(read.Notes));
    }

    [Fact]
    public void EMG_at_two_rates_must_be_chosen_between()
    {
        string path = _scratch.Write("e.csv", Specimens.EmgWorks);
        Assert.Contains("choose those of one rate with --channels", Samples.Refusal(path));
        Samples slower = Samples.Read(path, new() { Channels = "2" });
        Assert.Equal((1000, Unit.Volt), (slower.Info.RateHz, slower.Info.Unit));
        Assert.Equal([5e-5f, 6e-5f], slower.Emg);
    }

    [Theory]
    [InlineData("2.000000e+003", "4.000000e+003", "at 4000 Hz, but the times beside it are at 2000 Hz")]
    [InlineData("4e-5,,", "4e-5,,\nTotal,,,", "line 9: 'Total' is not a time")]
    public void An_export_that_contradicts_itself_is_refused(string part, string changed, string cause) =>
        Assert.Contains(
            cause,
            Samples.Refusal(
                _scratch.Write("e.csv", Specimens.EmgWorks.Replace(part, changed)),
                new() { Channels = "1" }
            )
        );
}
