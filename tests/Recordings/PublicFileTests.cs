using System.Text.Json.Nodes;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

/// <summary>Files as other programs have saved them.</summary>
public class PublicFileTests
{
    [SkippableTheory]
    [InlineData("trigno-emgworks.csv", 2, 1259.259, "V", 2519, 0)]
    [InlineData("trigno-discover.csv", 2, 1259.2593, "mV", 17, 0)]
    [InlineData("biopatrec.mat", 4, 2000, null, 360_000, 11)]
    [InlineData("ninapro-db1.mat", 10, 100, null, 100_778, 13)]
    [InlineData("bids-wristbands.edf", 32, 2000, "uV", 1000, 0)]
    public void Inspect_finds_what_each_holds(
        string file,
        int channels,
        double rateHz,
        string? unit,
        int samples,
        int labels
    )
    {
        JsonNode found = JsonNode.Parse(
            Child.Prosthetic(["inspect", File(file), "--json", .. Rate(file)]).Succeeded().Output
        )!;
        Assert.Equal(
            (channels, rateHz, unit, samples, labels),
            (
                (int)found["channels"]!,
                (double)found["rate_hz"]!,
                (string?)found["unit"],
                (int)found["samples"]!,
                found["labels"]!.AsArray().Count
            )
        );
    }

    [SkippableFact]
    public void Each_awkward_file_reads_as_its_case_says()
    {
        JsonNode[] cases =
        [
            .. JsonNode
                .Parse(System.IO.File.ReadAllText(Repository.Data("faulty/cases.json")))!
                .AsArray()
                .OfType<JsonNode>(),
        ];
        Assert.All(cases, each =>
        {
            (string path, JsonNode right) = (Repository.Data($"faulty/{each["file"]}"), each["right"]!);
            if (right["samples"] is null)
            {
                Assert.Matches("has no EMG|is a WFDB header|annotations and no signals", Samples.Refusal(path));
                return;
            }

            // One case allows a heart's channel to be left out.
            Samples read = Samples.Read(path);
            int channels = (int)right["channels"]! - (read.Notes.Any(note => note.Contains("heart")) ? 1 : 0);
            Assert.Equal((channels, (int)right["samples"]!), (read.Info.Channels.Count, read.Rows.Length));
            Assert.Equal(
                (double)right["rate_hz"]!,
                read.Info.RateHz ?? (((string)each["command"]!).Contains("--rate") ? (double)right["rate_hz"]! : 0),
                3
            );
            Assert.Equal(((string?)right["unit"])?.Split(' ')[0], read.Info.Unit?.Symbol());
            Assert.All(right["first_values"]?.AsArray().Zip(read.Rows[0][..channels]) ?? [], pair =>
                Assert.Equal(1, pair.Second == 0 ? 1 + (double)pair.First! : (double)pair.First! / pair.Second, 4)
            );
            Assert.All(right["labels"]?.AsArray() ?? [], label =>
                Assert.Contains(read.Cues, cue => cue?.Label == (string?)label)
            );
        });
    }

    [SkippableFact]
    public void Their_values_are_SciPys_and_MNEs()
    {
        Samples
            .Read(File("bids-wristbands.edf"))
            .AssertEqualTo($"values = 1e6 * mne.io.read_raw_edf('{File("bids-wristbands.edf")}').get_data().T", 1e-7);
        Samples
            .Read(File("ninapro-db1.mat"))
            .AssertEqualTo(
                $"file = scipy.io.loadmat('{File("ninapro-db1.mat")}')\nvalues = np.hstack([file['emg'], file['glove']])"
            );
        Samples
            .Read(File("biopatrec.mat"))
            .AssertEqualTo(
                $"values = scipy.io.loadmat('{File("biopatrec.mat")}')['recSession']['tdata'][0, 0].transpose(2, 0, 1)"
            );

        // The accelerometers are 8.5 times slower, and so lie that much higher up in their columns.
        Samples
            .Read(File("trigno-emgworks.csv"))
            .AssertEqualTo(
                $"""
                table = np.genfromtxt('{File("trigno-emgworks.csv")}', delimiter=',', skip_header=18, encoding='latin1')
                values = np.hstack([table[:, [1, 15]], table[np.arange(len(table)) * 2 // 17][:, [3, 5, 7, 17, 19, 21]]])
                """
            );
    }

    [SkippableTheory]
    [InlineData("biopatrec.mat", "1,2", "3", 20, 80)]
    [InlineData("ninapro-db1.mat", "1,3,4,6,8-10", "2,5,7", 72, 70)]
    public void Fit_and_evaluate_run_straight_from_a_MAT_file_split_by_repetition(
        string file,
        string train,
        string test,
        int trials,
        double accuracy
    )
    {
        using var scratch = new Scratch();
        Child
            .Prosthetic(["fit", File(file), "--repetitions", train, "--out", scratch["p.profile"], .. Rate(file)])
            .Succeeded();
        JsonNode result = JsonNode.Parse(
            Child
                .Prosthetic([
                    "evaluate",
                    File(file),
                    "--repetitions",
                    test,
                    "--profile",
                    scratch["p.profile"],
                    "--json",
                    .. Rate(file),
                ])
                .Succeeded()
                .Output
        )!;
        Assert.Equal((trials, 0), ((int)result["trials"]!, (int)result["trials_used_in_training"]!));
        Assert.InRange((double)result["accuracy"]!, accuracy, 100);
    }

    [SkippableFact]
    public void NinaPro_without_its_rate_is_refused_with_the_option() =>
        Child.Prosthetic("inspect", File("ninapro-db1.mat")).RefusedWith("--rate");

    [SkippableFact]
    public void BioPatRec_is_cut_into_contractions_and_the_rests_after_them()
    {
        TrialList list = TrialList.Read(File("biopatrec.mat"), new() { Repetitions = "2", Channels = "4,1" });
        Assert.Equal(new SensorLayout(2, 2000), list.Layout);
        Assert.Equal(
            [("Open Hand", 3.0), ("rest", 2), ("Close Hand", 3)],
            list.Trials.Take(3).Select(trial => (trial.Label, trial.Frames.Length / 2 / 2000.0))
        );
    }

    private static string File(string name) => Repository.Data($"files/{name}");

    private static string[] Rate(string file) =>
        file.StartsWith("ninapro", StringComparison.Ordinal) ? ["--rate", "100"] : [];
}
