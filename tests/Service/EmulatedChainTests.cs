using System.Text.Json.Nodes;
using ProstheticController.Clinic.Profiling;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Timings;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class EmulatedChainTests : IDisposable
{
    private readonly Scratch _scratch = new();

    /// <summary>Stands for the real limb's port.</summary>
    private readonly Pty _real = new(null);

    public void Dispose()
    {
        _real.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task Every_driver_is_timed_on_its_emulator_and_the_configured_port_is_never_touched()
    {
        // Each has options or wiring that an emulator in its usual state would not satisfy.
        string[] configs =
        [
            """{"source": "gforce://02:00:00:00:00:01?microvolts=12", "output": "rohand://PORT?node=7"}""",
            """{"source": "myo://02:00:00:00:00:01", "output": "abilityhand://PORT", "layout": "8@200"}""",
            """
                {"source": "serial://PORT?channels=10,2-8", "output": "dynamixel://PORT",
                 "dynamixel": {"servos": {"hand": {"id": 40, "min_count": 900, "max_count": 100}}}}
                """,
            """
                {"source": "trigno://127.0.0.1:1?sensors=9-16", "output": "bridge://PORT",
                 "bridge": {"servos": {"hand": {"channel": 5}}}, "tuning": {"joints": {"hand": {"direction": -1}}}}
                """,
            """
                {"source": "bridge://PORT", "output": "bridge://PORT", "layout": "4@1000",
                 "bridge": {"motors": {"wrist": {"channel": 1}}, "current": {"wrist": {"input": 4}}}}
                """,
        ];
        string settings = PortSettings();
        await Task.WhenAll(configs.Select(Load).Select(config => Task.Run(() => AssertIsTimedAsync(config))).ToArray());
        Assert.Equal((0, settings), (_real.Read(new byte[1], TimeSpan.Zero), PortSettings()));

        // Both signs do show a driver that has been there.
        using (IActuator limb = Catalogue.OpenOutput(Load(configs[0], 0)))
        {
            Assert.Throws<IOException>(() => limb.Connect(default));
        }

        Assert.Equal(1, _real.Read(new byte[1], TimeSpan.Zero));
        Assert.NotEqual(settings, PortSettings());
    }

    [Fact]
    public void The_wait_for_a_radios_bursts_is_counted_and_is_in_the_trace_with_the_limbs_reply()
    {
        JsonNode json = JsonNode.Parse(
            Child
                .Prosthetic([
                    "latency",
                    "--source",
                    "gforce://02:00:00:00:00:01",
                    "--output",
                    $"abilityhand://{_real.Path}",
                    .. "--radio-ms 45 --seconds 2 --onsets 2 --json --trace".Split(' '),
                    _scratch["t.json"],
                ])
                .Succeeded()
                .Output
        )!;
        Assert.Equal(
            (45, true, true),
            ((int)json["radio_ms"]!, (bool)json["sensor"]!["emulated"]!, (bool)json["limb"]!["emulated"]!)
        );

        // A sample waits for half an interval on average, besides its packet. A busy machine only adds to that.
        JsonNode[] events = [.. JsonNode.Parse(File.ReadAllText(_scratch["t.json"]))!["traceEvents"]!.AsArray()!];
        double[] Times(string phase, string name) =>
            [
                .. events
                    .Where(each => ((string?)each["ph"], (string?)each["name"]) == (phase, name))
                    .Select(each => (double)each["ts"]!),
            ];
        double[] arrivals = Times("e", "transport");
        Assert.InRange(
            arrivals.Zip(Times("b", "transport"), (end, start) => end - start).Average(),
            22_500,
            double.MaxValue
        );
        Assert.Equal(Times("X", "queue"), arrivals);
        Assert.Equal(arrivals.Length, (int)json["transport_us"]!["count"]!);
        Assert.NotEmpty(Times("e", "reply"));
        Assert.Equal((int)json["reply_us"]!["count"]!, Times("e", "reply").Length);
    }

    [Fact]
    public void What_has_no_emulator_is_named_with_its_stand_in()
    {
        string path = _scratch.Write(
            "pins.json",
            """{"output": "pwm", "pwm": {"servos": {"hand": {"channel": 0}}}, "gpio": {"enable_pin": 17}}"""
        );
        string[] latency = ["latency", "--config", path, "--seconds", "0.1", "--onsets", "0"];
        string text = Child.Prosthetic(latency).Succeeded().Output;
        Assert.Contains("pwm has no emulator, so the virtual hand stands in", text);
        Assert.Contains("no emulator: gpio", text);
        JsonNode json = JsonNode.Parse(Child.Prosthetic([.. latency, "--json"]).Succeeded().Output)!;
        Assert.Equal("""{"kind":"pwm","emulated":false,"stand_in":"virtual hand"}""", json["limb"]!.ToJsonString());
        Assert.Equal("""["gpio"]""", json["left_out"]!.ToJsonString());
    }

    [Theory]
    [InlineData("myo://02:00:00:00:00:01", "virtual", "use a profile fitted on this sensor")]
    [InlineData("trigno://127.0.0.1:1?sensors=1-3", "virtual", "has 3 channels")]
    [InlineData("sim", "rohand://PORT?node=999", "give 1 to 247 for node")]
    [InlineData("sim", "dynamixel://PORT", "has no servos")]
    [InlineData("sim", "rohnad://PORT", "there is no output")]
    public async Task A_chain_that_could_not_run_is_refused(string source, string output, string words)
    {
        var config = new Config { Source = source, Output = output.Replace("PORT", _real.Path) };
        InputException refusal = await Assert.ThrowsAsync<InputException>(() =>
            TimedRun.RunAsync(config, Wearers.Covariance, TimeSpan.Zero, RealTime.None, false, default)
        );
        Assert.Contains(words, refusal.Message);
    }

    [Fact]
    public void An_interval_is_refused_for_a_sensor_without_a_radio() =>
        Child.Prosthetic("latency", "--radio-ms", "15").RefusedWith("leave out --radio-ms");

    [Fact]
    public async Task Two_site_control_is_timed_too()
    {
        Profile profile = ProfileFile.Load(Repository.File("tests/Release/Fixtures/second/profiles/two-site.profile"));
        var config = new Config();
        OnsetStudy study = await OnsetStudy.RunAsync(
            TimedChain.Of(config).Plan,
            profile,
            config.TuningFor,
            0,
            RealTime.None,
            default
        );
        Assert.False(study.StandIn);
        Assert.InRange(study.SignalMs, 1, 400);
    }

    private static async Task AssertIsTimedAsync(Config config)
    {
        var chain = TimedChain.Of(config);
        Profile profile = config.Layout is null ? Wearers.Covariance : config.LoadProfile();
        Assert.True(chain is { Sensor.Emulated: true, Limb.Emulated: true });
        TimedRun run = await TimedRun.RunAsync(
            config,
            profile,
            TimeSpan.FromSeconds(0.1),
            RealTime.None,
            false,
            default
        );
        Assert.Contains(run.Waits, wait => wait.Kind == WaitKind.Transport && wait.Duration > TimeSpan.Zero);

        // When a busy machine starves an emulator, the gate rightly holds the limb, and that trial times nothing.
        OnsetStudy? study = null;
        for (int trial = 0; trial < 4 && study is not { DelaysMs.Length: > 0 }; trial++)
        {
            study = await OnsetStudy.RunAsync(chain.Plan, profile, config.TuningFor, 2, RealTime.None, default);
        }

        Assert.True(study!.DelaysMs.Length > 0, $"{config.Source} never moved {config.Output}");
        Assert.Equal(config.Layout is not null, study.StandIn);
        Assert.Contains(study.Waits, wait => wait.Kind == WaitKind.Reply && wait.Duration > TimeSpan.Zero);

        // The second of signal that some drivers withhold, to check its rate, is no wait of the samples that follow.
        Assert.InRange(
            run.Waits.Where(wait => wait.Kind == WaitKind.Transport).Min(wait => wait.Duration.TotalSeconds),
            0,
            0.9
        );
    }

    private Config Load(string json, int number) =>
        Config.Load(_scratch.Write($"{number}.json", json.Replace("PORT", _real.Path)));

    /// <summary>A driver sets the baud as it opens a port, even one that then only listens.</summary>
    private string PortSettings() => Child.Run("stty", "-F", _real.Path, "-g").Succeeded().Output;
}
