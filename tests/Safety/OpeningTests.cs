using ProstheticController.Safety;

namespace ProstheticController.Tests.Safety;

/// <summary>Opening without muscles, at the gate and the watchdog. The second of two joints is the hand.</summary>
public class OpeningTests
{
    private const int Hand = 1;

    private SafetyGate _gate = new(2, JointValues.All(0.5f));
    private JointLimits _limits = new(speedPerS: 1, accelerationPerS2: 100, minPosition: 0, maxPosition: 1);
    private TimeSpan _now = TimeSpan.FromSeconds(10);

    [Theory]
    [InlineData(-1, 0.25f)]
    [InlineData(7, 0.75f)]
    public void A_waiting_limb_with_no_signal_opens_its_hand_alone_by_a_quarter_in_a_second(int way, float reached)
    {
        Command first = Open(way: way);
        Assert.Equal((true, JointValues.All(0.5f), _now), (first.IsOpening, first.Positions, first.IssuedAt));
        Command last = Open(times: 50, way);
        Assert.Equal((ControlState.Waiting, true, false), (last.State, last.MayMove, last.IsDriving));
        Assert.Equal((0.5f, 0f, reached - 0.5f), (last.Positions[0], last.Velocities[0], last.Velocities[Hand]));
        Assert.Equal(reached, last.Positions[Hand], 1e-4);
    }

    [Fact]
    public void It_keeps_to_the_limits_of_speed_acceleration_and_travel()
    {
        _limits = new JointLimits(0.1f, 1, 0.45f, 1);
        Assert.Equal(-0.04, Open(times: 3).Velocities[Hand], 4);
        Assert.Equal(-0.1, Open(times: 5).Velocities[Hand], 4);
        Command end = Open(times: 50);
        Assert.Equal((0.45f, 0f), (end.Positions[Hand], end.Velocities[Hand]));
    }

    [Fact]
    public void Being_asked_twice_in_one_instant_does_not_brake_it()
    {
        Command moving = Open(times: 3);
        Assert.Equal(moving, Ask(_now));
    }

    [Fact]
    public void After_a_pause_of_the_control_thread_it_makes_up_for_no_more_than_100_ms()
    {
        Ask(_now);
        Assert.Equal(0.475, Ask(_now, afterMs: 200).Positions[Hand], 4);
    }

    [Fact]
    public void A_request_lasts_250_ms_and_then_the_hand_stays_where_it_is()
    {
        TimeSpan askedAt = _now;
        Ask(askedAt);
        Assert.True(Ask(askedAt, afterMs: 250).IsOpening);
        Command ended = Ask(askedAt, afterMs: 1);
        Assert.Equal((false, 0.475f, default), (ended.MayMove, ended.Positions[Hand], ended.Velocities));
    }

    [Fact]
    public void A_request_that_is_withdrawn_ends_at_once_and_without_one_the_muscles_are_left_alone()
    {
        Open(times: 3);
        Assert.False(Ask(null).IsOpening);
        Step(atRest: true, times: 10);
        Command driving = Step(velocity: 1);
        Assert.Equal((driving, 1), (Ask(null), driving.Velocities[Hand]));
    }

    [Theory]
    [InlineData(Hazard.None, 500, Hazard.StaleData)]
    [InlineData(Hazard.DecoderFailed, 0, Hazard.DecoderFailed)]
    public void A_hazard_of_the_signal_is_named_and_does_not_brake_it(Hazard hazard, int ageMs, Hazard named)
    {
        Open(times: 3);
        Command seen = _gate.Watch(hazard, TimeSpan.FromMilliseconds(ageMs), _now);
        Assert.Equal((ControlState.Holding, named, -0.25f), (seen.State, seen.Hazard, seen.Velocities[Hand]));
        Assert.Equal((named, true), (Open().Hazard, _gate.Current.IsOpening));
    }

    [Fact]
    public void It_overrules_the_muscles_once_the_watchdog_must_have_seen_them_held_and_keeps_the_grip()
    {
        StartClosing();
        Command held = Ask(_now, afterMs: 100);
        Assert.Equal((Hazard.Opened, false, default), (held.Hazard, held.MayMove, held.Velocities));
        Assert.True(Ask(_now, afterMs: 1).IsOpening);
        Open();
        Command opening = Step(velocity: 1, grip: Grip.Key);
        Assert.Equal((-0.25f, 0f, Grip.Pinch), (opening.Velocities[Hand], opening.Velocities[0], opening.Grip));
    }

