using ProstheticController.Control.Movement;
using ProstheticController.Devices.AbilityHand;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Emulators.AbilityHand;
using ProstheticController.Simulation.Holding;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.AbilityHand;

public sealed class AbilityHandOutputTests : IDisposable
{
    private readonly TappedHand _hand = new(10, 58, 34, 101, -1, -33);
    private readonly AbilityHandOutput _output;

    public AbilityHandOutputTests() => _output = new AbilityHandOutput(_hand.Path);

    public void Dispose()
    {
        _output.Dispose();
        _hand.Dispose();
    }

    [Fact]
    public void Connecting_commands_nothing_and_reports_the_hand_alone()
    {
        _hand.Unplug();
        _hand.PlugIn(67.5, 67.5, 67.5, 67.5, 33.75, 0);
        JointValues found = _output.Connect(JointValues.All(0.1f));
        _hand.AwaitFrames(5);

        Assert.Equal(0.75, found[Limb.Hand], tolerance: 0.001);
        Assert.Equal(0.1f, found[Limb.Wrist]);
        Assert.Equal([TappedHand.Read], _hand.Headers.Distinct());
    }

    [Theory]
    [InlineData(ControlState.Waiting)]
    [InlineData(ControlState.Active)]
    [InlineData(ControlState.Holding)]
    [InlineData(ControlState.Stopped)]
    public void The_reported_pose_is_sent_first_and_over_and_over(ControlState state)
    {
        short[] reported = _hand.Pose;
        WriteUntil(() => _hand.Commanded.Length >= 20, state);
        Assert.All(_hand.Commanded, pose => Assert.Equal(reported, pose));
        Assert.False(_hand.Emulator.HasJerked);
    }

    [Fact]
    public void A_hand_that_ignores_a_request_to_read_has_its_firmware_named()
    {
        _hand.Unplug();
        using var old = new AbilityHandEmulator(
            _hand.Path,
            new HandFirmware(new short[6], null) { IsRecent = false },
            null
        );
        Assert.Contains("firmware", Assert.Throws<IOException>(() => _output.Connect(default)).Message);
    }

    [Fact]
    public void A_hand_that_falls_silent_fails_the_write_and_is_then_only_read()
    {
        WriteUntil(() => _hand.Commanded.Length > 0, ControlState.Holding);
        _hand.Emulator.IsMute = true;
        Exception? failure = null;
        Eventually.Holds(() => (failure = Record.Exception(() => _output.Write(default))) is not null);
        Assert.Contains("check its battery", Assert.IsType<IOException>(failure).Message);

        // Not even its return may bring back a pose from before the silence.
        Eventually.Holds(() => _hand.Headers[^1] == TappedHand.Read);
        _hand.Emulator.IsMute = false;
        _hand.AwaitFrames(10);
        Assert.Equal([TappedHand.Read], _hand.Headers[^10..].Distinct());
        Assert.Throws<IOException>(() => _output.Write(default));
    }

    [Fact]
    public void A_finger_that_meets_something_is_named()
    {
        _hand.Emulator.Motors[0].Obstacle = _hand.Pose[0];
        using LiveRun run = OpenAndClose();
        Eventually.Holds(() =>
            run.Loop.Actuator.Notice?.StartsWith("stalled or hot: index finger;", StringComparison.Ordinal) == true
        );
    }

    [Fact]
    public void Over_its_port_it_tells_of_an_object_and_stops_on_it()
    {
        _hand.Unplug();
        var palm = new Palm(new(0.3, 30, 0, 1000));
        using var hand = new AbilityHandEmulator(
            _hand.Path,
            new HandFirmware(new short[6], null) { Palm = palm, ApiTimeout = TimeSpan.MaxValue },
            null
        );
        using var run = new LiveRun(Wearers.Covariance, new Config { Output = $"abilityhand://{_hand.Path}" });
        Eventually.Holds(() => run.Loop.Step.Grasp.Touching != 0 && palm.ForceN > 0.5);
    }

    [Fact]
    public void The_limb_holds_while_unplugged_and_carries_on_from_where_the_fingers_are_found()
    {
        using LiveRun run = OpenAndClose();
        short[] found = [];
        run.AssertRidesOutACut(
            cut: _hand.Unplug,
            restore: () =>
            {
                double degrees = 90 * run.Seen[^1].Positions[Limb.Hand];
                double[] pushed = [degrees + 7, degrees - 7, degrees, degrees, degrees / 2, -5];
                found = [.. pushed.Select(angle => (short)(angle * 32767 / 150))];
                _hand.PlugIn(pushed);
            },
            slack: 0.001
        );
        Assert.Equal(found, _hand.Commanded[0]);
        Assert.False(_hand.Emulator.HasJerked);
    }

    private LiveRun OpenAndClose() =>
        new(
            Wearers.Covariance,
            new SimulatedSensor(new SimulatedWearer(Wearers.Layout, seed: 7), ["hand_close", "hand_open"]),
            new AbilityHandOutput(_hand.Path)
        );

    /// <summary>Connects again, as the loop does, if a busy machine makes the hand seem silent.</summary>
    private void WriteUntil(Func<bool> done, ControlState state)
    {
        JointValues? positions = null;
        Eventually.Holds(() =>
        {
            try
            {
                positions ??= _output.Connect(default);
                _output.Write(
                    new Command
                    {
                        State = state,
                        LimbPositions = positions.Value,
                        GripName = "key",
                    }
                );
            }
            catch (IOException)
            {
                positions = null;
            }

            return positions is not null && done();
        });
    }
}
