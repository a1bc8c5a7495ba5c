using System.Text.Json.Nodes;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public sealed class EvaluationTests : IDisposable
{
    private static readonly string[] Labels = ["rest", "a", "b"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Class_metrics_agree_with_scikit_learn()
    {
        ClassMetrics metrics = ClassMetrics.Of(
            [Decided("rest", "0001000200"), Decided("a", "1121101"), Decided("b", "2122")],
            Labels
        );
        double[] expected = Child.SciPy(
            """
            from sklearn import metrics
            truth, decided = list('0' * 10 + '1' * 7 + '2' * 4), list('0001000200' '1121101' '2122')
            print(100 * metrics.accuracy_score(truth, decided), *metrics.confusion_matrix(truth, decided).ravel())
            print(*100 * np.array(metrics.precision_recall_fscore_support(truth, decided, average='macro')[:3]))
            """
        );
        double[] actual =
        [
            metrics.Accuracy,
            .. metrics.Confusion.SelectMany(row => row),
            metrics.Mean.Precision!.Value,
            metrics.Mean.Recall!.Value,
            metrics.Mean.F1!.Value,
        ];
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_Motion_Test_times_the_first_and_tenth_right_decisions_from_the_first_movement()
    {
        MotionTest test = MotionTest.Of(
            [
                Decided("a", "000221111101111111"),
                Decided("a", "111111111"),
                Decided("b", $"1{new string('0', 45)}2222222222"),
                Decided("b", "0000"),
                Decided("rest", "11"),
            ],
            Labels
        );
        Assert.Equal(
            (25, 200, 1200),
            (test.CompletionRate, Math.Round(test.SelectionMs!.Value), Math.Round(test.CompletionMs!.Value))
        );
    }

    [Fact]
    public void Regression_errors_are_split_at_an_effort_of_0_4()
    {
        ReplayedTrial Held(float truth, float estimate)
        {
            DofValues values = default;
            values[0] = estimate;
            return new(
                new Trial("", new float[8000]) { Targets = [0, truth] },
                [new Decision { TimeS = 0.1 }, new Decision { TimeS = 1, Estimates = values }]
            );
        }

        var list = new TrialList("made up", Wearers.Layout, []) { Dofs = ["other", "x"] };
        DofScore score = RegressionMetrics.Of([Held(0.25f, 0.375f), Held(-0.75f, -0.5f)], list, ["x"]).Scores[0];
        Assert.Equal(new DofScore("x", 1 - (0.078125 / 0.5), 18.75, 12.5, 25), score);
    }

    [Fact]
    public void The_verb_gives_tables_JSON_and_a_page_in_which_labels_stay_text()
    {
        const string Label = "<script>alert(1)</script>";
        TrialList Trials(int seed)
        {
            TrialList list = new SimulatedWearer(Wearers.Layout, seed: seed).Calibrate(
                ["rest", "hand_open", "pronation"],
                2
            );
            return list with
            {
                Trials =
                [
                    .. list.Trials.Select(trial => trial.Label == "pronation" ? trial with { Label = Label } : trial),
                ],
            };
        }

        (string train, string test) = (
            TrialListWriter.Write(Trials(0), _scratch["train"]),
            TrialListWriter.Write(Trials(1), _scratch["test"])
        );
        Child.Prosthetic("fit", train, "--out", _scratch["p.profile"]).Succeeded();

        Outcome fresh = Child.Prosthetic("evaluate", test, "--profile", _scratch["p.profile"], "--json").Succeeded();
        Assert.InRange((double)JsonNode.Parse(fresh.Output)!["accuracy"]!, 95, 100);
        Assert.Equal("", fresh.Errors);

        Outcome seen = Child
            .Prosthetic("evaluate", train, "--profile", _scratch["p.profile"], "--report", _scratch["page.html"])
            .Succeeded();
        Assert.Contains("6 of the 6 trials were used in training", seen.Errors);
        Assert.Matches(@"hand_open +\d+\.\d +\d+\.\d +\d+\.\d\n", seen.Output);
        string page = File.ReadAllText(_scratch["page.html"]);
        Assert.All(["&lt;script&gt;", "used in training", "true classes down"], text => Assert.Contains(text, page));
        Assert.DoesNotMatch("<script|src=|href=", page);
    }

    [Fact]
    public void A_regressor_gets_R2_and_traces_and_needs_its_targets()
    {
        Profile profile = Fitter.Fit(
            Wearers.Trials,
            new FitOptions { Decoder = DecoderKind.Named("covariance-regression") }
        );
        TrialList trials = new SimulatedWearer(Wearers.Layout, seed: 5).Calibrate(Wearers.Labels, 1);
        var evaluation = Evaluation.Of(trials, profile);
        Assert.InRange((double)EvaluationJson.Of(evaluation)["r2"]!, 0.85, 1);
        Assert.Equal(8, EvaluationPage.Of(evaluation).Split("<polyline").Length - 1);
        Assert.Contains(
            "no target for 'wrist'",
            Assert.Throws<InputException>(() => Evaluation.Of(trials with { Dofs = [] }, profile)).Message
        );
    }

    /// <summary>A digit is the class of one decision, and they come 100 ms apart.</summary>
    private static ReplayedTrial Decided(string truth, string classes) =>
        new(
            new Trial(truth, []),
            [
                .. classes.Select(
                    (digit, at) =>
                        new Decision
                        {
                            TimeS = 1 + (0.1 * at),
                            Verdict = new(digit - '0', 1),
                            Motion = digit == '0' ? null : digit - '0',
                        }
                ),
            ]
        );
}
