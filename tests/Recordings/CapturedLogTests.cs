using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class CapturedLogTests : IDisposable
{
    private static readonly double[] A = Logs.Emg(1);
    private static readonly double[] B = Logs.Emg(2);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("12\n", "", "line 1: is no whole sample")]
    [InlineData("", "51\n", "line 601: the last line is unfinished")]
    [InlineData("", "512,", "line 601: the last line is unfinished")]
    [InlineData("", "512,4", "line 601: the last line is unfinished")]
    [InlineData("", "Done\n", "line 601: is a message")]
    public void What_a_capture_cuts_or_adds_at_its_ends_is_dropped_and_that_is_said(
        string before,
        string after,
        string note
    ) => AssertWhole(before + Logs.Table(A, B) + after, note);

    [Fact]
    public void A_total_is_no_sample_and_a_damaged_first_row_is_no_header()
    {
        AssertWhole(
            $"time (s),a,b\n{Logs.Table(Logs.Column(at => at / 1000.0), A, B)}Total,9,9\n",
            "line 602: is a message"
        );
        string rows = Logs.Lines(at => $"{at},{(at == 0 ? "err" : A[at])},{B[at]},left");
        Assert.Contains("line 2, column 2", Samples.Refusal(_scratch.Write("r.csv", $"time,a,b,side\n{rows}")));
    }

    [Fact]
    public void A_whole_last_line_needs_no_line_break_and_a_broken_one_in_the_middle_is_an_error()
    {
        Assert.Empty(AssertWhole(Logs.Table(A, B).TrimEnd()).Notes);
        Assert.Contains(
            "line 601: has 1 columns, not 2",
            Samples.Refusal(_scratch.Write("r.csv", $"{Logs.Table(A, B)}51\n{Logs.Table(A, B)}"))
        );
    }

    [Theory]
    [InlineData("{0},{1}")]
    [InlineData("{0} {1}")]
    [InlineData("{0}\t{1}")]
    [InlineData("a:{0},b:{1}")]
    [InlineData("a: {0} b: {1}")]
    public void The_Arduino_monitors_times_and_the_plotters_names_are_no_part_of_a_value(string form) =>
        AssertWhole(Logs.Lines(at => $"10:00:0{at / 100}.000 -> {string.Format(null, form, A[at], B[at])}"));

    [Fact]
    public void Of_rows_of_two_kinds_the_EMGs_are_read()
    {
        AssertWhole(
            Logs.Lines(at => $"{(at % 4 == 0 ? "acc,0.1,0.2,9.8\n" : "")}emg,{A[at]},{B[at]}"),
            "only those that say 'emg'"
        );
        AssertWhole(
            Logs.Lines(at => $"{(at % 4 == 1 ? "imu,1,2\n" : "")}EMG,{A[at]},{B[at]}"),
            "only those that say 'EMG'"
        );
        AssertWhole(
            Logs.Lines(at => $"{(at % 4 == 0 ? "0.1,0.2,9.8\n" : "")}{A[at]},{B[at]}"),
            "only those with 2 cells"
        );
        AssertWhole(
            Logs.Lines(at => $"{A[at]},{B[at]}{(at % 10 == 3 ? $",0.{at},0.2,9.8" : "")}"),
            "only in some of the rows"
        );
    }

    [Theory]
    [InlineData("time", 1, 1000, "in ms")]
    [InlineData("micros", 2000, 500, "in µs")]
    [InlineData("time (s)", 0.004, 250, "their skips are ignored")]
    public void Times_with_a_few_skips_give_the_rate(string name, double step, double rateHz, string note)
    {
        double[] times = Logs.Column(at => Math.Round(step * (at + (at / 30)), 6));
        Assert.Equal(rateHz, AssertWhole($"{name},a,b\n{Logs.Table(times, A, B)}", note).Info.RateHz);
    }

    [Fact]
    public void A_sensors_Unix_times_give_the_rate_and_contradict_a_wrong_one_but_times_of_arrival_give_none()
    {
        Assert.Equal(500, AssertWhole(Logs.Table(A, B, Logs.Column(at => 1.7e12 + (2 * at)))).Info.RateHz);
        Assert.Contains("at 500 Hz, not 200 Hz", Samples.Refusal(_scratch["r.csv"], new() { RateHz = 200 }));
        Assert.Null(
            AssertWhole(Logs.Table(A, B, Logs.Column(at => 1.7e9 + (at / 20 * 0.04) + (at * 1e-4)))).Info.RateHz
        );
    }

    [Fact]
    public void Labels_that_differ_only_in_their_normal_form_are_one()
    {
        string[] labels = ["ferm\u00E9e", "ferme\u0301e", "\uC190", "\u1109\u1169\u11AB", "\u1EAD", "a\u0302\u0323"];
        Samples read = Samples.Read(
            _scratch.Write("r.csv", "emg,label\n" + Logs.Lines(at => $"{A[at]},{labels[at]}", labels.Length))
        );
        Assert.Equal([labels[0], labels[2], labels[4]], read.Cues.Select(cue => cue!.Label).Distinct());
    }

    private Samples AssertWhole(string text, string? note = null)
    {
        Samples read = Samples.Read(_scratch.Write("r.csv", text));
        Assert.Equal(Logs.Frames(A, B), read.Emg);
        Assert.Contains(note ?? "", string.Join('\n', read.Notes));
        return read;
    }
}
