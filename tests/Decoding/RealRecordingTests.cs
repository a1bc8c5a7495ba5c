using ProstheticController.Clinic;
using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class RealRecordingTests
{
    [SkippableTheory]
    [InlineData("3dc/p1", 90)]
    [InlineData("gforce/p1", 92)]
    [InlineData("combined/p1", 90)]
    [InlineData("effort/p1", 85)]
    public void Real_EMG_is_decoded_and_seldom_taken_for_a_fault(string person, double leastPercent)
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

        Assert.InRange(
            decisions.Average(each => each.Decision.Command.State == ControlState.Active ? 100 : 0),
            99,
            100
        );
        Assert.InRange(
            decisions
                .Where(each => each.Decision.TimeS >= 0.3)
                .Average(each => each.Decision.LabelIn(profile) == each.Truth ? 100 : 0),
            leastPercent,
            100
        );
    }

    [SkippableTheory]
    [InlineData(ElectrodeFault.Saturation)]
    [InlineData(ElectrodeFault.Noise)]
    public void One_failed_electrode_costs_a_real_wearer_little(ElectrodeFault fault)
    {
        Profile profile = Fitter.Fit(TrialList.Read(Repository.Data("3dc/p9/train.csv")), new FitOptions());
        var study = new FaultStudy(TrialList.Read(Repository.Data("3dc/p9/test.csv")), profile);
        FaultOutcome outcome = study.Run(fault, ChannelSet.Of([3]));
        Assert.InRange(outcome.Accuracy, study.Run(ElectrodeFault.None, default).Accuracy - 3, 100);
        Assert.InRange(outcome.Flagged, 95, 100);
    }
}
