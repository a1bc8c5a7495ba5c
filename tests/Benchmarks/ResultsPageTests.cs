using System.Globalization;
using System.Text.Json.Nodes;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Benchmarks;

/// <summary>
/// The simulated wearer is decoded all but perfectly, and the test lists lie about some trials, so each figure on the
/// page follows from arithmetic.
/// </summary>
public sealed class ResultsPageTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly SimulatedWearer _wearer = new(new SensorLayout(Channels: 6, RateHz: 250));

    [Fact]
    public void The_page_gives_what_the_trials_imply_and_its_verdicts_follow_the_kept_figures()
    {
        WriteClasses();
        WriteWholeMotions();
        string stale = _scratch.Write("cache/stale.cell.json", "{}");

        Assert.Contains("3dc/PERSON/train.csv, so that set is left out", Remake("--afresh").Succeeded().Errors);
        Assert.False(File.Exists(stale));
        Assert.Contains("Left out, for want of recordings: `3dc`; `combined`;", Page());

        // Of five trials one is mislabelled, and one is of rest.
        double[] classes = Row("`covariance` | `gforce`");
        Assert.Equal([80, 20, 75], [classes[0], classes[2], classes[3]], Within(3));

        // The delay is from one step to a few.
        Assert.InRange(classes[1], 20, 200);

        // Of five trials one holds no motion and one holds two, so there are five events, and one is mislabelled.
        Assert.Equal([60, 20, 20, 80], Row("`composite`")[..4]);

        Keep("composite", accuracy: 80);
        Keep("composite-3d", accuracy: 90);
        Keep("composite-acc", accuracy: 89);
        Keep("dtw", accuracy: 95);
        Assert.DoesNotContain("measuring", Remake().Succeeded().Errors);
        Assert.Contains("fusion beats EMG alone **holds** here: 90.0 against 80.0 %", Page());
        Assert.Contains("fusion beats acceleration alone **is not confirmed** here", Page());
        Assert.Contains("`composite` beats DTW **does not hold** here", Page());
    }

    [Fact]
    public void R_squared_pools_the_dofs_and_passes_over_the_start_of_a_trial()
    {
        double[] found = Child.SciPy(
            $$"""
            import sys
            sys.dont_write_bytecode = True
            sys.path.insert(0, '{{Repository.File("benchmarks")}}')
            from splice import Step, score_regression
            from trial_lists import Recording, Trial
            targets = {'x': np.array([0, 0, 0, 4, 0]), 'y': np.array([0, 0, 0, 1, -1])}
            trial = Trial('', Recording(10, {}, {}), targets)
            estimates = [(9, 9), (9, 9), (9, 9), (3, 1), (0, 0)]
            steps = [Step({'intent:x': x, 'intent:y': y}, trial, at) for at, (x, y) in enumerate(estimates)]
            print(score_regression(steps)['r2'])
            """
        );

        // The last two samples have squared errors of 1 and 1, and squared deviations of 8 and 2.
        Assert.Equal(0.8, Assert.Single(found), 1e-9);
    }

    [Fact]
    public void A_folder_without_data_sets_is_refused_and_no_page_is_written()
    {
        Remake().RefusedWith(_scratch["data"], "holds no data set");
        Assert.False(File.Exists(_scratch["page.md"]));
    }

    public void Dispose() => _scratch.Dispose();

    private static Func<double, double, bool> Within(double points) => (one, other) => Math.Abs(one - other) <= points;

    /// <summary>A motion that is already under way, so that no part of the trial is the wearer's reaction time.</summary>
    private Trial Held(string motion)
    {
        float[] frames = _wearer.Perform(motion, seconds: 3);
        return new(motion, frames[(frames.Length / 3)..]);
    }

    private void WriteClasses()
    {
        Write("gforce/p1/train", _wearer.Calibrate(["rest", "hand_close", "hand_open", "pronation", "supination"], 3));
        Write(
            "gforce/p1/test",
            Held("rest"),
            Held("hand_close"),
            Held("hand_open"),
            Held("pronation"),
            Held("hand_open") with
            {
                Label = "supination",
            }
        );
    }

    private void WriteWholeMotions()
    {
        Trial Made(string motion) => _wearer.PerformWhole(motion);
        Trial[] twice = [Made("hand_close"), Made("hand_close")];
        Write("signs/p1/train", [.. Enumerable.Range(0, 6).Select(i => Made(i % 2 == 0 ? "hand_close" : "pronation"))]);
        Write(
            "signs/p1/test",
            Made("hand_close"),
            Made("pronation"),
            Made("pronation") with
            {
                Label = "hand_close",
            },
            Made("rest") with
            {
                Label = "pronation",
            },
            new Trial("hand_close", [.. twice.SelectMany(trial => trial.Frames)])
            {
                Acceleration = [.. twice.SelectMany(trial => trial.Acceleration)],
            }
        );
    }

    private void Write(string name, params Trial[] trials) =>
        Write(name, new TrialList("the simulated wearer", _wearer.Layout, trials));

    private void Write(string name, TrialList trials)
    {
        string[] lines = File.ReadAllLines(TrialListWriter.Write(trials, _scratch[$"data/{name}"]));
        File.WriteAllLines(
            _scratch[$"data/{name}.csv"],
            [lines[0], .. lines.Skip(1).Select(line => $"{Path.GetFileName(name)}/{line}")]
        );
    }

    private Outcome Remake(params string[] more) =>
        Child.Run([
            Repository.File("benchmarks/results"),
            _scratch["data"],
            "--quick",
            .. (string[])["--prosthetic", Child.Executable, "--images", _scratch["no-images"]],
            .. (string[])["--out", _scratch["page.md"], "--cache", _scratch["cache"]],
            .. more,
        ]);

    private void Keep(string decoder, double accuracy)
    {
        (string file, JsonNode cell) = Directory
            .GetFiles(_scratch["cache"])
            .Select(path => (path, cell: JsonNode.Parse(File.ReadAllText(path))!))
            .Single(kept => (string?)kept.cell["decoder"] == decoder);
        cell["figures"]!["accuracy"] = accuracy;
        File.WriteAllText(file, cell.ToJsonString());
    }

    private string Page() => File.ReadAllText(_scratch["page.md"]);

    /// <summary>The figures in the last row that starts with these cells.</summary>
    private double[] Row(string start) =>
        [
            .. Page()
                .Split('\n')
                .Last(line => line.StartsWith($"| {start} |", StringComparison.Ordinal))[(start.Length + 4)..]
                .Split('|', StringSplitOptions.RemoveEmptyEntries)
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
        ];
}
