using MathNet.Numerics.Statistics;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Clinic.Calibrating;

/// <param name="Finding"><c>late</c>, <c>weak</c>, <c>unsteady</c> or <c>alike</c>.</param>
/// <param name="Advice">What to try, in words for the wearer.</param>
internal sealed record Tip(string Finding, string Advice);

/// <summary>Looks at how each motion of a calibration was made, and says what would make it better.</summary>
internal static class Coach
{
    private const double BlockMs = 200;

    /// <summary>People react to a cue within about half a second.</summary>
    private const double LateS = 1.1;

    /// <summary>Times the resting level, at the electrode that hears the motion best.</summary>
    private const double LeastRise = 2.5;

    /// <summary>The standard deviation of a held level, as a share of its mean.</summary>
    private const double MostWavering = 0.4;

    public static CalibrationReview Advise(CalibrationReview review, Draft draft)
    {
        ILookup<string, float[][]> levels = draft.Trials.Trials.ToLookup(
            trial => trial.Label,
            trial => LevelsOf(trial, draft.Profile!)
        );
        float[][] resting = [.. levels[Motions.Rest].SelectMany(blocks => blocks)];
        float[] rest =
        [
            .. Enumerable
                .Range(0, draft.Trials.Layout.Channels)
                .Select(channel => resting.Select(block => block[channel]).Median() + (float)draft.Profile!.LevelFloor),
        ];
        bool IsHeld(string label) =>
            !Motions.IsStill(label)
            && !draft.Plan.Routine.IsMadeOnce(label)
            && draft.Plan.Routine.Effort(label, 0, draft.Plan.HoldS) is null;
        return review with
        {
            Motions =
            [
                .. review.Motions.Select(motion =>
                    motion with
                    {
                        Tips =
                        [
                            .. IsHeld(motion.Label) && resting.Length > 0
                                ? OnHolding([.. levels[motion.Label]], rest)
                                : [],
                            .. OnLikeness(motion),
                        ],
                    }
                ),
            ],
        };
    }

    /// <summary>Each electrode's mean absolute value, block by block.</summary>
    private static float[][] LevelsOf(Trial trial, Profile profile)
    {
        var signal = new Signal(trial.Frames, profile.Layout, profile.FrontEnd);
        int length = profile.Layout.FramesIn(BlockMs);
        return
        [
            .. from block in Enumerable.Range(1, signal.Length / length)
            select Enumerable
                .Range(0, profile.Layout.Channels)
                .Select(channel => signal.Cut(block * length, length).MeanAbsolute(channel))
                .ToArray(),
        ];
    }

    private static IEnumerable<Tip> OnHolding(float[][][] repetitions, float[] rest)
    {
        // A gentle repetition may be meant to be, so the firmest one counts.
        double rise = repetitions.Max(blocks =>
            blocks.Select(block => (double)block.Zip(rest, (own, quiet) => own / quiet).Max()).UpperQuartile()
        );
        if (rise < LeastRise)
        {
            yield return new(
                "weak",
                "contract more firmly, as for a handshake. If that is tiring, move an electrode over this muscle"
            );
            yield break;
        }

        (double OnsetS, double Wavering)[] holds =
        [
            .. repetitions.Select(blocks => HoldOf([.. blocks.Select(block => (double)block.Sum())], rest.Sum())),
        ];
        if (holds.Select(hold => hold.OnsetS).Median() > LateS)
        {
            yield return new("late", "get ready during the countdown, and start as soon as it says Now");
        }

        if (holds.Select(hold => hold.Wavering).Median() > MostWavering)
        {
            yield return new(
                "unsteady",
                "use an effort that is easy to keep up, and hold it evenly until it says Relax"
            );
        }
    }

    private static (double OnsetS, double Wavering) HoldOf(double[] levels, double rest)
    {
        double halfway = (rest + levels.UpperQuartile()) / 2;
        int onset = Math.Max(0, Array.FindIndex(levels, level => level > halfway));
        double[] held = levels[Math.Min(onset + 1, levels.Length - 1)..];
        return (onset * BlockMs / 1000, held.PopulationStandardDeviation() / held.Mean());
    }

    private static IEnumerable<Tip> OnLikeness(MotionReview motion) =>
        motion switch
        {
            { ConfusedWith: null } or { RecordAgain: false, Score: >= Floor.RestScore } => [],
            { Label: Motions.Rest } => [new("alike", "let the arm and hand go quite loose, and support the arm")],
            { ConfusedWith: Motions.Rest } =>
            [
                new("alike", "it was taken for rest, so make it firmly from start to end"),
            ],
            _ =>
            [
                new(
                    "alike",
                    $"make it feel more unlike {motion.ConfusedWith.Replace('_', ' ')}, for example by adding the thumb or the little finger"
                ),
            ],
        };
}
