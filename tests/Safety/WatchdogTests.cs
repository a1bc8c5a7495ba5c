using ProstheticController.Safety;

namespace ProstheticController.Tests.Safety;

/// <summary>A gate and its watchdog, with the test standing in for both threads. The joint is moving at the start.</summary>
public class WatchdogTests
{
    private const int StepMs = 50;

    private readonly SafetyGate _gate = new(1, JointValues.All(0.5f), startActive: true);
    private readonly Watchdog _watchdog;
    private readonly Command _written;
    private TimeSpan _now = TimeSpan.FromSeconds(10);

    public WatchdogTests()
    {
        _watchdog = new Watchdog(_gate.Current);
        Step(1);
        _written = Review();
    }

    [Fact]
    public void A_fresh_command_passes_unchanged()
    {
        Assert.Equal((ControlState.Active, 1f), (_written.State, _written.Velocities[0]));
        Assert.Equal(0.55, _written.Positions[0], 4);
        Assert.Null(_watchdog.Interruption);
    }

    [Fact]
    public void A_command_older_than_100_ms_means_that_the_control_thread_hangs()
    {
        Assert.True(Review(afterMs: 100).IsDriving);
        AssertHeldAsWritten(Hazard.ControlHung, Review(afterMs: 1));
    }

    [Fact]
    public void A_control_thread_that_wakes_carries_on_from_where_the_limb_was_held_once_the_wearer_rests()
    {
        Review(afterMs: 100);
        Review(afterMs: 1);
        Step(1, Grip.Pinch);
        AssertHeldAsWritten(Hazard.ControlHung, Review());
        AssertResumesAt(_written.Positions);
    }

    [Fact]
    public void A_write_that_takes_100_ms_is_borne()
    {
        Step(1);
        Step(1);
        Assert.Equal(0.65, Review().Positions[0], 4);
    }

    [Fact]
    public void After_a_write_that_blocked_the_limb_keeps_the_position_and_grip_that_it_was_last_sent()
    {
        Step(1, Grip.Pinch);
        Step(1, Grip.Pinch);
        AssertHeldAsWritten(Hazard.OutputLate, Review(afterMs: 1));
        _gate.Acknowledge(_watchdog.Interruption);
        AssertHeldAsWritten(Hazard.OutputLate, Review());
        AssertResumesAt(_written.Positions);
    }

    [Fact]
    public void A_step_whose_write_failed_is_not_made_up_for_later()
    {
        Step(1, Grip.Pinch);
        Review();
        AssertHeldAsWritten(Hazard.OutputFailed, _watchdog.OutputLost());
    }

    [Fact]
    public void A_lost_output_holds_through_any_rest_until_it_is_restored_and_resumes_where_it_is_found()
    {
        _watchdog.OutputLost();
        Assert.Equal((ControlState.Holding, Hazard.OutputFailed), (Rest(20).State, _gate.Current.Hazard));

        Command restored = _watchdog.OutputRestored(JointValues.All(0.2f));
        Assert.Equal((ControlState.Holding, 0.2f), (restored.State, restored.Positions[0]));
        AssertResumesAt(JointValues.All(0.2f));
    }

    [Fact]
    public void A_control_thread_that_hangs_meanwhile_does_not_end_the_hold_for_a_lost_output()
    {
        _watchdog.OutputLost();
        Rest(1);
        Review(afterMs: 100);
        Review(afterMs: 100);
        Assert.Equal(Hazard.OutputFailed, Rest(20).Hazard);
        Assert.False(_gate.Current.IsDriving);
    }

