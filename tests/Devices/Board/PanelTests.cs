using ProstheticController.Decoding.Adapting;
using ProstheticController.Devices.Gpio;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Board;

public class PanelTests
{
    private const string Config = """{"gpio": {"stop_pin": 17, "led_pin": 27, "enable_pin": 22}}""";

    /// <summary>A character is 100 ms, and # is pressed.</summary>
    [Theory]
    [InlineData("..#...", true)]
    [InlineData("..##############################...", true)]
    [InlineData("..#...#...#...#...#...#...#...", true)]
    [InlineData("..#...######...", true)]
    [InlineData("..#...############", true)]
    [InlineData("..#...############...", false)]
    public void Any_press_stops_and_only_a_second_long_press_arms(string presses, bool endsStopped)
    {
        var button = new StopButton();
        bool stopped = false;
        for (int at = 0; at < presses.Length; at++)
        {
            ButtonOrder order = button.Sample(presses[at] == '#', stopped, TimeSpan.FromMilliseconds(100 * at));
            stopped = order == ButtonOrder.Stop || (stopped && order != ButtonOrder.Arm);
        }

        Assert.Equal(endsStopped, stopped);
    }

    [Theory]
    [InlineData(true, 3.5, "Arm")]
    [InlineData(true, 4.5, "Calibrate")]
    [InlineData(true, 12, "None")]
    [InlineData(false, 4.5, "None")]
    public void Only_a_deliberate_long_press_on_a_stopped_limb_calibrates(bool stopped, double seconds, string order)
    {
        var button = new StopButton();
        button.Sample(pressed: true, stopped, TimeSpan.Zero);
        button.Sample(pressed: true, stopped: true, TimeSpan.FromSeconds(seconds));
        Assert.Equal(order, $"{button.Sample(pressed: false, stopped: true, TimeSpan.FromSeconds(seconds + 1))}");
    }

    /// <summary>A character is 250 ms, and # is pressed. The first press stops the limb.</summary>
    [Theory]
    [InlineData("#......#.#.#......#.#.#......", "CheckIn")]
    [InlineData("#......#.#.#..............#.#.#......", "CheckIn")]
    [InlineData("#.#.#......#.#.#......", "")]
    [InlineData("#......#.#.#.#.#.#......", "")]
    [InlineData("#......#.#......#.#.#......", "")]
    [InlineData("#......#.#.#......#.#.#.#......", "")]
    [InlineData("#......#.#.#......#......#.#.#......", "")]
    [InlineData("#......#.#.#....................#.#.#......", "")]
    [InlineData("#......#.#.#.#......#.#.#.#......", "FallBack")]
    [InlineData("#......#.#.#.#......#.#.#......", "")]
    [InlineData("#.#.#.#......#.#.#.#......", "")]
    [InlineData("#......#.#.#......#.#.######......", "Arm")]
    [InlineData("#......#.#.#......##################......", "Calibrate")]
    public void Only_three_taps_a_pause_and_three_more_on_a_stopped_limb_check_in(string presses, string orders) =>
        Assert.Equal(orders, OrdersOf(presses));

    /// <summary>As above.</summary>
    [Theory]
    [InlineData("#......#.#......#.#.######......", "ArmAndOpen")]
    [InlineData("#.#......#.#.######......", "Arm")]
    [InlineData("#......#.#.######......", "Arm")]
    [InlineData("#......#.#......######......", "Arm")]
    [InlineData("#......#.#......#.######......", "Arm")]
    [InlineData("#......#.#......#.#.#.######......", "Arm")]
    [InlineData("#......#.#......#.#......######......", "Arm")]
    [InlineData("#......#.#....................#.#.######......", "Arm")]
    [InlineData("#......#.#......#.#......#.#......", "")]
    [InlineData("#......#.#......#.#.##############################################......", "")]
    public void Only_two_taps_a_pause_and_two_more_that_run_on_into_arming_open_the_hand(
        string presses,
        string orders
    ) => Assert.Equal(orders, OrdersOf(presses));

    [SkippableFact]
    public void With_no_profile_the_button_has_the_real_program_power_and_open_the_hand_until_a_press_stops_it()
    {
        const string Motor = """
            {"layout": "8@1000", "output": "pwm",
             "pwm": {"motors": {"hand": {"channel": 0, "forward_pin": 5, "reverse_pin": 6}}},
             "gpio": {"stop_pin": 17, "led_pin": 27, "enable_pin": 22, "enable_only_while_driving": true},
             "tuning": {"joints": {"hand": {"max_speed": 0.05}}}}
            """;
        using var board = new EmulatedBoard();
        board.AddChip(0);
        using Child run = board.Start("run", Motor, "--source", "sim");
        run.WaitFor("state   waiting");
        Tap(board, 1);
        WaitForBlinks(board, 8);
        Tap(board, 2);
        WaitForDark(board, 0.5);
        Tap(board, 2);
        Assert.Equal("0", board.Level(22));

        // The LED blinks again once the press is long enough to arm.
        board.Drive(17, "0");
        WaitForBlinks(board, 1);
        board.Drive(17, "1");
        board.WaitUntil(() => (board.Level(22), board.Level(6)) == ("1", "1") && board.Read(0, 0, "duty_cycle") > 0);
        board.Drive(17, "0");
        board.WaitUntil(() => board.Level(22) == "0" && board.Read(0, 0, "duty_cycle") == 0);
        Assert.DoesNotContain("state   active", run.Output);
    }

