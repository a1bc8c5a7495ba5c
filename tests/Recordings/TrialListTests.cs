using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class TrialListTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public TrialListTests()
    {
        _scratch.Write("trials/two.csv", "1,2\n3,4\n");
        _scratch.Write("trials/three.csv", "1,2,3\n");
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Columns_labels_and_paths_are_read_as_people_write_them()
    {
        TrialList list = Read(
            " Label ;Rate_Hz;File\nHand Close;1259,259;trials\\two.csv\nWave;1259,259;trials/two.csv\nWAVE;1259,259;trials/two.csv\n"
        );
        Assert.Equal(new SensorLayout(2, 1259.259), list.Layout);
        Assert.Equal(["hand_close", "Wave", "Wave"], list.Trials.Select(trial => trial.Label));
        Assert.Equal([1, 2, 3, 4], list.Trials[0].Frames);
    }

    [Theory]
    [InlineData("", "lists no trials")]
    [InlineData("trials/gone.csv,rest,1000", "line 2: there is no recording")]
    [InlineData("trials/two.csv,,1000", "line 2: has no label")]
    [InlineData("trials/two.csv,rest,fast", "line 2: rate_hz is 'fast'")]
    [InlineData("trials/two.csv,rest,10", "200 to 4000 Hz")]
    [InlineData(
        "trials/two.csv,rest,1000\ntrials/three.csv,a,1000",
        "line 3: three.csv has 3 channels at 1000 Hz, but the first trial has 2"
    )]
    [InlineData(
        "trials/two.csv,rest,1000\ntrials/two.csv,a,500",
        "at 500 Hz, but the first trial has 2 channels at 1000 Hz"
    )]
    public void A_bad_row_is_named(string rows, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read($"file,label,rate_hz\n{rows}")).Message);

    [Theory]
    [InlineData("file,label\ntrials/two.csv,rest", "in a column named rate_hz")]
    [InlineData("label,rate_hz\nrest,1000", "needs one column named file")]
    [InlineData("1,2\n3,4", "is not a trial list")]
    public void A_bad_header_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void What_is_written_reads_back_and_is_never_overwritten()
    {
        var list = new TrialList(
            "made up",
            new SensorLayout(2, 1925.926),
            [new Trial("a, \"b\"", [0.1f, -2e-7f, float.NaN, 4])]
        );
        TrialList read = TrialList.Read(TrialListWriter.Write(list, _scratch["out"]));
        Assert.Equal((list.Layout, list.Trials[0].Label), (read.Layout, read.Trials[0].Label));
        Assert.Equal(list.Trials[0].Frames, read.Trials[0].Frames);
        Assert.Throws<InputException>(() => TrialListWriter.Write(list, _scratch["out"]));
    }

    [Theory]
    [InlineData("hand_close", "hand_close")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@a,\"b\"", "\"'@a,\"\"b\"\"\"")]
    public void A_label_stays_text_in_a_spreadsheet(string label, string cell) =>
        Assert.Equal(cell, CsvText.Cell(label));

    private TrialList Read(string text) => TrialList.Read(_scratch.Write("list.csv", text));

    [Fact]
    public void A_label_column_stands_in_for_a_list_and_each_rest_goes_with_its_motion()
    {
        string[] labels = ["REST", "Wave", "rest", "'=x", "rest", " wave ", "rest", "'=x", "rest"];
        string path = _scratch.Write(
            "r.csv",
            $"a;Label\n{string.Concat(labels.Select((label, at) => $"{at},5;{label}\n"))}"
        );
        TrialList second = TrialList.Read(path, new() { RateHz = 200, Repetitions = "2" });
        Assert.Equal(
            [("Wave", 5.5f), ("rest", 6.5f), ("=x", 7.5f), ("rest", 8.5f)],
            second.Trials.Select(trial => (trial.Label, trial.Frames[0]))
        );
        Assert.Contains(
            "no repetition 3; give --repetitions from 1 to 2",
            Assert
                .Throws<InputException>(() => TrialList.Read(path, new() { RateHz = 200, Repetitions = "2-3" }))
                .Message
        );
    }

    [Fact]
    public void A_LibEMG_folder_is_a_trial_list_with_its_own_numbers_and_names()
    {
        Array.ForEach(
            ["C_0_R_0_emg.csv", "C_1_R_0_emg.csv", "R_1_C_10.csv", "C_0_R_1_emg.csv", "C_0_R_1_imu.csv"],
            name => _scratch.Write($"s/{name}", $"{name.Length} 2\n3 4\n")
        );
        _scratch.Write(
            "s/collection_details.json",
            """{"class_map": {"0": "No_Motion", "1": "Hand_Close"}, "time": 1}"""
        );
        Assert.Equal(
            ["rest", "hand_close", "rest", "10"],
            TrialList.Read(_scratch["s"], new() { RateHz = 200 }).Trials.Select(trial => trial.Label)
        );
        Assert.Equal(
            [15, 12],
            TrialList
                .Read(_scratch["s"], new() { RateHz = 200, Repetitions = "1" })
                .Trials.Select(trial => trial.Frames[0])
        );
        Assert.Contains("--rate", Assert.Throws<InputException>(() => TrialList.Read(_scratch["s"])).Message);
    }

    [Fact]
    public void A_list_may_mix_formats_and_units_and_leave_the_rate_to_its_files()
    {
        _scratch.Write("a.csv", "time,a (V),b (V)\n0,0.001,0.002\n0.001,0.003,0.004\n");
        _scratch.Write("d.csv", Specimens.Discover);
        TrialList list = TrialList.Read(_scratch.Write("list.csv", "file,label\nd.csv,one\na.csv,two\n"));
        Assert.Equal((1000, Unit.Millivolt), (list.Layout.RateHz, list.Unit));
        Assert.Equal([1, 2, 3, 4], list.Trials[1].Frames.Select(sample => MathF.Round(sample, 5)));
    }

    [Fact]
    public void A_list_whose_files_order_their_channels_differently_is_refused_until_they_are_named()
    {
        _scratch.Write("a.csv", "flexor,extensor\n1,2\n");
        _scratch.Write("b.csv", "Extensor,flexor\n2,1\n");
        string list = _scratch.Write("list.csv", "file,label,rate_hz\na.csv,one,200\nb.csv,two,200\n");
        Assert.Contains("b.csv has its channels in another order", Samples.Refusal(list));
        Assert.Equal([1, 2, 1, 2], Samples.Read(list, new() { Channels = "flexor,extensor" }).Emg);
    }
}
