namespace ProstheticController.Decoding.Intending;

/// <summary>
/// What steering would make of one of a calibration's long, firm holds: a contraction that is brief or gentle, with the real
/// onset, and then the real release, unless another follows at once. Times are in steps of <see cref="RecentLevels.NowMs"/>.
/// </summary>
/// <param name="Effort">As a share of the calibration's.</param>
/// <param name="Hold">For each step, the one of the real hold that it copies, and what to multiply that by.</param>
/// <param name="Pause">The steps until the next contraction, the release among them.</param>
internal sealed record MadeUpBout(double Effort, (int At, double Share)[] Hold, int Pause)
{
    private static readonly (double Least, double Most) Efforts = (0.3, 1.6);
    private static readonly (double Least, double Most) Holds = (5, 50);
    private static readonly (double Least, double Most) Pauses = (8, 32);
    private const int OnsetSteps = 4;

    /// <summary>The share of contractions that run straight into the next.</summary>
    private const double UnpausedShare = 0.1;

    /// <param name="hold">The electrodes' levels at each step of the real one.</param>
    public static MadeUpBout From(float[][] hold, Random random)
    {
        // Evenly on a logarithmic scale.
        double Between((double Least, double Most) range) =>
            range.Least * Math.Pow(range.Most / range.Least, random.NextDouble());
        double effort = Between(Efforts);

        // Moving an intact wrist to its limit begins with a burst, which someone who aims would not make.
        float[] totals = [.. hold.Select(step => step.Sum())];
        double most = random.Next(2) == 0 ? 1.2 * totals.Order().ElementAt(hold.Length / 2) : double.PositiveInfinity;
        int skipped = random.Next(3) == 0 ? random.Next(Math.Max(0, hold.Length - (2 * OnsetSteps))) : 0;
        return new(
            effort,
            [
                .. Enumerable
                    .Range(0, hold.Length)
                    .Where(at => at < OnsetSteps || at >= OnsetSteps + skipped)
                    .Take((int)Between(Holds))
                    .Select(at => (at, totals[at] > most ? effort * most / totals[at] : effort)),
            ],
            random.NextDouble() < UnpausedShare ? 0 : (int)Between(Pauses)
        );
    }

    /// <summary>Rest shows through a gentle contraction, since a real one was recorded on top of it.</summary>
    public static double RestShareAt(double share) => Math.Sqrt(Math.Max(0, 1 - (share * share)));
}