    [Fact]
    public void A_limb_that_is_found_at_no_position_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => _watchdog.OutputRestored(JointValues.All(float.NaN)));

    [Fact]
    public void Data_that_is_old_and_a_command_that_is_late_may_not_add_up_to_more_than_125_ms()
    {
        _gate.Watch(Hazard.None, TimeSpan.FromMilliseconds(90), _now);
        Assert.True(Review(afterMs: 35).IsDriving);
        AssertHeldAsWritten(Hazard.StaleData, Review(afterMs: 1));
        AssertResumesAt(_written.Positions);
    }

    [Theory]
    [InlineData(1, Grip.Power)]
    [InlineData(0, Grip.Pinch)]
    public void A_hold_brings_no_last_step_with_it_from_data_that_has_grown_old(float velocity, Grip grip)
    {
        Step(velocity, grip, ageMs: 100);
        _gate.Watch(Hazard.FlatStream, TimeSpan.Zero, _now);
        _gate.Watch(Hazard.None, TimeSpan.Zero, _now);
        AssertHeldAsWritten(Hazard.StaleData, Review(afterMs: 26));
    }

    [Fact]
    public void The_first_command_of_a_hold_may_bring_a_last_step_from_fresh_data()
    {
        Step(1);
        _gate.Watch(Hazard.FlatStream, TimeSpan.Zero, _now);
        Command held = Review();
        Assert.Equal(Hazard.FlatStream, held.Hazard);
        Assert.Equal(0.6, held.Positions[0], 4);
    }

    [Theory]
    [InlineData(1, Grip.Power)]
    [InlineData(0, Grip.Pinch)]
    public void A_held_limb_stays_if_the_gate_resumes_and_holds_again_between_two_writes(float velocity, Grip grip)
    {
        ResumeUnseen(velocity, grip);
        _gate.Watch(Hazard.FlatStream, TimeSpan.Zero, _now);
        AssertHeldAsWritten(Hazard.OutputLate, Review());
        AssertResumesAt(_written.Positions);
    }

    [Fact]
    public void A_held_limb_that_is_stopped_just_as_the_gate_resumes_is_stopped_at_once_where_it_is()
    {
        ResumeUnseen(1, Grip.Pinch);
        _gate.Stop();
        Command stopped = Review();
        Assert.Equal(
            (ControlState.Stopped, _written.Positions, _written.Grip),
            (stopped.State, stopped.Positions, stopped.Grip)
        );
    }

    [Fact]
    public void Data_that_keeps_coming_between_two_steps_keeps_the_limb_going()
    {
        Review(afterMs: 70);
        _gate.Watch(Hazard.None, TimeSpan.Zero, _now);
        Assert.True(Review(afterMs: 70).IsDriving);
    }

    [Fact]
    public void A_stop_is_passed_on_even_while_the_output_is_lost()
    {
        _watchdog.OutputLost();
        _gate.Stop();
        Command stopped = Review();
        Assert.Equal((ControlState.Stopped, Hazard.None), (stopped.State, stopped.Hazard));
    }

    [Fact]
    public void Shutting_down_stops_the_limb_where_it_is_without_the_gate()
    {
        Command stopped = _watchdog.Stop();
        Assert.Equal(
            (ControlState.Stopped, default, _written.Positions),
            (stopped.State, stopped.Velocities, stopped.Positions)
        );
    }

    private void AssertHeldAsWritten(Hazard hazard, Command command) =>
        Assert.Equal(
            (ControlState.Holding, hazard, default, _written.Positions, _written.Grip),
            (command.State, command.Hazard, command.Velocities, command.Positions, command.Grip)
        );

    private void AssertResumesAt(JointValues positions)
    {
        Assert.Equal(ControlState.Holding, Rest(9).State);
        Command resumed = Rest(1);
        Assert.Equal((ControlState.Active, positions, _written.Grip), (resumed.State, resumed.Positions, resumed.Grip));
    }

    /// <summary>Holds, and then resumes and takes a step before the next write.</summary>
    private void ResumeUnseen(float velocity, Grip grip)
    {
        _gate.Watch(Hazard.FlatStream, TimeSpan.Zero, _now);
        Assert.False(Rest(9).IsDriving);
        Step(0);
        Step(velocity, grip);
        Assert.True(_gate.Current.IsDriving);
    }

    private Command Rest(int steps)
    {
        Command written = default;
        for (int i = 0; i < steps; i++)
        {
            _gate.Acknowledge(_watchdog.Interruption);
            Step(0);
            written = Review();
        }

        return written;
    }

    private void Step(float velocity, Grip grip = Grip.Power, int ageMs = 0) =>
        _gate.Step(
            new Request(JointValues.All(velocity), TimeSpan.FromMilliseconds(StepMs), AtRest: velocity == 0, grip),
            [new JointLimits(1, 100, 0, 1)],
            Hazard.None,
            TimeSpan.FromMilliseconds(ageMs),
            _now += TimeSpan.FromMilliseconds(StepMs)
        );

    private Command Review(int afterMs = 0) =>
        _watchdog.Review(_gate.Current, _now += TimeSpan.FromMilliseconds(afterMs));
}
