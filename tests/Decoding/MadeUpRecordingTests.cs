using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class MadeUpRecordingTests
{
    private static readonly TrialList Trials = new SimulatedWearer(Wearers.Layout, seed: 4).Calibrate(
        ["rest", "hand_close", "hand_open"],
        3
    );

    [Fact]
    public void Long_firm_holds_become_contractions_that_are_mostly_brief_and_often_gentle()
    {
        (TrainingSet set, MadeUpRecording use) = MakeUp(Trials);
        int close = Array.IndexOf(set.Labels, "hand_close");
        float firm = set.Statistics.Patterns[close].Max();
        int channel = Array.IndexOf(set.Statistics.Patterns[close], firm);
        UnbrokenExample[] closing = [.. use.Examples.Where(example => example.Label == close)];
        double[] efforts =
        [
            .. closing
                .Where(example => example.OtherLabel == close)
                .Select(example => (double)use.Signal.Cut(example.End, 100).MeanAbsolute(channel) / firm),
        ];
        int contractions = closing.Zip(closing[1..]).Count(pair => pair.Second.End > pair.First.End + 1) + 1;

        Assert.InRange(closing.Length / Wearers.Layout.RateHz / contractions, 0.2, 1.2);
        Assert.InRange(efforts.Count(effort => effort < 0.6), efforts.Length / 10, efforts.Length * 3 / 4);
        Assert.InRange(efforts.Count(effort => effort > 0.15), efforts.Length * 0.95, efforts.Length);
    }

    [Fact]
    public void What_is_made_of_the_held_out_repetition_is_held_out_too()
    {
        // Only the last repetition is this loud.
        Trial last = Trials.Trials.Last(trial => trial.Label == "hand_close");
        Trial loud = last with { Frames = [.. last.Frames.Select(sample => 30 * sample)] };
        (_, MadeUpRecording usual) = MakeUp(Trials);
        (_, MadeUpRecording use) = MakeUp(
            Trials with
            {
                Trials = [.. Trials.Trials.Select(each => each == last ? loud : each)],
            }
        );
        static float Loudest(MadeUpRecording use, bool isHeldOut) =>
            use
                .Examples.Where(example => example.Fold == 0 == isHeldOut)
                .Max(example => use.Signal.Cut(example.End, 1).MeanAbsolute(0));

        Assert.InRange(Loudest(use, isHeldOut: false) / Loudest(usual, isHeldOut: false), 0, 3);
        Assert.InRange(Loudest(use, isHeldOut: true) / Loudest(usual, isHeldOut: true), 5, 100);
    }

    [Fact]
    public void Nothing_is_made_up_without_rest()
    {
        (_, MadeUpRecording use) = MakeUp(
            Trials with
            {
                Trials =
                [
                    .. Trials
                        .Trials.Where(each => each.Label != "rest")
                        .Select(each => each with { Frames = each.Frames[8000..] }),
                ],
            }
        );
        Assert.Empty(use.Examples);
    }

    private static (TrainingSet, MadeUpRecording) MakeUp(TrialList trials)
    {
        Profile profile = Fitter.Fit(trials, new() { IsForReview = true });
        TrainingSet set = ClassSchemeModel.SetOf(trials, profile.FrontEnd, _ => { });
        return (set, new(profile, set, new Random(0)));
    }
}