    [SkippableFact]
    public void Taps_have_the_real_program_check_in_and_the_LED_goes_dark_between_them()
    {
        using var board = new EmulatedBoard();
        using Child run = board.Start("run", Config, "--state", board.Files["state"]);
        run.WaitFor("state   active");
        Tap(board, 1);
        WaitForBlinks(board, 8);
        Tap(board, 3);
        WaitForDark(board, 0.5);
        Tap(board, 3);
        Eventually.Holds(() =>
            Child.Prosthetic("status", "--state", board.Files["state"]).Output.Contains("check-in, running")
        );
    }

    [SkippableFact]
    public void A_long_press_has_the_real_program_lead_the_limb_and_a_short_one_aborts()
    {
        using var board = new EmulatedBoard();
        using Child run = board.Start("run", Config, "--state", board.Files["state"]);
        string Status() => Child.Prosthetic("status", "--state", board.Files["state"]).Succeeded().Output;
        run.WaitFor("state   active");
        board.Drive(17, "0");
        run.WaitFor("state   stopped");
        board.Drive(17, "1");
        WaitForBlinks(board, 3);

        // The wearer lets go once the LED has gone dark.
        board.Drive(17, "0");
        WaitForDark(board, 1.5);
        board.Drive(17, "1");
        Eventually.Holds(() =>
            Status() is var status && status.Contains("calibration, running") && status.Contains("state    active")
        );

        board.Drive(17, "0");
        Eventually.Holds(() => Status().Contains("aborted; the limb was stopped"));
    }

    [Fact]
    public void The_LED_tells_the_states_apart()
    {
        static string Rhythm(ControlState state, ProfileFit fit, Hazard hazard = Hazard.None) =>
            string.Concat(
                Enumerable
                    .Range(0, 10)
                    .Select(at => Panel.IsLit(state, TimeSpan.FromMilliseconds(100 * at), fit, hazard) ? '#' : '.')
            );
        Assert.Equal(
            ["#####.....", "##########", ".#########", "#####.....", "#.#.#.#.#."],
            Enum.GetValues<ControlState>().Select(state => Rhythm(state, ProfileFit.Familiar))
        );
        Assert.Equal(
            ["#####.....", ".#.#######", ".#########", "#####.....", "#.#.#.#.#."],
            Enum.GetValues<ControlState>().Select(state => Rhythm(state, ProfileFit.Unfamiliar))
        );
        Assert.Equal(
            ["#####.....", "#.#.......", "#.#.......", "#####.....", "#.#.#.#.#."],
            Enum.GetValues<ControlState>().Select(state => Rhythm(state, ProfileFit.Misplaced))
        );
        Assert.Equal("#.#.......", Rhythm(ControlState.Holding, ProfileFit.Misplaced, Hazard.MisplacedBand));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_button_stops_and_arms_the_real_program_while_the_enable_pin_keeps_the_servos_powered(bool isTrixie)
    {
        using var board = new EmulatedBoard { IsTrixie = isTrixie };
        using Child run = board.Start("run", Config);
        run.WaitFor("state   active");
        board.WaitUntil(() => board.Level(27) == "1" && board.Level(22) == "1");
        Assert.Equal(0, board.Log().First(write => write.Name == "gpio/22").Value);

        board.Drive(17, "0");
        run.WaitFor("state   stopped");
        int stoppedAt = run.Output.Length;
        WaitForBlinks(board, 1);
        board.Drive(17, "1");
        WaitForBlinks(board, 3);
        Assert.Equal("1", board.Level(22));

        board.Drive(17, "0");
        WaitForBlinks(board, 8);
        Assert.DoesNotContain("state ", run.Output[stoppedAt..]);
        board.Drive(17, "1");
        Eventually.Holds(() => run.Output[stoppedAt..].Contains("state   active"));

        run.Signal("TERM");
        run.Finish().Succeeded();
        Assert.Equal(("0", "0"), (board.Level(22), board.Level(27)));
    }

    [SkippableTheory]
    [InlineData("x", false, false)]
    [InlineData("1", true, false)]
    [InlineData("x", false, true)]
    [InlineData("1", true, true)]
    public void A_button_that_cannot_be_read_or_whose_closed_loop_is_broken_stops_the_limb(
        string level,
        bool normallyClosed,
        bool isTrixie
    )
    {
        using var board = new EmulatedBoard { IsTrixie = isTrixie };
        board.Drive(17, level);
        using Child run = board.Start(
            "run",
            $$$"""{"gpio": {"stop_pin": 17, "stop_normally_closed": {{{(normallyClosed ? "true" : "false")}}}}}"""
        );
        run.WaitFor("state   stopped");
        Assert.DoesNotContain("active", run.Output);
    }

    private static string OrdersOf(string presses)
    {
        var button = new StopButton();
        return string.Concat(
            presses
                .Select(
                    (press, at) => button.Sample(press == '#', stopped: at > 0, TimeSpan.FromMilliseconds(250 * at))
                )
                .Where(order => order is not (ButtonOrder.None or ButtonOrder.Stop))
        );
    }

    private static void Tap(EmulatedBoard board, int times)
    {
        for (int half = 0; half < 2 * times; half++)
        {
            // Longer than contact bounce, and far shorter than a press that arms.
            board.Hold(17, half % 2, seconds: 0.25);
        }
    }

    private static void WaitForDark(EmulatedBoard board, double seconds) => board.WaitForOutput(27, 0, seconds);

    /// <summary>A stopped limb's LED blinks at most five times a second, by the program's own clock.</summary>
    private static void WaitForBlinks(EmulatedBoard board, int blinks)
    {
        for (int half = 0; half < 2 * blinks; half++)
        {
            board.WaitForOutput(27, half % 2);
        }
    }
}
