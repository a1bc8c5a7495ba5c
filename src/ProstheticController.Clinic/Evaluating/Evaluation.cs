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

/// <summary>How a profile does on some trials. At most one of the two kinds of metrics is there, and on a trial list exactly one.</summary>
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

    /// <summary>Only an unbroken recording has it.</summary>
    internal WearReport? Wear { get; init; }

    internal bool HasScoredTrials => Classes is not null || Regression is not null;

    internal IEvaluationReport Report =>
        Classes is { } classes ? new ClassReport(classes)
        : Regression is { } regression ? new RegressionReport(regression)
        : new NoTrialsReport();

    /// <exception cref="InputException">The trials do not suit the profile.</exception>
    public static Evaluation Of(TrialList list, Profile profile, CancellationToken cancel = default) =>
        OfTrials(list with { Timeline = null }, profile, Tuning.For(profile), cancel);

    /// <summary>Scores a recording's trials, and measures wear if it is unbroken.</summary>
    /// <exception cref="InputException">It cannot be read, or does not suit the profile.</exception>
    internal static Evaluation Of(
        RecordingReader recording,
        ReadOptions options,
        Profile profile,
        Tuning tuning,
        CancellationToken cancel,
        ReplayHooks? learning = null
    )
    {
        TrialList list = TrialCutter.Cut(recording, options);
        if (learning is not null && list.Timeline is null)
        {
            throw new InputException(
                $"{list.Source}: is a list of trials, in which nothing is learnt",
                "give an unbroken recording with a label column"
            );
        }

        Evaluation evaluation = OfTrials(list, profile, tuning, cancel);
        if (list.Timeline is not { } timeline)
        {
            return evaluation;
        }

        // Trials lack the start of each rest and all that has no label. Reading again spares a second copy in memory.
        recording.Rewind();
        recording.ConvertTo(profile.Unit);
        return evaluation with { Wear = WearReplay.Measure(recording, timeline, profile, tuning, learning, cancel) };
    }

    /// <exception cref="InputException">The decision came from a fallback.</exception>
    internal static void RequireNetwork(in Decision decision)
    {
        if (decision.Fallback is Fallback.InferenceFailed or Fallback.CompositeFailed)
        {
            throw new InputException(
                "the profile's network does not run, so only its fallback, if any, could be measured",
                "fit it again"
            );
        }
    }

    private static Evaluation OfTrials(TrialList list, Profile whole, Tuning tuning, CancellationToken cancel)
    {
        Profile profile = WholeMotionClinic.PartFor(list, whole);
        list = WithoutOtherPart(list, profile, whole).In(profile.Unit);
        var clinic = SchemeClinic.Of(profile);
        clinic.Require(list);
        Trial[] counted = [.. clinic.Counted(list)];
        ReplayedTrial[] replayed =
        [
            .. counted
                .Where(trial => clinic.CanScore(trial, list))
                .Select(trial => Replayed(trial, list, profile, tuning, cancel)),
        ];

        int trainedOn = counted.Count(trial => profile.TrainedOn?.Contains(trial.Fingerprint()) == true);
        Evaluation blank = new(profile.Decoder, counted.Length, trainedOn, null, null);
        return replayed.Any(trial => trial.Settled.Any()) ? clinic.Measure(blank, replayed, list)
            : list.Timeline is not null ? blank
            : replayed.Length == 0 && counted.Length > 0
                ? throw new InputException(
                    $"{list.Source}: lists only {Motions.Idle}, which is measured on an unbroken recording",
                    "give one of its files, with a label column"
                )
            : throw new InputException(
                $"{list.Source}: no trial lasts beyond its first {ReplayedTrial.SettleS} s",
                "list longer ones"
            );
    }

    /// <summary>In wear, held and whole motions come mixed. Only those of one part of the profile are scored as trials.</summary>
    private static TrialList WithoutOtherPart(TrialList list, Profile part, Profile whole)
    {
        if (list.Timeline is null || Scheme.Of(part).Repertoire is not { } own)
        {
            return list;
        }

        string[] others =
        [
            .. Scheme.AllOf(whole).SelectMany(scheme => scheme.Repertoire ?? []).Except([.. own, Motions.Rest]),
        ];
        return list with { Trials = [.. list.Trials.Where(trial => !others.Contains(trial.Label))] };
    }

    private static ReplayedTrial Replayed(
        Trial trial,
        TrialList list,
        Profile profile,
        Tuning tuning,
        CancellationToken cancel
    )
    {
        cancel.ThrowIfCancellationRequested();
        using var replay = new Replay(profile, tuning);
        List<Decision> decisions = [.. list.FramesOf(trial).Select(frame => replay.Push(frame)).OfType<Decision>()];
        if (replay.Finish() is { } last)
        {
            decisions.Add(last);
        }

        decisions.ForEach(decision => RequireNetwork(decision));
        return new(trial, [.. decisions]);
    }
}
