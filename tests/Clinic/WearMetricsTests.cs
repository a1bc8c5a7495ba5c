using ProstheticController.Clinic.Evaluating;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Clinic;

/// <summary>Decisions come every 40 ms here, so a second has 25, and 120 ms is three in a row.</summary>
public sealed class WearMetricsTests
{
    private const double PeriodS = 0.04;

    private static readonly Stretch[] OneCue = [new("rest", 0, 2), new("a", 2, 4), new("rest", 4, 8)];

    [Fact]
    public void Each_measure_follows_its_definition()
    {
        LimbStep[] steps = Steps(
            10,
            // At rest: two decisions of b, at double speed.
            (11, 12, "b", 2, 0),
            // The cue for a is decisions 51 to 100, and is held from 68. It flickers, answers at 61, and runs on to 110.
            (55, 56, "a", 1, 0),
            (61, 89, "a", 1, 0),
            (90, 93, "b", 1, 0),
            (97, 110, "a", 1, 0),
            // A kick.
            (115, 117, "b", 1, 0)
        );
        steps[0] = steps[0] with { IsImpaired = true };
        WearMetrics wear = Measure(
            steps,
            [new("rest", 0, 2), new("a", 2, 4), new("idle", 4, 7), new("b", 7, 8), new("rest", 8, 10)]
        );

        // Held: 33 decisions of a, and 8 of b, which is never made. Right: 68 to 89 and 97 to 100.
        Assert.Equal(100.0 * 26 / 41, wear.Right!.Value, 1e-9);
        Assert.Equal(100.0 * 4 / 41, wear.Wrong!.Value, 1e-9);
        Assert.Equal((50, 50), (wear.Answered, wear.Kicks));

        // Travel: 45 of a, and 4 + 4 + 3 of b.
        Assert.Equal(100.0 * 11 / 56, wear.Stray!.Value, 1e-9);

        // Away from the cues: decisions 1 to 37, 126 to 162, and 226 to 250.
        Assert.Equal(100.0 * 2 / 99, wear.Unasked!.Value, 1e-9);

        // Midway between 440 ms and the whole second of the unanswered cue.
        Assert.Equal(720, wear.DelayMs!.Value, 1e-6);
        Assert.Equal(0.4, wear.Impaired!.Value, 1e-9);
    }

    [Theory]
    [InlineData(120, 121, 0)]
    [InlineData(120, 122, 100)]
    [InlineData(135, 137, 100)]
    [InlineData(136, 138, 0)]
    public void A_kick_lasts_120_ms_and_lies_within_the_release(int first, int last, double kicks) =>
        Assert.Equal(kicks, Measure(Steps(8, (first, last, "b", 1, 0)), OneCue).Kicks);

    [Fact]
    public void Answering_the_next_cue_is_no_kick()
    {
        Stretch[] timeline = [new("a", 0, 2), new("rest", 2, 2.4), new("b", 2.4, 4), new("rest", 4, 6)];
        Assert.Equal(0, Measure(Steps(6, (61, 100, "b", 1, 0)), timeline).Kicks);
    }

    [Fact]
    public void A_measure_with_nothing_to_count_is_null()
    {
        Assert.Equal(
            new WearMetrics(
                null,
                null,
                null,
                null,
                Unasked: 0,
                null,
                null,
                Impaired: 0,
                EventsPerHour: 0,
                Unfamiliar: 0
            ),
            Measure(Steps(2), [new("idle", 0, 2)])
        );
        Assert.Equal(
            new WearMetrics(Right: 0, Wrong: 0, Answered: 0, null, null, null, null, Impaired: 0, null, Unfamiliar: 0),
            Measure(Steps(2), [new("a", 0, 2)])
        );
    }

    [Fact]
    public void Stray_travel_is_null_where_no_cue_can_be_judged() =>
        Assert.Null(WearMetrics.Of(Steps(8, (1, 100, "a", 1, 0)), PeriodS, OneCue, _ => null).Stray);

    [Fact]
    public void Without_a_named_motion_the_joints_are_judged_by_their_directions()
    {
        // Both joints are asked to rise. Of 33 held decisions: 10 of both, 5 of one alone, and 3 with one the wrong way.
        WearMetrics wear = Measure(Steps(8, (71, 80, null, 1, 1), (81, 85, null, 1, 0), (86, 88, null, 1, -2)), OneCue);
        Assert.Equal(100.0 * 10 / 33, wear.Right!.Value, 1e-9);
        Assert.Equal(100.0 * 3 / 33, wear.Wrong!.Value, 1e-9);
        Assert.Equal(100.0 * 6 / 34, wear.Stray!.Value, 1e-9);
    }

    [Fact]
    public void Unwanted_repetitions_and_time_without_a_label_do_not_count()
    {
        Stretch[] timeline = [new("a", 0, 2, IsWanted: false), new("rest", 2, 4), new("a", 6, 8)];
        WearMetrics wear = Measure(
            Steps(8, (1, 75, "b", 1, 0), (101, 130, "b", 1, 0), (151, 200, "a", 1, 0)),
            timeline
        );
        Assert.Equal((100, 0, 0, 0), (wear.Right, wear.Wrong, wear.Stray, wear.Unasked));
    }

    [Fact]
    public void Only_events_away_from_cues_count_towards_the_hourly_rate()
    {
        LimbStep[] steps = [.. Steps(8).Select((step, at) => step with { HasEvent = at is 10 or 110 or 150 })];

        // Two events in decisions 1 to 37 and 126 to 200, which last 4.48 s.
        Assert.Equal(2 * 3600 / 4.48, WearMetrics.Of(steps, PeriodS, OneCue, _ => null).EventsPerHour!.Value, 1e-6);
    }

    private static WearMetrics Measure(LimbStep[] steps, Stretch[] timeline) =>
        WearMetrics.Of(steps, PeriodS, timeline, label => new Aim(label, Joints(1, 1)));

    /// <summary>Decisions are numbered from 1. The limb is still in those that no movement covers.</summary>
    private static LimbStep[] Steps(
        int seconds,
        params (int First, int Last, string? Motion, float Wrist, float Forearm)[] movements
    ) =>
        [
            .. from number in Enumerable.Range(1, 25 * seconds)
            let movement = movements.FirstOrDefault(each => each.First <= number && number <= each.Last)
            select new LimbStep(number * PeriodS, movement.Motion, Joints(movement.Wrist, movement.Forearm)),
        ];

    private static JointValues Joints(float wrist, float forearm)
    {
        JointValues values = default;
        (values[0], values[1]) = (wrist, forearm);
        return values;
    }
}
