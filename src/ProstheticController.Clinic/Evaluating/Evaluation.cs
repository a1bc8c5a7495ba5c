using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>A trial, and the decisions that the live step made on it alone.</summary>
public sealed record ReplayedTrial(Trial Trial, IReadOnlyList<Decision> Decisions)
{
    /// <summary>This much of each trial is left to the wearer's reaction and the decoder's delay.</summary>
    public const double SettleS = 0.3;

    public IEnumerable<Decision> Settled => Decisions.Where(decision => decision.TimeS > SettleS);
}

/// <summary>How a profile does on some trials. Exactly one of the two kinds of metrics is there.</summary>
/// <param name="TrialsUsedInTraining">These flatter the profile.</param>
public sealed record Evaluation(
    string Decoder,
    int Trials,
    int TrialsUsedInTraining,
    ClassMetrics? Classes,
    RegressionMetrics? Regression
)
{
    public string? Caveat =>
        TrialsUsedInTraining == 0
            ? null
            : $"{TrialsUsedInTraining} of the {Trials} trials were used in training, so these figures are too good";

    internal IEvaluationReport Report =>
        Classes is { } classes ? new ClassReport(classes) : new RegressionReport(Regression!);

    /// <exception cref="InputException">The trials do not suit the profile.</exception>
    public static Evaluation Of(TrialList list, Profile profile, CancellationToken cancel = default)
    {
        (profile, list) = (WholeMotionClinic.PartFor(list, profile), list.In(profile.Unit));
        var clinic = SchemeClinic.Of(profile);
        clinic.Require(list);
        ReplayedTrial[] replayed =
        [
            .. clinic
                .Counted(list)
                .Select(trial =>
                {
                    cancel.ThrowIfCancellationRequested();
                    using var replay = new Replay(profile, Tuning.For(profile));
                    Decision?[] decisions =
                    [
                        .. list.FramesOf(trial).Select(frame => replay.Push(frame)),
                        replay.Finish(),
                    ];
                    return new ReplayedTrial(trial, [.. decisions.OfType<Decision>()]);
                }),
        ];
        if (
            replayed
                .SelectMany(trial => trial.Decisions)
                .Any(decision => decision.Fallback is Fallback.InferenceFailed or Fallback.CompositeFailed)
        )
        {
            throw new InputException(
                "the profile's network does not run, so only its fallback, if any, could be measured; fit it again"
            );
        }

        if (!replayed.Any(trial => trial.Settled.Any()))
        {
            throw new InputException(
                $"{list.Source}: no trial lasts beyond its first {ReplayedTrial.SettleS} s; list longer ones"
            );
        }

        int trainedOn = replayed.Count(each => profile.TrainedOn?.Contains(each.Trial.Fingerprint()) == true);
        return clinic.Measure(new(profile.Decoder, replayed.Length, trainedOn, null, null), replayed, list);
    }
}
