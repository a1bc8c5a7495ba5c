using ProstheticController.Clinic.Calibrating;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public class CoachTests
{
    [Theory]
    [InlineData("well", new string[0])]
    [InlineData("late", new[] { "late" })]
    [InlineData("weak", new[] { "weak" })]
    [InlineData("unsteady", new[] { "unsteady" })]
    [InlineData("alike", new[] { "alike" })]
    public void It_says_how_a_motion_was_made_amiss(string how, string[] findings)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 2);
        float[] Make(string label) =>
            (label == "hand_open" ? how : "well") switch
            {
                "late" => [.. wearer.Perform("rest", 1.3), .. wearer.Perform(label, 1.7)],
                "weak" => wearer.Perform(label, 3, effort: 0.03),
                "unsteady" =>
                [
                    .. wearer.Perform(label, 1, 1.3),
                    .. wearer.Perform(label, 1, 0.2),
                    .. wearer.Perform(label, 1, 0.8),
                ],
                "alike" => wearer.Perform("wrist_flexion", 3),
                _ => wearer.Perform(label, 3),
            };
        var blank = Profile.Blank(Wearers.Layout);
        var plan = CalibrationPlan.For(
            blank,
            new(),
            CalibrationKind.Motions,
            ["hand_close", "hand_open", "wrist_flexion"]
        );
        Trial[] trials =
        [
            .. from label in plan.Labels
            from repetition in Enumerable.Range(0, 3)
            let pause = wearer.Perform("rest", 1)
            select new Trial(label, Make(label)),
        ];

        CalibrationReview review = Draft.Fit(plan, new("test", Wearers.Layout, trials), blank, new()).Review!;
        string[] FindingsOn(string label) =>
            [.. review.Motions.Single(motion => motion.Label == label).Tips!.Select(tip => tip.Finding)];
        Assert.Equal(
            findings,
            how == "alike"
                ? FindingsOn("hand_open").Union(FindingsOn("wrist_flexion"))
                : FindingsOn("hand_open").Except(["alike"])
        );
        Assert.Empty(FindingsOn("hand_close"));
    }

    [Fact]
    public void A_motion_as_good_as_a_wearers_at_home_need_not_be_recorded_again()
    {
        static IEnumerable<(string, string)> Made(string label, int right) =>
            Enumerable.Range(0, 100).Select(at => (label, at < right ? label : "other"));
        var review = CalibrationReview.Of(
            [.. Made("rest", 80), .. Made("hand_open", 80), .. Made("hand_close", 60)],
            null
        );
        Assert.Equal([true, false, true], review.Motions.Select(motion => motion.RecordAgain));
    }
}
