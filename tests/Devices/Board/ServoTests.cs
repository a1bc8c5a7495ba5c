using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Board;

/// <summary>The whole program, through the library's real <c>PwmChannel</c>.</summary>
public sealed class ServoTests : IDisposable
{
    private const string Config = """
        {"output": "pwm", "pwm": {"servos": {
            "hand": {"channel": 0, "min_pulse_us": 1100, "max_pulse_us": 1900},
            "forearm": {"channel": 1}}}}
        """;

    private readonly EmulatedBoard _board = new();

    public void Dispose() => _board.Dispose();

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_servo_follows_its_joint_holds_when_data_ends_and_is_released_by_a_signal(string signal)
    {
        _board.AddChip(0);
        using Child run = _board.Play(Config, ("rest", 1.5), ("hand_close", 2));
        run.WaitFor("holding: the sensor");
        Assert.Equal((20_000_000, 1), (_board.Read(0, 0, "period"), _board.Read(0, 0, "enable")));
        Assert.InRange(_board.Read(0, 0, "duty_cycle") ?? 0, 1_899_000, 1_900_001);

        // The forearm never moved, so its servo never got a pulse.
        Assert.Equal(0, _board.Read(0, 1, "enable"));

        run.Signal(signal);
        Assert.Contains("stopped", run.Finish().Succeeded().Output);
        Assert.Equal(0, _board.Read(0, 0, "enable"));
        _board.AssertLeftLow(0.02);
    }

    [SkippableFact]
    public void On_a_Pi_5_it_passes_over_the_fan_and_takes_up_a_pulse_that_a_killed_run_left()
    {
        _board.AddChip(0, "1f0009c000.pwm");
        _board.AddChip(2, "1f00098000.pwm");
        _board.Set(2, 0, period: 20_000_000, dutyCycle: 1_800_000, enable: 1);
        using Child run = _board.Play(Config, ("rest", 1.5));
        run.WaitFor("holding: the sensor");

        Assert.Contains("hand 0.88", run.Output);
        Assert.InRange(_board.Read(2, 0, "duty_cycle") ?? 0, 1_799_000, 1_801_000);
        Assert.Equal(
            (1, 20_000_000, 0),
            (_board.Read(2, 0, "enable"), _board.Read(2, 1, "period"), _board.Read(0, 0, "period"))
        );
    }

    [SkippableTheory]
    [InlineData(0, "dtoverlay=pwm-2chan")]
    [InlineData(1, "has no channel 1")]
    public void Missing_hardware_is_named_with_its_remedy(int channels, string message)
    {
        if (channels > 0)
        {
            _board.AddChip(0, channels: channels);
        }

        using Child run = _board.Play(Config, ("rest", 1));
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
                _board.Files["p1.profile"]
            )
            .Succeeded();
        string[][] trials = [.. File.ReadLines($"{person}/test.csv").Select(line => line.Split(','))];
        IEnumerable<string> Trial(string label) =>
            File.ReadLines($"{person}/{trials.First(trial => trial[1] == label)[0]}");
        File.WriteAllLines(
            _board.Files["emg.csv"],
            [.. Trial("rest").TakeLast(2000), .. Trial("hand_close").Take(3000)]
        );

