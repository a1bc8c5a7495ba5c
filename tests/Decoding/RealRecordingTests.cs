using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class RealRecordingTests
{
    [SkippableTheory]
    [InlineData("3dc/p1", 90)]
    [InlineData("gforce/p1", 92)]
    [InlineData("combined/p1", 90)]
    [InlineData("effort/p1", 85)]
    public void Real_EMG_is_decoded_and_never_taken_for_a_fault(string person, double leastPercent)
    {
        Profile profile = Fitter.Fit(TrialList.Read(Repository.Data($"{person}/train.csv")), new FitOptions());
        (Decision Decision, string Truth)[] decisions =
        [
            .. TrialList
                .Read(Repository.Data($"{person}/test.csv"))
                .Trials.SelectMany(trial =>
                    Wearers.Replay(profile, trial.Frames).Select(decision => (decision, trial.Label))
                ),
        ];

        Assert.All(decisions, each => Assert.Equal(ControlState.Active, each.Decision.Command.State));
        Assert.InRange(
            decisions
                .Where(each => each.Decision.TimeS >= 0.3)
                .Average(each => each.Decision.LabelIn(profile) == each.Truth ? 100 : 0),
            leastPercent,
            100
        );
    }
}
