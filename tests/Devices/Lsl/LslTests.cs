using System.Text.Json.Nodes;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Tests.Support;
using Xunit.Abstractions;

namespace ProstheticController.Tests.Devices.Lsl;

/// <summary>The real library broadcasts, so each of these runs where there is no network but loopback.</summary>
public sealed class LslTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public void A_real_recording_played_through_liblsl_gives_the_decisions_of_replay_on_the_port_and_the_outlets()
    {
        string[] inside = WithLibrary();
        Profile profile = Fitter.Fit(TrialList.Read(Repository.Data("3dc/p1/train.csv")), new FitOptions());
        ProfileFile.Save(profile, _scratch["p.profile"]);
        Trial[] trials =
        [
            .. TrialList.Read(Repository.Data("3dc/p1/test.csv")).Trials.DistinctBy(trial => trial.Label).Take(4),
        ];
        int channels = profile.Layout.Channels;
        string file = _scratch.WriteRecording(
            "emg.csv",
            [.. trials.SelectMany(trial => trial.Frames.Skip(1000 * channels).Take(1500 * channels))],
            channels
        );
        string config = _scratch.Write(
            "limb.jsonc",
            """{"profile": "p.profile", "source": "lsl://Test%20amplifier", "lsl": {"outlet": "Limb"}, "tuning": {"adaptation": false}}"""
        );

        JsonNode seen = JsonNode.Parse(
            Child
                .Run([
                    .. inside,
                    "/usr/bin/python3",
                    Repository.File("tests/Devices/Lsl/amplifier.py"),
                    file,
                    "1000",
                    _scratch["state"],
                    .. (string[])
                        [
                            Child.Executable,
                            "run",
                            "--config",
                            config,
                            "--state",
                            _scratch["state"],
                            "--listen",
                            "127.0.0.1:0",
                        ],
                ])
                .Succeeded()
                .Output
        )!;
        var replayed = Child
            .Prosthetic("replay", file, "--profile", _scratch["p.profile"], "--config", config)
            .Succeeded()
            .Rows()
            .ToDictionary(row => row["time_s"]);

        // A busy machine may pass over a window or hold the limb, after which only the labels must agree.
        JsonNode[] lines = [.. seen["lines"]!.AsArray()!];
        Assert.InRange(lines.Length, 0.8 * replayed.Count, replayed.Count);
        Assert.All(lines, line =>
            Assert.Equal(
                (replayed[$"{line["time_s"]}"]["label"], replayed[$"{line["time_s"]}"]["confidence"]),
                ($"{line["label"]}", $"{line["confidence"]}")
            )
        );
        JsonNode[] undisturbed =
        [
            .. lines
                .Zip(replayed.Keys)
                .TakeWhile(pair => $"{pair.First["time_s"]}" == pair.Second && $"{pair.First["state"]}" != "holding")
                .Select(pair => pair.First)
                // A live limb first waits for half a second of rest.
                .SkipWhile(line => $"{line["state"]}" == "waiting"),
        ];
        output.WriteLine($"{undisturbed.Length} of {replayed.Count} decisions were undisturbed");
        Assert.All(undisturbed, line =>
            Assert.All(replayed[$"{line["time_s"]}"], cell => Assert.Equal(cell.Value, $"{line[cell.Key]}"))
        );
        Assert.InRange(lines.DistinctBy(line => $"{line["label"]}").Count(), trials.Length, int.MaxValue);

        Assert.Equal(lines.Length, seen["sent"]!.AsArray().Count);
        Assert.All(lines.Zip(seen["sent"]!.AsArray()), pair =>
        {
            (JsonNode line, JsonNode sent) = (pair.First, pair.Second!);
            Assert.Equal(
                $"{line["velocity:hand"]} {line["sample"]}",
                $"{sent["json"]!["velocity:hand"]} {sent["json"]!["sample"]}"
            );
            Assert.Equal($"{line["label"]}", profile.Labels[(int)(double)sent["numbers"]![2]! - 1]);
            Assert.InRange((double)sent["after_s"]! - (double)line["time_s"]!, -0.01, 30);
        });

        Assert.Equal("holding", $"{seen["gone"]!["state"]}");
        Assert.Contains("LSL stream 'Test amplifier'", $"{seen["gone"]!["sensor"]!["link"]}");
        Assert.True((bool)seen["back"]!["sensor"]!["connected"]!);
    }

    [SkippableFact]
    public void A_stream_that_is_not_there_is_named()
    {
        Outcome outcome = Child.Run([
            .. WithLibrary(),
            Child.Executable,
            "run",
            "--source",
            "lsl://Absent",
            "--state",
            _scratch["state"],
        ]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("no LSL stream 'Absent' is on the network", outcome.Errors);
    }

    [SkippableTheory]
    [InlineData("""{"source": "lsl://EMG"}""", "conda-forge liblsl")]
    [InlineData("""{"lsl": {"outlet": "Limb"}}""", "conda-forge liblsl")]
    [InlineData("""{"source": "lsl://it's"}""", "no apostrophe")]
    [InlineData("""{"source": "lsl://EMG?unit=counts"}""", "give V, mV or uV")]
    [InlineData("""{"lsl": {"outlet": ""}}""", "give one line")]
    public void Without_the_library_or_with_a_wrong_name_it_says_what_to_do(string config, string words)
    {
        Skip.If(
            Child.Run("sh", "-c", "PATH=$PATH:/sbin ldconfig -p | grep -q liblsl").ExitCode == 0,
            "liblsl is installed for everyone"
        );
        Child
            .Run([
                .. Namespaces.LoopbackOnly(),
                "env",
                "-u",
                "LD_LIBRARY_PATH",
                Child.Executable,
                "run",
                "--config",
                _scratch.Write("limb.jsonc", config),
                "--state",
                _scratch["state"],
            ])
            .RefusedWith(words);
    }

    private string[] WithLibrary()
    {
        string? folder = Environment.GetEnvironmentVariable("LIBLSL");
        Skip.If(folder is null, "LIBLSL does not name the folder that holds liblsl");

        // Without multicast, several streams of one machine are found only by asking it.
        string settings = _scratch.Write("lsl_api.cfg", "[lab]\nKnownPeers = {127.0.0.1}\n[log]\nlevel = -3\n");
        return [.. Namespaces.LoopbackOnly(), "env", $"LD_LIBRARY_PATH={folder}", $"LSLAPICFG={settings}"];
    }
}