        _board.AddChip(0);
        using Child run = _board.Start(
            "run",
            Config,
            "--profile",
            _board.Files["p1.profile"],
            "--source",
            $"file:{_board.Files["emg.csv"]}",
            "--seconds",
            "200"
        );
        run.WaitFor("holding: the sensor");
        Assert.DoesNotContain("falling back", run.Output);
        Assert.InRange(_board.Read(0, 0, "duty_cycle") ?? 0, 1_700_000, 1_900_001);
        Assert.Equal(1, _board.Read(0, 0, "enable"));
    }

    [SkippableFact]
    public void Safe_off_ends_the_pulses_of_a_killed_service_and_the_next_starts_from_there()
    {
        _board.AddChip(0);
        using (Child killed = _board.Play(Config, ("rest", 1.5), ("hand_close", 2)))
        {
            killed.WaitFor("holding: the sensor");
            killed.Signal("KILL");
        }

        Assert.Equal(1, _board.Read(0, 0, "enable"));
        _board.Run("safe-off", Config).Succeeded();
        Assert.Equal(0, _board.Read(0, 0, "enable"));
        _board.AssertLeftLow(0.02);

        using Child next = _board.Play(Config, ("rest", 1));
        next.WaitFor("holding: the sensor");
        Assert.Contains("hand 1.00", next.Output);
        Assert.Equal(0, _board.Read(0, 0, "enable"));
    }

    [SkippableFact]
    public void A_failed_write_holds_the_limb_without_ending_the_pulses()
    {
        _board.AddChip(0);
        using Child run = _board.Start("run", Config, "--source", "sim");
        Eventually.Holds(() => _board.Read(0, 0, "enable") == 1);
        string failing = _board.Files.Write("class/pwm/failing", "");
        run.WaitFor("holding: the output failed");
        int heldAt = run.Output.Length;

        File.Delete(failing);
        Eventually.Holds(() => run.Output[heldAt..].Contains("state   active"));
        Assert.DoesNotContain(_board.Log().SkipWhile(write => write is not (_, "pwm0/enable", 1)), write =>
            write is (_, "pwm0/enable", 0)
        );
    }

    [SkippableFact]
    public void The_first_pulse_is_within_the_joints_travel()
    {
        _board.AddChip(0);
        string narrowed = Config.Replace(
            "\"output\"",
            """ "tuning": {"joints": {"hand": {"min_position": 0.75}}}, "output" """
        );
        using Child run = _board.Play(narrowed, ("rest", 1.5), ("hand_close", 1));
        run.WaitFor("holding: the sensor");
        Assert.InRange(
            _board.Log().Where(write => write is (_, "pwm0/duty_cycle", > 0)).Min(write => write.Value),
            1_699_000,
            1_701_000
        );
    }

    [SkippableFact]
    public void A_second_controller_is_refused_and_leaves_the_first_its_servo()
    {
        _board.AddChip(0);
        using Child first = _board.Play(Config, ("rest", 1.5), ("hand_close", 1));
        first.WaitFor("holding: the sensor");
        using Child second = _board.Start("run", Config, "--source", "sim");
        second.Finish().RefusedWith("another controller is driving it");
        Assert.Equal(1, _board.Read(0, 0, "enable"));
    }

    [SkippableFact]
    public void A_forgotten_source_does_not_let_the_simulator_move_the_limb()
    {
        _board.Run("run", Config).RefusedWith("no source is named");
        Assert.Matches("PROBLEM +source +no source is named", _board.Run("doctor", Config).Output);
    }

    [SkippableFact]
    public void Doctor_says_which_channel_of_a_Pi_5_reaches_no_pin()
    {
        _board.AddChip(0, "1f00098000.pwm", channels: 4);
        _board.AddPinctrl("12: a0    pd | lo // GPIO12 = PWM0_CHAN0\n18: no    pd | -- // GPIO18 = none");
        string found = _board
            .Run(
                "doctor",
                """{"source": "sim", "output": "pwm", "pwm": {"servos": {"hand": {"channel": 0}, "wrist": {"channel": 2}}}}"""
            )
            .Output;
        Assert.Contains("hand: servo on PWM channel 0 is ready", found);
        Assert.Matches("PROBLEM .*wrist: PWM channel 2 reaches no pin; .*pinctrl set 18 a3", found);
    }

    [SkippableFact]
    public void Doctor_names_the_missing_overlay_and_writes_nothing()
    {
        Outcome bare = _board.Run("doctor", Config);
        Assert.Equal(1, bare.ExitCode);
        Assert.Matches("PROBLEM +pwm +hand: .*dtoverlay=pwm-2chan", bare.Output);

        _board.AddChip(0);
        Assert.Contains(
            "hand: servo on PWM channel 0 is ready",
            _board.Run("doctor", Config, "--source", "sim").Succeeded().Output
        );
        Assert.Empty(_board.Log());
    }
}
