using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Clinic.Calibrating;

/// <param name="Score">The percentage of its decisions that were right.</param>
/// <param name="ConfusedWith">What it was most often taken for, if that was often.</param>
public sealed record MotionReview(string Label, double Score, string? ConfusedWith, bool RecordAgain);

/// <summary>How a new profile, and the one in use, do on repetitions that neither was fitted on.</summary>
/// <param name="CurrentScore">Null if the one in use cannot be tried on them.</param>
public sealed record CalibrationReview(double Score, double? CurrentScore, IReadOnlyList<MotionReview> Motions)
{
    /// <summary>This much of a trial is left to a wearer who is reading a cue.</summary>
    private const double ReactionS = 0.8;

    private const double GoodScore = 85;
    private const double UsableScore = 70;
    private const double NotableShare = 0.05;

    // A regressor moves a joint from Ameri's threshold on, and is judged where it clearly should, or should not.
    private const float MovingIntent = 0.25f;
    private const float ClearTarget = 0.5f;

    public bool IsWorse => Score < CurrentScore;

    /// <summary>It may be taken with nobody looking: it is no worse, it works, and relaxing stops the limb.</summary>
    public bool IsSafeUnseen =>
        !IsWorse
        && Score >= UsableScore
        && Motions.All(motion => motion.Label != Recordings.Motions.Rest || motion.Score >= GoodScore);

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

    /// <summary>Replays trials through the live step, and pairs the truth with each decision that counts.</summary>
    internal static List<(string Made, string Decided)> Judge(Profile profile, TrialList list, CancellationToken cancel)
    {
        List<(string, string)> pairs = [];
        using var replay = new Replay(profile, Tuning.For(profile));
        foreach (Trial trial in list.Trials.Where(trial => trial.Label != Recordings.Motions.MaximalEffort))
        {
            cancel.ThrowIfCancellationRequested();
            (int Index, Decision? Item)[] steps =
            [
                .. list.FramesOf(trial)
                    .Select(frame => replay.Push(frame))
                    .Index()
                    .Where(step => step.Item is not null),
            ];
            if (!profile.IsContinuous)
            {
                int? label = steps
                    .Select(step => step.Item)
                    .Append(replay.Finish())
                    .MaxBy(each => each?.Event?.Duration)
                    ?.Event?.Verdict.Label;
                pairs.Add(
                    (trial.Label, label is { } found ? profile.Composite!.Labels[found] : Recordings.Motions.Rest)
                );
                continue;
            }

            foreach (
                (int frame, Decision? decision) in steps.Where(step => step.Index > ReactionS * list.Layout.RateHz)
            )
            {
                float effort =
                    list.Dofs.Count == 0 ? 1 : trial.TargetAt(frame, list.Dofs.Count).ToArray().Max(Math.Abs);
                if (effort is 0 or >= ClearTarget)
                {
                    string made = effort == 0 ? Recordings.Motions.Rest : trial.Label;
                    pairs.Add((made, Decided(decision!.Value, profile, made)));
                }
            }
        }

        return pairs;
    }

    private static string Decided(Decision decision, Profile profile, string made)
    {
        if (profile.Regression is null)
        {
            return decision.Verdict is { } verdict ? profile.Labels[verdict.Label] : Recordings.Motions.Rest;
        }

        JointValues ways = decision.Intent;
        foreach (ref float way in ways)
        {
            way = Math.Abs(way) > MovingIntent ? Math.Sign(way) : 0;
        }

        JointValues moving = ways;
        return ways == Limb.EffectOf(made).Directions ? made
            : ways == default ? Recordings.Motions.Rest
            : string.Join(
                '+',
                Enumerable
                    .Range(0, Limb.Joints.Length)
                    .Where(joint => moving[joint] != 0)
                    .Select(joint => Limb.MotionOf(joint, (int)moving[joint]))
            );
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
                        score < GoodScore
                    );
                }),
        ];
}
