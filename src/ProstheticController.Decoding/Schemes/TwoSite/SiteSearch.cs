using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>
/// Chooses the sites and their levels as a prosthetist would, by trying them all: each motion should win on its own
/// site with room to spare, and rest should stay under ON.
/// </summary>
internal static class SiteSearch
{
    /// <summary>A site's full level is this quantile of its motion, since a held contraction sags.</summary>
    private const double FullQuantile = 0.75;

    /// <summary>More windows than this of each motion would only slow the search.</summary>
    private const int MostWindows = 100;

    // Costs, beside a gain of 1 for a motion that always wins: of rest that is on, of its speed, and of uneven MAX levels.
    private const double RestOnCost = 0.3;
    private const double RestSpeedCost = 1.5;
    private const double ImbalanceCost = 0.02;

    // The switch level is at least the first, and lies clear of nearly all that the other motion puts on the site.
    private const double LeastSwitch = 0.6;
    private const double CrosstalkQuantile = 0.98;
    private const double CrosstalkMargin = 1.25;

    private static readonly double[] OnLevels = [0.1, 0.13, 0.16, 0.2, 0.24, 0.3, 0.38, 0.48];

    /// <summary>Logarithms of one MAX level over the other. They decide who wins where both sites hear both motions.</summary>
    private static readonly double[] Imbalances = [.. Enumerable.Range(-8, 17).Select(step => 0.15 * step)];

    /// <summary>Returns the opening site and the closing one; or null if no two electrodes rise with their motions.</summary>
    public static Site[]? BestPair(
        LevelWindows windows,
        int[] channels,
        string opening,
        string closing,
        CancellationToken cancel
    )
    {
        Candidate[] closers = [.. Candidates(windows, channels, SiteRole.Close, [closing], [opening])];
        (double Score, Site[]? Sites) best = (double.NegativeInfinity, null);
        foreach (Candidate open in Candidates(windows, channels, SiteRole.Open, [opening], [closing]))
        {
            cancel.ThrowIfCancellationRequested();
            foreach (Candidate close in closers.Where(each => each.Site.Channel != open.Site.Channel))
            {
                foreach (double imbalance in Imbalances)
                {
                    (SiteLevels opens, SiteLevels closes) = (open.Tilted(imbalance), close.Tilted(-imbalance));
                    double score =
                        Wins(open.Own, opens, close.Crosstalk, closes)
                        + Wins(close.Own, closes, open.Crosstalk, opens)
                        - (open.RestCost + close.RestCost + (ImbalanceCost * Math.Abs(imbalance)));
                    best =
                        score > best.Score
                            ? (score, [open.Site with { Levels = opens }, close.Site with { Levels = closes }])
                            : best;
                }
            }
        }

        return best.Sites;
    }

    /// <summary>Returns null if no electrode rises with the motions.</summary>
    public static Site[]? BestSingle(LevelWindows windows, int[] channels, string[] motions) =>
        Candidates(windows, channels, SiteRole.Single, motions, [])
            .MaxBy(each => each.Own.Average(level => Clears(level, each.Site.Levels.On)) - each.RestCost)
            is { } best
            ? [best.Site]
            : null;

    /// <summary>Each electrode that rises with its motions, at each ON level.</summary>
    private static IEnumerable<Candidate> Candidates(
        LevelWindows windows,
        int[] channels,
        SiteRole role,
        string[] own,
        string[] other
    )
    {
        foreach (int channel in channels)
        {
            (float rest, float full) = (
                Quantile(windows.Of(channel, Motions.Rest), 0.5),
                Quantile(windows.Of(channel, own), FullQuantile)
            );
            if (!(full > 1.2f * rest || full > rest + (4 * (Quantile(windows.Of(channel, Motions.Rest), 0.9) - rest))))
            {
                continue;
            }

            var site = new Site(role, own[0], channel, rest, full, default);
            float[] Scaled(params string[] labels) => [.. windows.Of(channel, labels).Select(site.Scale)];
            (float[] still, float[] made, float[] crosstalk) = (
                Scaled(Motions.Rest, Motions.Idle),
                Scaled(own),
                Scaled(other)
            );
            double clear = CrosstalkMargin * Quantile(crosstalk.DefaultIfEmpty(), CrosstalkQuantile);
            double switchLevel = Math.Round(Math.Clamp(clear, LeastSwitch, SiteLevels.Highest), 2);
            foreach (double on in OnLevels)
            {
                yield return new(
                    site with
                    {
                        Levels = new(on, Max: 1, switchLevel),
                    },
                    Thinned(made),
                    Thinned(crosstalk),
                    still.Average(level =>
                        (RestOnCost * Clears(level, on))
                        + (RestSpeedCost * Math.Max(0, level - (SiteLevels.Hysteresis * on)))
                    )
                );
            }
        }
    }

    /// <summary>The share of a motion's windows in which its site is on, and the larger.</summary>
    private static double Wins(float[] own, SiteLevels levels, float[] rival, SiteLevels rivalLevels)
    {
        double sum = 0;
        for (int at = 0; at < own.Length; at++)
        {
            sum += Clears(own[at], levels.LevelFor(rivalLevels.DriveAt(rival[at])));
        }

        return sum / own.Length;
    }

    /// <summary>
    /// The chance that a level would pass another on a different repetition: a half where they are equal, and nine in
    /// ten where it is half as much again. So the search prefers a wide margin to a narrow one.
    /// </summary>
    private static double Clears(double level, double needed)
    {
        double ratio = Math.Max(0, level) / needed;
        return 1 - (1 / (1 + (ratio * ratio * ratio * ratio * ratio)));
    }

    private static float Quantile(IEnumerable<float> values, double share) =>
        (float)OnsetDetector.Quantile(values.Select(value => (double)value), share);

    private static float[] Thinned(float[] values) =>
        [.. values.Where((_, at) => at % (1 + (values.Length / MostWindows)) == 0)];

    /// <param name="Own">Its levels during its own motion.</param>
    /// <param name="Crosstalk">Its levels during the other.</param>
    private sealed record Candidate(Site Site, float[] Own, float[] Crosstalk, double RestCost)
    {
        public SiteLevels Tilted(double imbalance) =>
            (Site.Levels with { Max = Math.Round(Math.Exp(imbalance / 2), 2) }).InOrder();
    }
}
