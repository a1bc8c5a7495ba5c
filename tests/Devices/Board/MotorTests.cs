using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Board;

public sealed class MotorTests() : MotorTestsOn(isTrixie: false);

public sealed class MotorTestsOnTrixie() : MotorTestsOn(isTrixie: true);

public abstract class MotorTestsOn : IDisposable
{
    private const string Config = """
        {"source": "sim", "output": "pwm",
         "pwm": {"motors": {"hand": {
            "channel": 0, "forward_pin": 5, "reverse_pin": 6, "min_switch_pin": 20, "max_switch_pin": 21,
            "min_duty": 0.2, "max_duty": 0.8, "full_speed": 0.1, "dead_time_ms": 300}}},
         "gpio": {"enable_pin": 22, "enable_only_while_driving": true},
         "tuning": {"joints": {"hand": {"gain": 0.15}}}}
        """;

    private const string Duty = "pwm0/duty_cycle";

    private readonly EmulatedBoard _board;

    protected MotorTestsOn(bool isTrixie)
    {
        _board = new() { IsTrixie = isTrixie };
        _board.AddChip(0);
        _board.Drive(20, "0");
        _board.Drive(21, "0");
    }

    private bool IsTurning => _board.Read(0, 0, "enable") == 1 && _board.Read(0, 0, "duty_cycle") > 0;

    public void Dispose()
    {
        _board.Dispose();
        GC.SuppressFinalize(this);
    }

    [SkippableFact]
    public void It_starts_still_keeps_to_its_duty_rests_before_reversing_and_stops_with_the_data()
    {
        // As a killed service leaves it.
        _board.Set(0, 0, period: 50_000, dutyCycle: 25_000, enable: 1);
        using Child run = _board.Play(Config, ("rest", 1.5), ("hand_close", 1), ("hand_open", 1.5));
        run.WaitFor("motion  hand_open");
        Eventually.Holds(() =>
            run.Output.LastIndexOf("holding: the sensor", StringComparison.Ordinal)
            > run.Output.LastIndexOf("hand_open", StringComparison.Ordinal)
        );
        Assert.Equal((false, "0"), (IsTurning, _board.Level(22)));
        Assert.Contains(_board.IsTrixie ? "libgpiod.so.3" : "libgpiod.so.2", File.ReadAllText($"/proc/{run.Id}/maps"));

        (double AtS, string Name, long Value)[] log = _board.Log();
        Assert.Equal(
            [("gpio/22", 0), (Duty, 0), ("pwm0/enable", 0)],
            log.Select(write => (write.Name, write.Value)).Distinct().Take(3)
        );
        Assert.Equal(
            0,
            log.TakeWhile(write => write is not (_, "pwm0/enable", 1)).Last(write => write.Name == Duty).Value
        );
        Assert.All(log.Where(write => write is (_, Duty, > 0)), write => Assert.InRange(write.Value, 10_000, 40_000));

        int reversal = Array.FindIndex(log, write => write is (_, "gpio/6", 1));
        (double stoppedAtS, _, long duty) = log[..reversal].Last(write => write.Name == Duty);
        Assert.Equal((0, 0), (duty, log[..reversal].Last(write => write.Name == "gpio/5").Value));
        Assert.InRange(log[reversal].AtS - stoppedAtS, 0.299, double.MaxValue);
        Assert.Contains(log[..reversal], write => write is (_, "gpio/5", 1));
        Assert.Contains(log[reversal..], write => write is (_, Duty, > 0));
    }

    [SkippableFact]
    public void A_limit_switch_blocks_its_own_way_and_tells_where_the_joint_is()
    {
        _board.Drive(20, "1");
        using Child run = _board.Play(
            Config,
            [
                ("rest", 1.5),
                .. Enumerable.Repeat<(string, double)[]>([("hand_close", 2), ("rest", 1)], 10).SelectMany(pair => pair),
            ]
        );
        Eventually.Holds(() => IsTurning);
        Assert.Contains("hand 0.00", run.Output);

        _board.Drive(21, "1");
        Eventually.Holds(() => !IsTurning);
        (int writes, int printed) = (_board.Log().Length, run.Output.Length);
        Eventually.Holds(() =>
            run.Output[printed..].Split("motion  hand_close") is [_, string after, ..] && after.Contains("motion  rest")
        );
        Assert.DoesNotContain(_board.Log()[writes..], write => write is (_, Duty, > 0));
    }

    [SkippableFact]
    public void A_switch_that_cannot_be_read_stops_the_motor_until_it_can()
    {
        using Child run = Pump();
        _board.Drive(21, "x");
        run.WaitFor("holding: the output failed");
        Assert.Equal((false, "0"), (IsTurning, _board.Level(22)));
        _board.Drive(21, "0");
        Eventually.Holds(() => IsTurning);
    }

    [SkippableFact]
    public void Safe_off_stops_the_motor_of_a_killed_service_whatever_else_is_wrong_in_the_config()
    {
        using (Child run = Pump())
        {
            run.Signal("KILL");
            run.Finish();
        }

        Assert.Equal(1, _board.Read(0, 0, "enable"));
        _board.Run("safe-off", Config.Replace("\"output\"", """ "lisen": 1, "layout": "x", "output" """)).Succeeded();
        Assert.Equal((0, "0", "0"), (_board.Read(0, 0, "enable"), _board.Level(5), _board.Level(22)));
        _board.AssertLeftLow(periodS: 50e-6);
    }

    [SkippableFact]
    public void A_lone_direction_pin_does_not_fall_to_reverse_while_the_duty_cannot_be_zeroed()
    {
        string config = Config.Replace("\"reverse_pin\": 6,", "");
        _board.Drive(5, "1");
        _board.Set(0, 0, period: 50_000, dutyCycle: 25_000, enable: 1);
        _board.Files.Write("class/pwm/failing", "");
        Assert.Equal(1, _board.Run("safe-off", config).ExitCode);
        Assert.Equal((0, "1", "0"), (_board.Read(0, 0, "enable"), _board.Level(5), _board.Level(22)));
    }

    [SkippableFact]
    public void Safe_off_cuts_the_pwm_though_the_enable_pin_is_misspelt()
    {
        _board.Set(0, 0, period: 50_000, dutyCycle: 25_000, enable: 1);
        Outcome outcome = _board.Run("safe-off", Config.Replace("enable_pin", "enabel_pin"));
        Assert.Matches("PROBLEM +enable pin .*enabel_pin", outcome.Output);
        Assert.Equal(0, _board.Read(0, 0, "enable"));
    }

    [SkippableFact]
    public void A_pin_with_two_uses_is_named() =>
        _board.Run("run", Config.Replace("22", "5")).RefusedWith("GPIO 5 cannot be used");

    private Child Pump()
    {
        Child run = _board.Play(
            Config,
            [
                .. Enumerable
                    .Repeat<(string, double)[]>([("rest", 1.2), ("hand_close", 1), ("hand_open", 1)], 10)
                    .SelectMany(turn => turn),
            ]
        );
        Eventually.Holds(() => IsTurning);
        return run;
    }
}
