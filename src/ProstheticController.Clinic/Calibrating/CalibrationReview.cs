using System.Text.Json.Serialization;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <param name="Score">The percentage of its decisions that were right.</param>
/// <param name="ConfusedWith">What it was most often taken for, if that was often.</param>
public sealed record MotionReview(string Label, double Score, string? ConfusedWith, bool RecordAgain)
{
    /// <summary>What was amiss with how it was made.</summary>
    [JsonInclude]
    internal Tip[]? Tips { get; init; }
}

/// <summary>How a new profile, and the one in use, do on repetitions that neither was fitted on.</summary>
/// <param name="CurrentScore">Null if the one in use cannot be tried on them.</param>
public sealed record CalibrationReview(double Score, double? CurrentScore, IReadOnlyList<MotionReview> Motions)
{
    private const double NotableShare = 0.05;

    /// <summary>Each costs a fit.</summary>
    private const int MostFolds = 3;

    /// <summary>The motions that the profile in use has, and the new one lacks.</summary>
    [JsonInclude]
    internal string[]? LostMotions { get; init; }

    public bool IsWorse => Score < CurrentScore;

    /// <summary>It may be taken with nobody looking: it is no worse, and it reaches the floor.</summary>
    public bool IsSafeUnseen => !IsWorse && Floor.ShortfallOf(this) is null;

    internal static CalibrationReview Of(
        IEnumerable<(string Made, string Decided)> fresh,
        IEnumerable<(string Made, string Decided)>? current
    )
    {
        MotionReview[] motions = Tally(fresh);
        return new(
            motions.Average(motion => motion.Score),
            current is null ? null : Tally(current).Average(motion => motion.Score),
            motions
        );
    }

    /// <summary>Judges a fit on each repetition left out in turn. A round's gentle and strong trials are held out together.</summary>
    internal static CalibrationReview HeldOut(
        CalibrationPlan plan,
        TrialList motions,
        FitOptions options,
        Profile current,
        CancellationToken cancel
    )
    {
        int folds = Math.Min(plan.Rounds, MostFolds);
        TrialList Part(Func<int, bool> takes) =>
            motions with
            {
                Trials =
                [
                    .. motions
                        .Trials.GroupBy(trial => trial.Label)
                        .SelectMany(label =>
                            label.Where((_, at) => takes(at / PlannedTrial.StrengthsOf(label.Key, plan).Length % folds))
                        ),
                ],
            };
        IEnumerable<(string, string)> heldOut = Enumerable
            .Range(0, folds)
            .SelectMany(fold =>
                Judge(
                    WholeMotionClinic.Without(
                        Fitter.Fit(Part(each => each != fold), options with { IsForReview = true }, cancel)
                    ),
                    Part(each => each == fold),
                    cancel
                )
            );
        return Of(heldOut, current.IsContinuous ? Judge(WholeMotionClinic.Without(current), motions, cancel) : null);
    }

    /// <summary>A profile with fewer motions has the easier task, so its score is not to be set beside the other's.</summary>
    internal CalibrationReview Lacking(string[] lost) =>
        lost is [] ? this : this with { CurrentScore = null, LostMotions = lost };

    /// <summary>Asks for two motions again, whatever they scored.</summary>
    internal CalibrationReview Doubting(string[] alike) =>
        this with
        {
            Motions =
            [
                .. Motions.Select(motion =>
                    alike.Contains(motion.Label)
                        ? motion with
                        {
                            RecordAgain = true,
                            ConfusedWith = alike.First(other => other != motion.Label),
                        }
                        : motion
                ),
            ],
        };

    /// <summary>Replays trials through the live step, and pairs the truth with each decision that counts.</summary>
    internal static List<(string Made, string Decided)> Judge(Profile profile, TrialList list, CancellationToken cancel)
    {
        List<(string, string)> pairs = [];
        using var replay = new Replay(profile, Tuning.For(profile)) { Learns = false };
        var clinic = SchemeClinic.Of(profile);
        foreach (Trial trial in clinic.Counted(list))
        {
            cancel.ThrowIfCancellationRequested();
            pairs.AddRange(clinic.Review(trial, list, replay));
        }

        return pairs;
    }

    private static MotionReview[] Tally(IEnumerable<(string Made, string Decided)> pairs) =>
        [
            .. pairs
                .GroupBy(pair => pair.Made, pair => pair.Decided)
                .Select(made =>
                {
                    double score = 100.0 * made.Count(decided => decided == made.Key) / made.Count();
                    (string? other, int times) = made.Where(decided => decided != made.Key)
                        .CountBy(decided => decided)
                        .DefaultIfEmpty()
                        .MaxBy(each => each.Value);
                    return new MotionReview(
                        made.Key,
                        score,
                        times >= NotableShare * made.Count() ? other : null,
                        score < Floor.For(made.Key)
                    );
                }),
        ];
}
