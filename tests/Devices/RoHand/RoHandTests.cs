using ProstheticController.Control.Movement;
using ProstheticController.Devices.RoHand;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Emulators.RoHand;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.RoHand;

public sealed class RoHandTests : IDisposable
{
    private const int Index = 1;

    /// <summary>Twenty-five degrees of a finger's ninety.</summary>
    private const int MostLead = 18205;

    private readonly Scratch _scratch = new();
    private RoHandEmulator? _emulator;

    private string Address => $"rohand://{_scratch["hand"]}";

    public void Dispose()
    {
        _emulator?.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void It_starts_from_where_the_fingers_are_and_neither_that_nor_doctor_sends_a_target()
    {
        // Half of the power grip, whose thumb takes 45° of 75.
        RoHandFirmware hand = PlugIn(19660, 32768, 32768, 32768, 32768, 100);
        Assert.Contains(
            "node 2, and is 50 % closed",
            Child.Prosthetic("doctor", "--output", Address).Succeeded().Output
        );
        using (LiveRun run = Run("rest"))
        {
            Assert.Equal(0.5, run.WaitFor(command => command.IsDriving).Positions[Limb.Hand], 0.001);
        }

        Assert.DoesNotContain(1135, hand.Touched);
    }

    [Fact]
    public void A_blocked_finger_is_named_its_target_comes_back_to_it_and_no_register_of_another_generation_is_touched()
    {
        RoHandFirmware hand = PlugIn(0, 0, 0, 0, 0, 0);
        hand.Fingers[Index].Obstacle = 10000;
        using (LiveRun run = Run("hand_close"))
        {
            Eventually.Holds(() =>
                run.Loop.Actuator.Notice?.StartsWith("stuck: index finger;", StringComparison.Ordinal) == true
            );
            Eventually.Holds(() => hand.Fingers[2].Position > 40000 && hand.Fingers[Index].Target == 10000);
        }

        Assert.All(hand.Touched, register =>
            Assert.True(
                register == 1003
                    || ((int[])[1085, 1105, 1125, 1135, 1145]).Any(first => register - first is >= 0 and < 6)
            )
        );
    }

    [Fact]
    public void The_limb_holds_while_unplugged_and_carries_on_from_where_the_fingers_are_found()
    {
        PlugIn(0, 0, 0, 0, 0, 0);
        using LiveRun run = Run("hand_close", "hand_open");
        run.AssertRidesOutACut(
            cut: _emulator!.Dispose,
            restore: () =>
            {
                int closed = (int)(ushort.MaxValue * run.Seen[^1].Positions[Limb.Hand]);
                PlugIn(closed * 45 / 75, closed, closed, closed, closed, 0);
            },
            slack: 0.001
        );
    }

    [Theory]
    [InlineData(1, "", "is starting up")]
    [InlineData(2, "", "needs its own calibration")]
    [InlineData(0, "?node=3", "does not answer as node 3")]
    public void What_keeps_it_from_working_is_named(int refusal, string options, string words)
    {
        PlugIn(0, 0, 0, 0, 0, 0).Refusal = refusal;
        Assert.Contains(
            words,
            Assert
                .Throws<IOException>(() => new RoHandKind().Examine(new(Address + options), null, null).ToArray())
                .Message
        );
    }

    [Fact]
    public void Safe_off_tries_a_refused_target_again_and_fails_if_it_is_never_taken()
    {
        RoHandFirmware hand = PlugIn(0, 10000, 0, 0, 0, 0);
        (hand.Fingers[Index].Obstacle, hand.Fingers[Index].Target, hand.StuckWrites) = (10000, 18000, int.MaxValue);
        Outcome refused = Child.Prosthetic("safe-off", "--output", Address);
        Assert.Matches("PROBLEM rohand .*a motor is stuck; switch it off", refused.Output);
        Assert.Equal((1, 18000), (refused.ExitCode, hand.Fingers[Index].Target));

        hand.StuckWrites = 6;
        Child.Prosthetic("safe-off", "--output", Address).Succeeded();
        Assert.Equal(10000, hand.Fingers[Index].Target);
    }

    [Fact]
    public void A_hand_that_refuses_its_targets_holds_the_limb_says_why_and_moves_once_it_takes_them()
    {
        RoHandFirmware hand = PlugIn(0, 0, 0, 0, 0, 0);
        hand.StuckWrites = int.MaxValue;
        using LiveRun run = Run("hand_close");
        run.WaitFor(command => command.Hazard == ProstheticController.Safety.Hazard.OutputFailed);
        Eventually.Holds(() => run.Loop.Actuator.Notice?.Contains("a motor is stuck") == true);

        hand.StuckWrites = 0;
        Eventually.Holds(() => hand.Fingers[Index].Position > 20000 && run.Loop.Actuator.Notice is null);
    }

    [Theory]
    [InlineData(false, true, "PROBLEM rohand .*self-test is switched off, .*register 1008 to 1")]
    [InlineData(false, false, "PROBLEM rohand .*is starting up; .*if none begins, .*register 1008 to 1")]
    [InlineData(true, false, "\n +rohand .*self-test is switched off, .*register 1008 to 1")]
    public void A_self_test_that_will_never_begin_is_named_and_not_started(bool wasStarted, bool tells, string finding)
    {
        RoHandFirmware hand = PlugIn(0, 0, 0, 0, 0, 0);
        hand.SwitchSelfTestOff(wasStarted);
        hand.TellsSelfTestEarly = tells;
        Assert.Matches(finding, Child.Prosthetic("doctor", "--output", Address).Output);
        Assert.DoesNotContain(1013, hand.Touched);
    }

    [Fact]
    public void The_real_program_closes_a_hand_that_pymodbus_serves()
    {
        using var server = new Child([
            "/usr/bin/python3",
            Repository.File("tests/Devices/RoHand/modbus_hand.py"),
            _scratch["hand"],
        ]);
        server.WaitFor("ready");
        Eventually.Holds(() => Child.Prosthetic("doctor", "--output", Address).ExitCode == 0);
        using var run = new Child([Child.Executable, "run", "--output", Address, "--listen", "127.0.0.1:0"]);

        int[][] Writes() =>
            [.. server.Output.Split('\n')[1..^1].Select(line => line.Split(' ')[1..].Select(int.Parse).ToArray())];
        int[][] Targets() => [.. Writes().Where(write => write[0] == 1135)];
        Eventually.Holds(() => Targets().Any(write => write[1 + Index] > 45000), () => run.Output);
        Assert.All(Writes(), write => Assert.True(write is [1125 or 1135, _, _, _, _, _, _]));
        Assert.InRange(Targets()[0][1 + Index], 20000 - MostLead, 20000 + MostLead);
    }

    private RoHandFirmware PlugIn(params int[] positions)
    {
        var hand = new RoHandFirmware(positions, log: null);
        _emulator = new RoHandEmulator(_scratch["hand"], hand);
        return hand;
    }

    private LiveRun Run(params string[] motions) =>
        new(
            Wearers.Covariance,
            new SimulatedSensor(new SimulatedWearer(Wearers.Layout, seed: 7), motions),
            new RoHandKind().OpenOutput(new(Address), null)
        );
}
