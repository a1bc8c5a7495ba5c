using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

public sealed class ColumnContentTests : IDisposable
{
    private static readonly double[] A = Logs.Emg(1);
    private static readonly double[] B = Logs.Emg(2);
    private static readonly double[] Dead = Logs.Column(_ => 0);
    private static readonly double[] Counter = Logs.Column(at => (200 + at) % 256);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("counter", "counts upwards")]
    [InlineData("counter of packets", "counts upwards")]
    [InlineData("place in a packet", "counts upwards")]
    [InlineData("time of each packet", "Unix times")]
    [InlineData("button", "changes in steps")]
    [InlineData("slow sensor", "changes in steps")]
    [InlineData("trigger", "only pulses")]
    [InlineData("noisy pin", "only 0 and 1")]
    [InlineData("position", "moves smoothly")]
    [InlineData("label", "looks like a label")]
    public void What_does_not_look_like_EMG_is_passed_over_in_any_place_and_the_reason_is_given(
        string kind,
        string reason
    )
    {
        var random = new Random(3);
        double[] other = Logs.Column(at =>
            kind switch
            {
                "counter" => Counter[at],
                "counter of packets" => at / 4 % 64,
                "place in a packet" => at % 4,
                "time of each packet" => 1_700_000_000_000 + (at / 8 * 16),
                "button" => at / 30 % 2 * 3.3,
                "slow sensor" => Math.Sin(at / 4 * 12.9),
                "trigger" => at % 150 == 40 ? 5 : 0,
                "noisy pin" => random.Next(2),
                "position" => Math.Round(120 * Math.Sin(at / 90.0), 3),
                _ => at / 200 * 3 % 4,
            }
        );
        foreach (
            double[][] columns in (double[][][])
                [
                    [other, A, B],
                    [A, other, B],
                    [A, B, other],
                ]
        )
        {
            foreach (string header in (string[])["", "c1,c2,c3\n"])
            {
                Samples read = Read(header + Logs.Table(columns));
                Assert.Equal(Logs.Frames(A, B), read.Emg);
                Assert.Contains(read.Notes, note =>
                    note.Contains(header.Length > 0 && kind == "label" ? "changes in steps" : reason)
                );
            }
        }
    }

    [Theory]
    [InlineData("dead")]
    [InlineData("stuck high")]
    [InlineData("clipped by hum")]
    [InlineData("dies")]
    [InlineData("drifts")]
    [InlineData("faint")]
    public void A_faulty_electrode_is_still_an_electrode(string fault)
    {
        double[] own = Logs.Emg(3);
        double[] faulty = Logs.Column(at =>
            fault switch
            {
                "dead" => 0,
                "stuck high" => 1023,
                "clipped by hum" => at / 20 % 2 * 1023,
                "dies" => at < 50 ? own[at] : 0,
                "drifts" => own[at] + (30 * at),
                _ => Math.Round(own[at] / 30),
            }
        );
        foreach (
            double[][] columns in (double[][][])
                [
                    [A, faulty, B],
                    [A, B, faulty],
                    [faulty, A, B],
                ]
        )
        {
            Assert.Equal(Logs.Frames(columns), Read(Logs.Table(columns)).Emg);
            Assert.Equal(Logs.Frames(columns), Read($"n,ch1,ch2,ch3\n{Logs.Table([Counter, .. columns])}").Emg);
        }
    }

    [Fact]
    public void A_column_that_never_changes_goes_by_its_company_and_in_doubt_the_user_must_choose()
    {
        Assert.Equal(Logs.Frames(A, B), Read($"segment,ch1,ch2\n{Logs.Table(Dead, A, B)}").Emg);
        Assert.Equal(Logs.Frames(A, B), Read(Logs.Table(A, B, Counter, Dead)).Emg);
        Assert.Equal(Logs.Frames(A, Dead), Read($"flexor,extensor\n{Logs.Table(A, Dead)}").Emg);

        string path = _scratch.Write("r.csv", Logs.Table(Counter, Dead, Dead, A, B));
        Assert.Matches("in doubt.*column 2, column 3.*--channels.* 4,5", Samples.Refusal(path));
        Assert.Equal(Logs.Frames(A, B), Samples.Read(path, new() { Channels = "4,5" }).Emg);
    }

    [Fact]
    public void A_label_that_first_changes_far_into_the_file_is_still_found()
    {
        const int Rows = 30_000;
        Samples read = Read(Logs.Table(Logs.Emg(1, rows: Rows), Logs.Column(at => at > 25_000 ? 4 : 0, Rows)));
        Assert.Equal((1, "0", "4"), (read.Info.Channels.Count, read.Cues[0]!.Label, read.Cues[^1]!.Label));
    }

    [Fact]
    public void Names_and_gravity_give_away_what_is_as_lively_as_EMG()
    {
        double[] Axis(int seed, double g) => [.. Logs.Emg(seed, 0).Select(noise => g + (noise / 2000))];
        Assert.Equal(Logs.Frames(A), Read($"Myoware,X-axis,knee (deg),hostTime\n{Logs.Table(A, B, B, B)}").Emg);
        Assert.Equal(Logs.Frames(A, B), Read($"temporalis,index_flexor\n{Logs.Table(A, B)}").Emg);
        Assert.Equal(Logs.Frames(A, B), Read(Logs.Table(A, B, Axis(4, 0.1), Axis(5, -0.6), Axis(6, 0.8))).Emg);
        Assert.Contains(
            "has no EMG",
            Samples.Refusal(_scratch.Write("r.csv", $"DIG DTRIG,n\n{Logs.Table(A, Counter)}"))
        );
    }

    [Fact]
    public void Channel_numbers_keep_their_released_meaning_unless_that_would_take_a_counter()
    {
        string path = _scratch.Write("r.csv", Logs.Table(Counter, A, B));
        Assert.Equal(Logs.Frames(A, B), Samples.Read(path, new() { Channels = "2-3" }).Emg);
        Samples counted = Samples.Read(path, new() { Channels = "1-2" });
        Assert.Equal(Logs.Frames(A, B), counted.Emg);
        Assert.Contains(counted.Notes, note => note.Contains("--channels gives column 2, column 3"));
        Assert.Equal(Logs.Frames(Counter, A, B), Samples.Read(path, new() { Channels = "1-3" }).Emg);
    }

    [Fact]
    public void The_user_names_the_label_column_and_says_which_label_is_rest()
    {
        string path = _scratch.Write(
            "r.csv",
            "a,phase,b\n" + Logs.Lines(at => $"{A[at]},{(at < 300 ? "0.0" : "grip")},{B[at]}")
        );
        foreach (string column in (string[])["Phase", "2"])
        {
            Assert.Equal(
                ["rest", "grip"],
                Samples
                    .Read(path, new() { LabelColumn = column, RestLabel = "0" })
                    .Cues.Select(cue => cue!.Label)
                    .Distinct()
            );
        }

        Assert.Contains("has no column 'x'", Samples.Refusal(path, new() { LabelColumn = "x" }));
        Child
            .Prosthetic("inspect", path, "--rate", "500", "--label-column", "phase", "--rest", "idle")
            .RefusedWith("give --rest one of '0.0, grip'");
    }

    [SkippableFact]
    public void No_electrode_of_the_public_sets_is_passed_over_even_without_its_name()
    {
        // Short pieces of the sittings are the hardest, since an envelope at rest hardly changes.
        Child.SciPy(
            $"""
            import glob
            for number, path in enumerate(sorted(glob.glob('{Repository.Data(
                "socket"
            )}/*/*.npz')) + sorted(glob.glob('{Repository.Data("armband")}/*/*1.npz'))[::5]):
                emg = np.load(path)['emg']
                for piece, start in enumerate(range(0, len(emg) - 1500, len(emg) // 40)):
                    np.savetxt('{_scratch.Folder}/%d-%d.csv' % (number, piece), emg[start:start + 1500], '%d', ',')
            """
        );
        string[] trials =
        [
            .. Directory
                .GetFiles(Repository.Data(""), "*.csv", SearchOption.AllDirectories)
                .Where(path => path.Contains("/trials/")),
        ];
        List<string> notes = [];
        foreach (string path in trials.Concat(Directory.GetFiles(_scratch.Folder)))
        {
            new RecordingReader(path, new() { Note = notes.Add }).Dispose();
        }

        Assert.NotEmpty(trials);
        Assert.Equal("", string.Join('\n', notes.Where(note => !note.Contains("taken for a dead electrode"))));
    }

    private Samples Read(string text) => Samples.Read(_scratch.Write("r.csv", text));
}
