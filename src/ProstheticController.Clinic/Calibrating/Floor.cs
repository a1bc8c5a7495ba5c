using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>The least that a profile must score to be put in use with nobody looking. Each answer is a shortfall in words, or null.</summary>
internal static class Floor
{
    /// <summary>Relaxing must stop the limb.</summary>
    public const double RestScore = 85;

    /// <summary>Wearers at home average 81.5 %.</summary>
    private const double Score = 70;

    /// <summary>Below this, a regressor's error is larger than what it explains.</summary>
    private const double R2 = 0.5;

    public static double For(string label) => label == Motions.Rest ? RestScore : Score;

    /// <summary>One poor motion is borne only if the profile in use has itself fallen below the floor, or cannot be tried.</summary>
    public static string? ShortfallOf(CalibrationReview review)
    {
        MotionReview[] poor = [.. review.Motions.Where(motion => !(motion.Score >= For(motion.Label)))];
        return InWords(poor.FirstOrDefault(motion => motion.Label == Motions.Rest))
            ?? ShortfallOfScore(review.Score)
            ?? (review.CurrentScore >= Score ? InWords(poor.MinBy(motion => motion.Score)) : null);
    }

    /// <param name="score">The percentage of decisions that were right.</param>
    public static string? ShortfallOfScore(double score) =>
        score >= Score ? null : $"it scores {Math.Floor(score)} %, under the floor of {Score} %";

    public static string? ShortfallOfR2(double r2) =>
        r2 >= R2 ? null : $"its R² is {Math.Floor(100 * r2) / 100:0.00}, under the floor of {R2}";

    private static string? InWords(MotionReview? motion) =>
        motion is null
            ? null
            : $"it scores {Math.Floor(motion.Score)} % on {InputException.Printable(motion.Label)}, under the floor of {For(motion.Label)} %"
                + (motion.ConfusedWith is { } other ? $", and takes it for {InputException.Printable(other)}" : "");
}