    [Fact]
    public void The_muscles_drive_again_only_after_half_a_second_of_rest_that_follows_it()
    {
        Step(atRest: true, times: 9);
        Open();
        Assert.False(Step(atRest: true, times: 20).IsDriving);
        Ask(null);
        Assert.False(Step(velocity: 1, times: 20).IsDriving);
        Step(atRest: true, times: 9);
        Open();
        Ask(null);
        Assert.False(Step(atRest: true, times: 9).IsDriving);
        Assert.True(Step(atRest: true).IsDriving);
    }

    [Fact]
    public void A_closing_that_the_link_interrupted_does_not_go_on_after_it()
    {
        StartClosing();
        _gate.Watch(Hazard.LostSamples, TimeSpan.Zero, _now);
        Open();
        Ask(null);
        Assert.False(Step(velocity: 1, times: 5).IsDriving);
    }

    [Fact]
    public void A_stop_ends_it_and_a_stopped_limb_is_not_opened()
    {
        Open(times: 3);
        _gate.Stop();
        Command stopped = _gate.Current;
        Assert.Equal((false, default), (stopped.MayMove, stopped.Velocities));
        Assert.Equal(stopped, Open(times: 3));
    }

    [Fact]
    public void A_lost_output_ends_it_and_it_goes_on_from_where_the_hand_is_found()
    {
        var watchdog = new Watchdog(_gate.Current);
        watchdog.Review(Open(times: 3), _now);
        Assert.False(watchdog.OutputLost().MayMove);
        _gate.Acknowledge(watchdog.Interruption);
        Assert.Equal((false, default), (_gate.Current.MayMove, _gate.Current.Velocities));
        Assert.False(Open(times: 3).MayMove);

        watchdog.OutputRestored(JointValues.All(0.9f));
        _gate.Acknowledge(watchdog.Interruption);
        Assert.Equal(0.895, watchdog.Review(Open(times: 2), _now).Positions[Hand], 4);
    }

    [Fact]
    public void The_watchdog_passes_it_without_data_and_passes_its_last_step()
    {
        var watchdog = new Watchdog(_gate.Current);
        Assert.Equal(Open(times: 3), watchdog.Review(_gate.Current, _now));
        Open();
        Assert.Equal(Ask(null), watchdog.Review(_gate.Current, _now));
        Assert.Null(watchdog.Interruption);
    }

    [Fact]
    public void The_watchdog_ends_it_275_ms_after_the_request_if_the_control_thread_does_not()
    {
        var watchdog = new Watchdog(_gate.Current);
        TimeSpan askedAt = _now;
        Ask(askedAt, afterMs: 200);
        Command opening = Ask(askedAt, afterMs: 40);
        Assert.True(watchdog.Review(opening, askedAt + TimeSpan.FromMilliseconds(275)).IsOpening);
        Command ended = watchdog.Review(opening, askedAt + TimeSpan.FromMilliseconds(276));
        Assert.Equal((Hazard.ControlHung, false, default), (ended.Hazard, ended.MayMove, ended.Velocities));
    }

    private void StartClosing()
    {
        _gate = new SafetyGate(2, JointValues.All(0.5f), startActive: true);
        Step(velocity: 1, grip: Grip.Pinch);
    }

    private static LimbValues Towards(int way)
    {
        LimbValues ways = default;
        ways[Hand] = way;
        return ways;
    }

    private Command Open(int times = 1, int way = -1)
    {
        for (int i = 0; i < times; i++)
        {
            _now += TimeSpan.FromMilliseconds(20);
            _gate.Open(Towards(way), [_limits, _limits], _now, _now);
        }

        return _gate.Current;
    }

    private Command Ask(TimeSpan? askedAt, int afterMs = 0) =>
        _gate.Open(Towards(-1), [_limits, _limits], askedAt, _now += TimeSpan.FromMilliseconds(afterMs));

    private Command Step(float velocity = 0, bool atRest = false, Grip grip = Grip.Power, int times = 1)
    {
        var request = new Request(JointValues.All(velocity), TimeSpan.FromMilliseconds(50), atRest, grip);
        for (int i = 0; i < times; i++)
        {
            _gate.Step(request, [_limits, _limits], Hazard.None, TimeSpan.Zero, _now += request.Duration);
        }

        return _gate.Current;
    }
}
