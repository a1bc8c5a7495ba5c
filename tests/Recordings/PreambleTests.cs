using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class PreambleTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("opensignals", "A2 CH1", null)]
    [InlineData("openbci 4", "emg2 emg3", Unit.Microvolt)]
    [InlineData("openbci 6", "EXG Channel 0 EXG Channel 1", Unit.Microvolt)]
    [InlineData("noraxon", "Flexor Extensor", Unit.Microvolt)]
    [InlineData("vicon", "Flexor Extensor", Unit.Volt)]
    [InlineData("discover 1.4", "Inner (1): EMG 1 Outer (2): EMG 1", null)]
    [InlineData("discover 2.1", "Inner (1): EMG 1 Outer (2): EMG 1", Unit.Millivolt)]
    [InlineData("comments", "ch1 ch2", Unit.Millivolt)]
    [InlineData("keys", "emg1 emg2", null)]
    [InlineData("numbers first", "flexor extensor", null)]
    public void The_rate_names_and_unit_that_a_program_states_are_taken_and_nothing_of_the_person(
        string program,
        string names,
        Unit? unit
    )
    {
        string path = _scratch.Write("r.txt", Exports.Of(program));
        Samples read = Samples.Read(path);
        Assert.Equal((names, 1000, unit), (string.Join(' ', read.Info.Channels), read.Info.RateHz, read.Info.Unit));
        Assert.Equal(Logs.Frames(Exports.A, Exports.B), read.Emg);

        string refusal = Samples.Refusal(path, new() { RateHz = 500 });
        Assert.Contains("1000 Hz, not 500 Hz", refusal);
        Assert.DoesNotMatch("Surname|Forename|1971", string.Join('\n', [refusal, .. read.Notes]));
    }

    [Fact]
    public void BrainFlows_dump_is_known_by_its_shape_and_its_times_of_arrival_give_no_rate()
    {
        double[][] emg = [.. Enumerable.Range(0, 4).Select(seed => Logs.Emg(seed))];
        double[][] others = [.. Enumerable.Range(4, 8).Select(seed => Logs.Emg(seed))];
        string text = Logs.Table([
            Logs.Column(at => at / 2 % 200),
            .. emg,
            .. others,
            Logs.Column(at => 1.6e9 + (at * 1e-4)),
            new double[Logs.Rows],
        ]);
        Samples read = Samples.Read(_scratch.Write("r.csv", text.Replace(',', '\t')));
        Assert.Equal((null, Unit.Microvolt), (read.Info.RateHz, read.Info.Unit));
        Assert.Equal(Logs.Frames(emg), read.Emg);
    }
}
