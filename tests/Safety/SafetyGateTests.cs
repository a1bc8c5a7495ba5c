using System.Reflection;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Safety;

public class SafetyGateTests
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(50);

    private SafetyGate _gate = new(1, JointValues.All(0.5f), startActive: true);
    private JointLimits _limits = new(speedPerS: 1, accelerationPerS2: 4, minPosition: 0.1f, maxPosition: 0.9f);
    private TimeSpan _now;

    [Fact]
    public void Starts_waiting_and_needs_half_a_second_of_unbroken_rest()
    {
        _gate = new SafetyGate(1, JointValues.All(0.5f));
        Assert.Equal(ControlState.Waiting, Rest(9).State);
        Assert.Equal(0, Ask(1).Velocities[0]);
        Assert.Equal(ControlState.Waiting, Rest(9).State);
        Assert.Equal(ControlState.Active, Rest(1).State);
    }

    [Fact]
    public void Speeds_up_at_the_acceleration_limit_as_far_as_the_speed_limit()
    {
        float[] speeds = [.. Enumerable.Range(0, 7).Select(_ => MathF.Round(Ask(100).Velocities[0], 4))];
        Assert.Equal([0.2f, 0.4f, 0.6f, 0.8f, 1, 1, 1], speeds);
        Assert.Equal(0.75, _gate.Current.Positions[0], 4);
    }

    [Fact]
    public void Brakes_at_once_and_reverses_from_zero()
    {
        Ask(1, times: 5);
        Assert.Equal(-0.2, Ask(-1).Velocities[0], 4);
        Assert.Equal(0, Ask(0).Velocities[0]);
    }

    [Theory]
    [InlineData(1, 0.9f)]
    [InlineData(-1, 0.1f)]
    public void Stops_at_the_end_of_travel(float velocity, float end)
    {
        Command command = Ask(velocity, times: 30);
        Assert.Equal((end, 0f), (command.Positions[0], command.Velocities[0]));
    }

    [Fact]
    public void A_joint_outside_narrowed_travel_may_only_come_back()
    {
        _limits = new JointLimits(1, 4, 0.1f, 0.3f);
        Assert.Equal(0.5f, Ask(1).Positions[0]);
        Assert.Equal(0.49, Ask(-1).Positions[0], 4);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    public void A_velocity_that_is_no_number_holds_the_position(float velocity)
    {
        Command moving = Ask(1, times: 3);
        Command held = Ask(velocity);
        Assert.Equal((ControlState.Holding, Hazard.NotANumber, 0f), (held.State, held.Hazard, held.Velocities[0]));
        Assert.Equal(moving.Positions, held.Positions);
    }

    [Theory]
    [InlineData(100, ControlState.Active)]
    [InlineData(101, ControlState.Holding)]
    public void Data_older_than_100_ms_is_stale(int ageMs, ControlState state) =>
        Assert.Equal(state, _gate.Watch(Hazard.None, TimeSpan.FromMilliseconds(ageMs), _now).State);

    [Fact]
    public void Every_hazard_restarts_the_wait_for_rest()
    {
        _gate.Watch(Hazard.FlatStream, TimeSpan.Zero, _now);
        Rest(9);
        _gate.Watch(Hazard.LostSamples, TimeSpan.Zero, _now);
        Assert.Equal(Hazard.LostSamples, Rest(9).Hazard);
        Assert.Equal((ControlState.Active, Hazard.None), (Rest(1).State, _gate.Current.Hazard));
    }

    [Fact]
    public void A_stop_outlasts_rest_and_hazards_until_armed_and_then_waits_for_rest()
    {
        Ask(1, times: 3);
        _gate.Stop();
        Assert.Equal(0, _gate.Current.Velocities[0]);
        _gate.Watch(Hazard.StaleData, TimeSpan.Zero, _now);
        Assert.Equal(ControlState.Stopped, Rest(20).State);
        _gate.Arm();
        Assert.Equal(ControlState.Waiting, Rest(9).State);
        Assert.Equal(ControlState.Active, Rest(1).State);
    }

    [Fact]
    public void Arming_a_limb_that_is_not_stopped_does_nothing()
    {
        _gate.Arm();
        Assert.Equal(ControlState.Active, _gate.Current.State);
    }

    [Fact]
    public void Substituted_channels_drive_as_degraded()
    {
        Command command = _gate.Step(
            new Request(JointValues.All(1), Step, AtRest: false, Degraded: true),
            [_limits],
            Hazard.None,
            TimeSpan.Zero,
            Step
        );
        Assert.Equal(ControlState.Degraded, command.State);
        Assert.True(command.Velocities[0] > 0);
    }

    [Fact]
    public void A_backlog_delivered_at_once_moves_the_limb_no_further_than_one_burst_would()
    {
        _limits = new JointLimits(1, 1000, 0, 1);
        for (int i = 0; i < 100; i++)
        {
            _gate.Step(
                new Request(JointValues.All(1), Step, AtRest: false),
                [_limits],
                Hazard.None,
                TimeSpan.Zero,
                _now
            );
        }

        Assert.Equal(0.65, _gate.Current.Positions[0], 4);
    }

    [Theory]
    [InlineData(float.NaN, 1, 0, 1)]
    [InlineData(-1, 1, 0, 1)]
    [InlineData(1, float.PositiveInfinity, 0, 1)]
    [InlineData(1, 1, -0.1f, 1)]
    [InlineData(1, 1, 0.6f, 0.4f)]
    [InlineData(1, 1, 0, 1.1f)]
    public void Senseless_limits_cannot_be_made(float speed, float acceleration, float least, float most) =>
        Assert.Throws<ArgumentException>(() => new JointLimits(speed, acceleration, least, most));

    [Fact]
    public void A_start_that_is_no_position_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new SafetyGate(1, JointValues.All(float.NaN)));

    [Fact]
    public void Nothing_outside_the_safety_assembly_can_fill_in_a_command()
    {
        Assert.Empty(typeof(Command).GetConstructors());
        Assert.Empty(typeof(Command).GetFields(BindingFlags.Public | BindingFlags.Instance));
        Assert.All(typeof(Command).GetProperties(), property => Assert.Null(property.GetSetMethod()));
    }

    private Command Rest(int times) => Ask(0, times, atRest: true);

    private Command Ask(float velocity, int times = 1, bool atRest = false)
    {
        for (int i = 0; i < times; i++)
        {
            _gate.Step(
                new Request(JointValues.All(velocity), Step, atRest),
                [_limits],
                Hazard.None,
                TimeSpan.Zero,
                _now += Step
            );
        }

        return _gate.Current;
    }
}
