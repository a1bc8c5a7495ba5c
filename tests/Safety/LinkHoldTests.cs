using ProstheticController.Safety;

namespace ProstheticController.Tests.Safety;

/// <summary>How the gate resumes after a hold that only the link caused. The first of two joints was rising.</summary>
public class LinkHoldTests
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(20);
    private static readonly JointLimits[] Limits = [new(1, 4, 0, 1), new(1, 4, 0, 1)];

    private SafetyGate _gate = new(2, JointValues.All(0.1f), startActive: true);
    private TimeSpan _now;

    public LinkHoldTests() => Ask(1, 0, times: 5);

    [Theory]
    [InlineData(Hazard.LostSamples, 0)]
    [InlineData(Hazard.None, 101)]
    public void A_hold_that_only_the_link_caused_ends_after_120_ms_of_rest(Hazard hazard, int ageMs)
    {
        _gate.Watch(hazard, TimeSpan.FromMilliseconds(ageMs), _now);
        _gate.Watch(hazard, TimeSpan.FromMilliseconds(ageMs), _now += TimeSpan.FromSeconds(5));
        Assert.Equal(6, StepsToResume(0, 0, atRest: true));
    }

    [Fact]
    public void The_interrupted_movement_goes_on_from_standstill_after_120_ms()
    {
        Strike(Hazard.LostSamples);
        Assert.Equal(6, StepsToResume(1, 0));
        Assert.Equal(0.08, Ask(1, 0).Velocities[0], 4);
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(1, 1)]
    [InlineData(0, -1)]
    [InlineData(0, 0)]
    public void No_other_contraction_ends_the_hold(float first, float second)
    {
        Strike(Hazard.LostSamples);
        Assert.Null(StepsToResume(first, second));
    }

    [Theory]
    [InlineData(380, 6)]
    [InlineData(381, null)]
    public void The_movement_goes_on_only_within_half_a_second(int heldMs, int? steps)
    {
        Strike(Hazard.LostSamples);
        _now += TimeSpan.FromMilliseconds(heldMs);
        Strike(Hazard.LostSamples);
        Assert.Equal(steps, StepsToResume(1, 0));
    }

    [Theory]
    [InlineData(Hazard.LostSamples, Hazard.ElectrodesFailed)]
    [InlineData(Hazard.ElectrodesFailed, Hazard.LostSamples)]
    public void Any_other_hazard_in_the_same_hold_needs_the_whole_rest(Hazard first, Hazard second)
    {
        Strike(first);
        Strike(second);
        Assert.Null(StepsToResume(1, 0));
        Assert.Equal(25, StepsToResume(0, 0, atRest: true));
    }

    [Fact]
    public void Stale_data_does_not_hide_another_hazard()
    {
        Assert.Equal(Hazard.StaleData, _gate.Watch(Hazard.Supervised, TimeSpan.FromSeconds(1), _now).Hazard);
        Assert.Equal(25, StepsToResume(0, 0, atRest: true));
    }

    [Fact]
    public void Nor_does_a_stop_or_a_start_count_as_the_links_fault()
    {
        Strike(Hazard.LostSamples);
        _gate.Stop();
        _gate.Arm();
        Assert.Equal(25, StepsToResume(0, 0, atRest: true));

        _gate = new SafetyGate(2, default);
        Strike(Hazard.LostSamples);
        Assert.Equal(25, StepsToResume(0, 0, atRest: true));
    }

    [Fact]
    public void Nor_does_a_hold_by_the_watchdog()
    {
        var watchdog = new Watchdog(_gate.Current);
        watchdog.OutputRestored(default);
        _gate.Acknowledge(watchdog.Interruption);
        Assert.Equal(25, StepsToResume(0, 0, atRest: true));
    }

    [Fact]
    public void A_velocity_that_is_no_number_during_the_hold_is_a_hazard_of_its_own()
    {
        Strike(Hazard.LostSamples);
        Assert.Equal(Hazard.NotANumber, Ask(float.NaN, 0).Hazard);
        Assert.Equal(25, StepsToResume(0, 0, atRest: true));
    }

    private void Strike(Hazard hazard) => Assert.False(_gate.Watch(hazard, TimeSpan.Zero, _now).IsDriving);

    private int? StepsToResume(float first, float second, bool atRest = false) =>
        Enumerable.Range(1, 50).Cast<int?>().FirstOrDefault(_ => Ask(first, second, atRest: atRest).IsDriving);

    private Command Ask(float first, float second, int times = 1, bool atRest = false)
    {
        JointValues velocities = default;
        (velocities[0], velocities[1]) = (first, second);
        for (int i = 0; i < times; i++)
        {
            _gate.Step(new Request(velocities, Step, atRest), Limits, Hazard.None, TimeSpan.Zero, _now += Step);
        }

        return _gate.Current;
    }
}
