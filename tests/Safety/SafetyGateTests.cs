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

    [Theory]
    [InlineData(0, 1, 0, 1, 1, 1)]
    [InlineData(0, -1, 0, 1, 0, -1)]
    [InlineData(0, 1, 0, 0.9f, 0.9f, 0)]
    [InlineData(0, -1, 0.1f, 1, 0.1f, 0)]
    [InlineData(1, 1, 0, 1, 1, 0)]
    [InlineData(1, -1, 0, 1, 0, 0)]
    public void Only_a_joint_that_stops_itself_keeps_its_speed_at_an_end_and_only_if_that_was_not_narrowed(
        int selfStopping,
        float asked,
        float minPosition,
        float maxPosition,
        float position,
        float velocity
    )
    {
        _gate = new SafetyGate(1, JointValues.All(0.5f), startActive: true) { SelfStopping = [selfStopping] };
        _limits = new JointLimits(1, 4, minPosition, maxPosition);
        Command command = Ask(asked, times: 30);
        Assert.Equal((position, velocity), (command.Positions[0], command.Velocities[0]));
    }

    [Fact]
    public void Unless_it_is_said_to_stop_itself_a_joint_is_stopped_at_the_end_of_its_travel()
    {
        _gate = new SafetyGate(1, JointValues.All(0.5f), startActive: true);
        _limits = new JointLimits(1, 4, 0, 1);
        Command command = Ask(1, times: 30);
        Assert.Equal((1f, 0f), (command.Positions[0], command.Velocities[0]));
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

    [Theory]
    [InlineData(10, 0, ControlState.Active)]
    [InlineData(9, 0, ControlState.Holding)]
    [InlineData(20, 1, ControlState.Holding)]
    public void A_misplaced_band_holds_through_any_rest_but_that_rest_counts_once_it_is_followed(
        int resting,
        int contracting,
        ControlState then
    )
    {
        // The first of these steps only begins the hold.
        Rest(20);
        for (int i = 0; i < resting + contracting; i++)
        {
            var request = new Request(default, Step, AtRest: i < resting);
            Command held = _gate.Step(request, [_limits], Hazard.MisplacedBand, TimeSpan.Zero, _now += Step);
            Assert.Equal((ControlState.Holding, Hazard.MisplacedBand), (held.State, held.Hazard));
        }

        Assert.Equal(then, Rest(1).State);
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
        _now = TimeSpan.FromMinutes(1);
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
    [InlineData(150, ControlState.Active)]
    [InlineData(151, ControlState.Holding)]
    public void A_window_that_is_100_ms_overdue_is_stale_however_fresh_the_samples(int laterMs, ControlState state)
    {
        Ask(1, times: 3);
        Assert.Equal(state, _gate.Watch(Hazard.None, TimeSpan.Zero, _now + TimeSpan.FromMilliseconds(laterMs)).State);
    }

    [Fact]
    public void No_window_is_overdue_before_control_begins()
    {
        _gate = new SafetyGate(1, JointValues.All(0.5f));
        Assert.Equal(ControlState.Waiting, _gate.Watch(Hazard.None, TimeSpan.Zero, TimeSpan.FromSeconds(9)).State);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-50)]
    public void A_step_that_stands_for_no_time_moves_nothing(int durationMs)
    {
        Command moving = Ask(1, times: 3);
        var request = new Request(JointValues.All(1), TimeSpan.FromMilliseconds(durationMs), AtRest: false);
        Command command = _gate.Step(request, [_limits], Hazard.None, TimeSpan.Zero, _now);
        Assert.Equal((moving.Positions, default), (command.Positions, command.Velocities));
    }

    [Fact]
    public void A_hazard_keeps_its_name_when_it_also_spoils_the_velocities()
    {
        var request = new Request(JointValues.All(float.NaN), Step, AtRest: false);
        Command command = _gate.Step(request, [_limits], Hazard.DecoderFailed, TimeSpan.Zero, Step);
        Assert.Equal(Hazard.DecoderFailed, command.Hazard);
    }

    [Fact]
    public void A_step_with_a_hazard_does_not_count_as_rest()
    {
        _gate.Step(new Request(default, Step, AtRest: true), [_limits], Hazard.FlatStream, TimeSpan.Zero, _now);
        Assert.Equal(ControlState.Holding, Rest(9).State);
    }

    [Fact]
    public void Rest_from_before_a_stop_does_not_count_after_it()
    {
        _gate = new SafetyGate(1, JointValues.All(0.5f));
        Rest(9);
        _gate.Stop();
        _gate.Arm();
        Assert.Equal(ControlState.Waiting, Rest(9).State);
    }

    [Fact]
    public void A_joint_below_narrowed_travel_may_only_come_back()
    {
        _limits = new JointLimits(1, 4, 0.7f, 0.9f);
        Assert.Equal(0.5f, Ask(-1).Positions[0]);
        Assert.Equal(0.51, Ask(1).Positions[0], 4);
    }

    [Theory]
    [InlineData(1, 0.505f)]
    [InlineData(-1, 0.495f)]
    public void The_last_step_to_the_end_of_travel_is_only_as_fast_as_it_needs_to_be(float way, float end)
    {
        _limits = new JointLimits(1, 4, 0.495f, 0.505f);
        Command command = Ask(way);
        Assert.Equal(end, command.Positions[0], 1e-6);
        Assert.Equal(0.1 * way, command.Velocities[0], 1e-4);
    }

    [Fact]
    public void Speeds_up_and_reverses_alike_the_other_way()
    {
        Assert.Equal(-0.6, Ask(-100, times: 3).Velocities[0], 4);
        Assert.Equal(-1, Ask(-100, times: 3).Velocities[0]);
        Assert.Equal(0.2, Ask(1).Velocities[0], 4);
    }

    [Fact]
    public void Limits_of_zero_pin_a_joint()
    {
        _limits = new JointLimits(0, 0, 0.5f, 0.5f);
        Command command = Ask(1);
        Assert.Equal((0.5f, 0f), (command.Positions[0], command.Velocities[0]));
    }

    [Fact]
    public void A_step_without_limits_for_every_joint_is_refused_even_while_held()
    {
        _gate.Stop();
        Assert.Throws<ArgumentOutOfRangeException>(() => _gate.Step(default, [], Hazard.None, TimeSpan.Zero, Step));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(9)]
    public void A_number_of_joints_that_no_command_can_hold_is_refused(int joints) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new SafetyGate(joints, default));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_limb_may_start_at_either_end_of_its_range(float position) =>
        Assert.Equal(position, new SafetyGate(1, JointValues.All(position)).Current.Positions[0]);

    [Theory]
    [InlineData(float.PositiveInfinity, 1, 0, 1)]
    [InlineData(1, -1, 0, 1)]
    [InlineData(float.NaN, 1, 0, 1)]
    [InlineData(-1, 1, 0, 1)]
    [InlineData(1, float.PositiveInfinity, 0, 1)]
    [InlineData(1, 1, -0.1f, 1)]
    [InlineData(1, 1, 0.6f, 0.4f)]
    [InlineData(1, 1, 0, 1.1f)]
    public void Senseless_limits_cannot_be_made(float speed, float acceleration, float least, float most) =>
        Assert.Contains(
            "0 to 1",
            Assert.Throws<ArgumentException>(() => new JointLimits(speed, acceleration, least, most)).Message
        );

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(-0.1f)]
    [InlineData(1.1f)]
    public void A_start_that_is_no_position_is_refused(float position) =>
        Assert.Contains(
            "0 to 1",
            Assert.Throws<ArgumentOutOfRangeException>(() => new SafetyGate(1, JointValues.All(position))).Message
        );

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
