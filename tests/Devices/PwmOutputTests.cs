using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices;

/// <summary>The whole program, through the library's real <c>PwmChannel</c>.</summary>
public sealed class PwmOutputTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly FakeSysfs _sysfs;

    public PwmOutputTests() => _sysfs = new FakeSysfs(_scratch);

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_servo_follows_its_joint_holds_when_data_ends_and_is_released_by_a_signal(string signal)
    {
        _sysfs.AddChip(0);
        using Child run = Run(("rest", 1.5), ("hand_close", 2));
        run.WaitFor("holding: the sensor");
        Assert.Equal((20_000_000, 1), (_sysfs.Read(0, 0, "period"), _sysfs.Read(0, 0, "enable")));
        Assert.InRange(_sysfs.Read(0, 0, "duty_cycle") ?? 0, 1_899_000, 1_900_001);

        // The forearm never moved, so its servo never got a pulse.
        Assert.Equal(0, _sysfs.Read(0, 1, "enable"));

        run.Signal(signal);
        Assert.Contains("stopped", run.Finish().Succeeded().Output);
        Assert.Equal(0, _sysfs.Read(0, 0, "enable"));
    }

    [SkippableFact]
    public void On_a_Pi_5_it_passes_over_the_fan_and_takes_up_a_pulse_that_a_killed_run_left()
    {
        _sysfs.AddChip(0, "1f0009c000.pwm");
        _sysfs.AddChip(2, "1f00098000.pwm");
        _sysfs.Set(2, 0, period: 20_000_000, dutyCycle: 1_800_000, enable: 1);
        using Child run = Run(("rest", 1.5));
        run.WaitFor("holding: the sensor");

        Assert.Contains("hand 0.88", run.Output);
        Assert.InRange(_sysfs.Read(2, 0, "duty_cycle") ?? 0, 1_799_000, 1_801_000);
        Assert.Equal(
            (1, 20_000_000, 0),
            (_sysfs.Read(2, 0, "enable"), _sysfs.Read(2, 1, "period"), _sysfs.Read(0, 0, "period"))
        );
    }

    [SkippableTheory]
    [InlineData(0, "dtoverlay=pwm-2chan")]
    [InlineData(1, "has no channel 1")]
    public void Missing_hardware_is_named_with_its_remedy(int channels, string message)
    {
        if (channels > 0)
        {
            _sysfs.AddChip(0, channels: channels);
        }

        using Child run = Run(("rest", 1));
        run.Finish().RefusedWith(message);
    }

    [SkippableFact]
    public void A_real_recording_moves_a_servo_through_a_network_fitted_on_that_person()
    {
        string person = Repository.Data("3dc/p1");
        Child
            .Prosthetic(
                "fit",
                $"{person}/train.csv",
                "--decoder",
                "cnn-rnn",
                "--batches",
                "300",
                "--out",
                _scratch["p1.profile"]
            )
            .Succeeded();
        string[][] trials = [.. File.ReadLines($"{person}/test.csv").Select(line => line.Split(','))];
        IEnumerable<string> Trial(string label) =>
            File.ReadLines($"{person}/{trials.First(trial => trial[1] == label)[0]}");
        File.WriteAllLines(_scratch["emg.csv"], [.. Trial("rest").TakeLast(2000), .. Trial("hand_close").Take(3000)]);

        _sysfs.AddChip(0);
        using Child run = Start("--profile", _scratch["p1.profile"]);
        run.WaitFor("holding: the sensor");
        Assert.DoesNotContain("falling back", run.Output);
        Assert.InRange(_sysfs.Read(0, 0, "duty_cycle") ?? 0, 1_700_000, 1_900_001);
        Assert.Equal(1, _sysfs.Read(0, 0, "enable"));
    }

    private Child Run(params (string Label, double Seconds)[] script)
    {
        _scratch.WriteRecording("emg.csv", Wearers.Perform(script), 8);
        return Start();
    }

    private Child Start(params string[] options)
    {
        string config = _scratch.Write(
            "config.jsonc",
            """
            {"output": "pwm", "pwm": {"servos": {"hand": {"channel": 0, "min_pulse_us": 1100, "max_pulse_us": 1900}, "forearm": {"channel": 1}}}}
            """
        );
        return _sysfs.Start([
            "run",
            "--config",
            config,
            "--source",
            $"file:{_scratch["emg.csv"]}",
            "--seconds",
            "100",
            .. options,
        ]);
    }
}
