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

    [Fact]
    public void The_LED_tells_the_states_apart()
    {
        static string Rhythm(ControlState state) =>
            string.Concat(
                Enumerable
                    .Range(0, 10)
                    .Select(at => Panel.IsLit(state, TimeSpan.FromMilliseconds(100 * at)) ? '#' : '.')
            );
        Assert.Equal(
            ["#####.....", "##########", ".#########", "#####.....", "#.#.#.#.#."],
            Enum.GetValues<ControlState>().Select(Rhythm)
        );
    }

    [SkippableFact]
    public void The_button_stops_and_arms_the_real_program_while_the_enable_pin_keeps_the_servos_powered()
    {
        using var board = new EmulatedBoard();
        using Child run = board.Start("run", Config);
        run.WaitFor("state   active");
        Eventually.Holds(() => board.Level(27) == "1" && board.Level(22) == "1");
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
    [InlineData("x", false)]
    [InlineData("1", true)]
    public void A_button_that_cannot_be_read_or_whose_closed_loop_is_broken_stops_the_limb(
        string level,
        bool normallyClosed
    )
    {
        using var board = new EmulatedBoard();
        board.Drive(17, level);
        using Child run = board.Start(
            "run",
            $$$"""{"gpio": {"stop_pin": 17, "stop_normally_closed": {{{(normallyClosed ? "true" : "false")}}}}}"""
        );
        run.WaitFor("state   stopped");
        Assert.DoesNotContain("active", run.Output);
    }

    /// <summary>A stopped limb's LED blinks at most five times a second, by the program's own clock.</summary>
    private static void WaitForBlinks(EmulatedBoard board, int blinks)
    {
        for (int half = 0; half < 2 * blinks; half++)
        {
            Eventually.Holds(() => board.Level(27) == $"{half % 2}");
        }
    }
}
