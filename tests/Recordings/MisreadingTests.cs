using System.Text.Json.Nodes;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

/// <summary>Ordinary files that are easily taken for something else.</summary>
public sealed class MisreadingTests : IDisposable
{
    private static readonly double[] One = Logs.Emg(1, level: 0);
    private static readonly double[] Two = Logs.Emg(2, level: 0);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("drifting-raw.csv", 200)]
    [InlineData("goniometer.csv", 1000)]
    [InlineData("labchart.txt", null)]
    [InlineData("labchart-one-comment.txt", null)]
    [InlineData("openbci-old-unused.txt", null)]
    [InlineData("index-named-seconds.csv", 1000)]
    [InlineData("host-times.csv", null)]
    [InlineData("clock-other-language.csv", null)]
    [InlineData("null-cells.csv", null)]
    [InlineData("epochs-3d.mat", null)]
    public void Each_public_case_has_its_right_reading(string file, int? rateHz)
    {
        JsonNode right = JsonNode
            .Parse(File.ReadAllText(Case("cases.json")))!
            .AsArray()
            .Single(each => (string?)each!["file"] == file)!["right"]!;
        Samples read = Samples.Read(Case(file), new() { RateHz = rateHz });
        Assert.Equal(
            ((int)right["channels"]!, (int)right["samples"]!, (string?)right["unit"]),
            (read.Info.Channels.Count, read.Rows.Length, read.Info.Unit?.Symbol())
        );
        Assert.InRange(read.Info.RateHz!.Value / (double)right["rate_hz"]!, 0.99, 1.01);
        Assert.Equal(right["first_values"]!.AsArray().Select(value => (float)value!), read.Rows[0]);
    }

    [SkippableFact]
    public void The_public_cases_for_fit_are_fitted_or_refused_for_the_right_reason()
    {
        TrialList drifting = TrialList.Read(Case("drifting-raw.csv"), new() { RateHz = 200, RestLabel = "0" });
        var fitted = Fitter.Fit(drifting, new());
        Assert.Equal((SignalKind.RawEmg, 0), (fitted.SignalKind, fitted.UnusedChannels.Length));
        string[] twoSite = ["--rate", "100", "--decoder", "two-site", "--out", _scratch["p.profile"]];
        Outcome plotter = Child
            .Prosthetic(["fit", Case("plotter-limits.txt"), "--channels", "3", .. twoSite])
            .Succeeded();
        Assert.Contains("electrode 3 opens and closes", plotter.Output + plotter.Errors);
        Child.Prosthetic(["fit", Case("steady-envelope.csv"), .. twoSite]).RefusedWith("does not rise");
    }

    [Fact]
    public void An_angle_beside_EMG_that_swings_about_zero_is_passed_over()
    {
        double[] angle = Logs.Column(row => Math.Round(40 + (30 * Math.Sin(row / 90.0)) + (Two[row] / 100), 1));
        double[] volts = [.. One.Select(value => value / 1000)];
        Assert.Equal(Logs.Frames(volts), Read(Logs.Table(volts, angle)).Emg);
    }

    [Fact]
    public void LabChart_has_names_units_comments_and_blocks()
    {
        const string Heading =
            "Interval=\t0,5 ms\nExcelDateTime=\t4,5e+04\t15.03.23 12:00:00\nChannelTitle=\tBiceps\tGrip\nUnitName=\tmV\tN\nTopValue=\t2\t100\n";
        Samples read = Read(
            Logs.Lines(row =>
                $"{(row % 300 == 0 ? Heading : "")}15.03.23\t{row % 300 * 0.0005:0.0000}\t{One[row]}\t{Two[row]}{(row % 40 == 0 ? "\t#1 go on " : "")}"
            )
        );
        Assert.Equal(("Biceps", 2000), (Assert.Single(read.Info.Channels), read.Info.RateHz));
        Assert.Equal(Logs.Frames(One), read.Emg);
    }

    [Theory]
    [InlineData(4, ",0,0,1,12:00:00.000")]
    [InlineData(8, "")]
    [InlineData(16, ",0.1,0.2,0.9")]
    public void Old_OpenBCI_text_has_the_channels_of_a_board(int channels, string ending) =>
        Assert.Equal(
            channels,
            Read(
                "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n"
                    + Logs.Lines(row =>
                        $"{row % 256},{One[row]}{string.Concat(Enumerable.Repeat(",0.00", channels - 1))}{ending}"
                    )
            ).Info.Channels.Count
        );

    [Theory]
    [InlineData("s", null, null)]
    [InlineData("s", 250, 250.0)]
    [InlineData("ms", null, 1000.0)]
    [InlineData("ms", 250, 250.0)]
    public void Times_that_number_the_rows_give_way_to_the_user(string unit, int? stated, double? rateHz)
    {
        Samples read = Read($"Time ({unit}),a\n" + Logs.Lines(row => $"{row},{One[row]}"), stated);
        Assert.Equal(rateHz, read.Info.RateHz);
        Assert.Equal(Logs.Frames(One), read.Emg);
    }

    [Fact]
    public void Times_of_arrival_give_the_rate_over_the_whole_file()
    {
        double[] emg = Logs.Emg(1, rows: 12_000);
        double Time(int row) => (row < 6000 ? 0.003 * row : 18 + (0.002 * (row - 6000))) - (row % 10 == 5 ? 0.0015 : 0);
        Samples read = Read("semg,time\n" + Logs.Lines(row => $"{emg[row]},{Time(row):0.000000}", emg.Length));
        Assert.InRange(read.Info.RateHz!.Value, 399, 401);
        Assert.Equal(Logs.Frames(emg), read.Emg);
    }

    [Theory]
    [InlineData("Uhrzeit", "HH:mm:ss.fff")]
    [InlineData("timestamp", "yyyy-MM-ddTHH:mm:ss.ffffffZ")]
    [InlineData("hora", "dd/MM/yyyy HH:mm:ss:fff")]
    public void A_time_of_day_gives_the_rate_whatever_it_is_named(string name, string form)
    {
        var start = new DateTime(2024, 5, 1, 23, 59, 58);
        string text =
            $"{name},a\n"
            + Logs.Lines(row => $"{start.AddMilliseconds(10 * row).ToString(form, provider: null)},{One[row]}");
        Assert.Equal(100, Read(text).Info.RateHz);
        Assert.Contains("are at 100 Hz, not 1000", Assert.Throws<InputException>(() => Read(text, 1000)).Message);
    }

    [Fact]
    public void Under_times_of_day_an_empty_first_value_is_lost_and_a_total_is_no_sample() =>
        Assert.Equal(
            [float.NaN, .. Logs.Frames(One)[1..]],
            Read(
                $"Waktu,a\n{Logs.Lines(row => $"09:00:{row / 100.0:00.00},{(row == 0 ? "" : One[row])}")}Total,9\n"
            ).Emg
        );

    [Theory]
    [InlineData("NULL")]
    [InlineData("None")]
    [InlineData("NA")]
    [InlineData("#N/A")]
    public void A_word_for_a_missing_value_is_a_lost_sample_in_any_row(string word)
    {
        static bool IsLost(int row) => row is 0 or 7 or 400;
        Samples read = Read("a,b\n" + Logs.Lines(row => IsLost(row) ? $"{word},{word}" : $"{One[row]},{Two[row]}"));
        Assert.Equal(["a", "b"], read.Info.Channels);
        Assert.Equal(Logs.Frames(One, Two).Select((value, at) => IsLost(at / 2) ? float.NaN : value), read.Emg);
    }

    [Theory]
    [InlineData("{\n \"data\": [\n  1.5,\n  NaN,\n  2\n ]\n}")]
    [InlineData("\uFEFF[[1, 2], [3, 4]]")]
    [InlineData("{\"emg\": 1}\n{\"emg\": 2}\n")]
    public void JSON_is_refused_by_name(string text) =>
        Assert.Matches("is JSON, which is not read; .*CSV", Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_table_under_a_line_of_JSON_is_read() =>
        Assert.Equal(Logs.Frames(One, Two), Read("{\"device\": \"band\"}\n" + Logs.Table(One, Two)).Emg);

    [Theory]
    [InlineData("", "200", 2)]
    [InlineData("200", "", 3)]
    public void A_list_names_the_row_that_lacks_its_rate(string first, string second, int line)
    {
        _scratch.Write("t.csv", Logs.Table(One, Two));
        Assert.Contains(
            $"line {line}: its rate_hz is empty",
            Assert
                .Throws<InputException>(() =>
                    Read($"file,label,rate_hz\nt.csv,rest,{first}\nt.csv,hand_close,{second}\n")
                )
                .Message
        );
    }

    private static string Case(string name) => Repository.Data($"misread/{name}");

    private Samples Read(string text, double? rateHz = null) =>
        Samples.Read(_scratch.Write("a.txt", text), new() { RateHz = rateHz });
}
