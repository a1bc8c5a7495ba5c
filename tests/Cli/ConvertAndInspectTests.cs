using System.Text.Json.Nodes;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

public sealed class ConvertAndInspectTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1000, 1500)]
    [InlineData(1259.259, 1511)]
    public void MNE_reads_our_BDF_with_its_values_cues_and_gaps_and_so_do_we(double rateHz, int frames)
    {
        string Row(int at) =>
            $"{Math.Sin(at):0.#####},{(at is >= 300 and < 310 ? "nan" : $"{(at % 97) - 40}")},{(at < 500 ? "rest" : at < 1000 ? "=größer" : "")}\n";
        string csv = _scratch.Write(
            "in.csv",
            $"Flexor (mV),Extensor (mV),label\n{string.Concat(Enumerable.Range(0, frames).Select(Row))}"
        );
        Child.Prosthetic("convert", csv, "--rate", $"{rateHz}", "--out", _scratch["out.bdf"]).Succeeded();

        double[] found = Child.SciPy(
            $"""
            import mne
            raw = mne.io.read_raw_bdf('{_scratch["out.bdf"]}', verbose='ERROR')
            given = np.genfromtxt('{csv}', delimiter=',', skip_header=1, usecols=(0, 1), encoding='utf-8')
            assert raw.ch_names == ['Flexor', 'Extensor'] and list(raw.annotations.description[:3]) == ['rest', 'BAD_gap 2', '=größer'], raw.annotations.description
            rate = raw.info['sfreq']
            print(rate, np.nanmax(abs(1e3 * raw.get_data().T[:len(given)] - given)), *rate * raw.annotations.onset[:3], *rate * raw.annotations.duration[:3])
            """
        );
        Assert.Equal(rateHz, found[0], 0.002);
        Assert.InRange(found[1], 0, 1e-6);
        Assert.Equal([0, 300, 500, 500, 10, 500], found[2..].Select(value => Math.Round(value, 2)));

        Child.Prosthetic("convert", _scratch["out.bdf"], _scratch["back.csv"]).Succeeded();
        (Samples given, Samples back) = (Samples.Read(csv), Samples.Read(_scratch["back.csv"]));
        Assert.Equal(given.Emg, back.Emg);
        Assert.Equal(given.Cues.Select(cue => cue?.Label), back.Cues.Select(cue => cue?.Label));
        Assert.Equal((given.Info.Unit, rateHz), (back.Info.Unit, Math.Round(back.Info.RateHz!.Value, 3)));
        Assert.DoesNotContain(",=", File.ReadAllText(_scratch["back.csv"]));
        Assert.Equal("600\n600\n", Child.Run("stat", "-c", "%a", _scratch["out.bdf"], _scratch["back.csv"]).Output);
        Child.Prosthetic("convert", csv, _scratch["back.csv"]).RefusedWith("exists already");
    }

    [Fact]
    public void A_profile_made_in_millivolts_decides_alike_on_a_recording_in_volts_even_through_a_pipe()
    {
        ProfileFile.Save(Wearers.Covariance, _scratch["p.profile"]);
        string millivolts = _scratch.WriteRecording("mv.csv", Wearers.Perform(("rest", 0.5), ("hand_open", 1)), 8);
        Child
            .Prosthetic(
                "convert",
                millivolts,
                "--rate",
                "1000",
                "--unit",
                "mV",
                "--to-unit",
                "V",
                "--out",
                _scratch["v.bdf"]
            )
            .Succeeded();
        Assert.InRange(Samples.Read(_scratch["v.bdf"]).Emg.Max(), 1e-4, 1e-2);

        IEnumerable<(string, string)> Decisions(string path) =>
            Child
                .Run(
                    "sh",
                    "-c",
                    "cat \"$1\" | \"$0\" replay /dev/stdin --profile \"$2\"",
                    Child.Executable,
                    path,
                    _scratch["p.profile"]
                )
                .Succeeded()
                .Rows()
                .Select(row => (row["motion"], row["velocity:hand"][..Math.Min(4, row["velocity:hand"].Length)]));
        Assert.Equal(Decisions(millivolts), Decisions(_scratch["v.bdf"]));
        Assert.Contains(Decisions(_scratch["v.bdf"]), decision => decision.Item1 == "hand_open");
    }

    [Fact]
    public void A_trial_list_survives_being_one_BDF_file()
    {
        string list = TrialListWriter.Write(
            Wearers.Trials with
            {
                Trials = [.. Wearers.Trials.Trials.Take(9)],
            },
            _scratch["list"]
        );
        Child.Prosthetic("convert", list, _scratch["all.bdf"]).Succeeded();
        Assert.Equal(
            ["rest", "hand_close"],
            TrialList.Read(_scratch["all.bdf"], new() { Repetitions = "2" }).Trials.Select(trial => trial.Label)
        );
    }

    [Fact]
    public void Inspect_names_each_fault_and_draws_a_page_in_which_names_stay_text()
    {
        var wearer = new SimulatedWearer(Wearers.Layout);
        ElectrodeFault[] faults =
        [
            ElectrodeFault.FlatLine,
            ElectrodeFault.Saturation,
            ElectrodeFault.MainsHum,
            ElectrodeFault.LostSamples,
        ];
        Array.ForEach([0, 1, 2, 3], channel => wearer.Break(channel, faults[channel]));
        string path = _scratch.Write(
            "r.csv",
            $"<b>,b,c,d,e,f,g,h,label\n{string.Concat(wearer.Perform("hand_close", 2).Chunk(8).Select(frame => $"{string.Join(',', frame)},<script>\n"))}"
        );

        JsonNode found = JsonNode.Parse(
            Child
                .Prosthetic("inspect", path, "--rate", "1000", "--json", "--report", _scratch["r.html"])
                .Succeeded()
                .Output
        )!;
        Assert.Equal(
            ["flat", "clip", "main", "ever", "ok", "ok", "ok", "ok"],
            found["health"]!.AsArray().Select(each => string.Concat(((string)each!["health"]!).Take(4)))
        );
        Assert.Equal("<script>", (string?)found["labels"]![0]);
        string page = File.ReadAllText(_scratch["r.html"]);
        Assert.Equal((9, false, false), (page.Split("<svg").Length, page.Contains("<script"), page.Contains("<b>")));
        Assert.Contains("mains hum at 50 Hz", Child.Prosthetic("inspect", path, "--rate", "1000").Succeeded().Output);
    }
}
