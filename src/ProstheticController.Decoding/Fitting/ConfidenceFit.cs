using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>The scores that a decoder gave to a window on which it was not fitted.</summary>
internal readonly record struct HeldOut(float[] Scores, int Label);

/// <summary>Temperature scaling for single windows, then Platt scaling for the pooled result.</summary>
internal static class ConfidenceFit
{
    /// <summary>Held-out windows that are all right would otherwise drive the temperature to zero.</summary>
    private const double LeastTemperature = 1;
    private const double MostTemperature = 1000;

    /// <summary>How firmly, in windows' worth, Platt's slope is drawn towards leaving the pooled odds as they are.</summary>
    private const double PriorStrength = 5;

    /// <param name="windows">In order of time, one step apart.</param>
    /// <param name="isUnpooled">As in <see cref="Calibration.IsUnpooled"/>.</param>
    public static Calibration Fit(IReadOnlyList<HeldOut> windows, FrontEndSettings frontEnd, bool isUnpooled = false)
    {
        double temperature = Temperature(windows, LeastTemperature);
        var pool = new EvidencePool(windows[0].Scores.Length, frontEnd);
        (double LogOdds, double Right)[] pooled =
        [
            .. windows.Select(window =>
            {
                (int label, double logOdds) = pool.Pool(window.Scores, temperature, isUnpooled: isUnpooled);
                return (logOdds, label == window.Label ? 1.0 : 0.0);
            }),
        ];

        // The logistic loss is convex, so each of its two derivatives crosses zero once.
        double Gradient(double slope, double offset, Func<double, double> input) =>
            pooled.Sum(window =>
                (SpecialFunctions.Logistic((slope * window.LogOdds) + offset) - window.Right) * input(window.LogOdds)
            );
        double BestOffset(double slope) =>
            RootOfRising(offset => Gradient(slope, offset, _ => 1) + (PriorStrength * offset), -20, 20);
        double bestSlope = RootOfRising(
            slope => Gradient(slope, BestOffset(slope), logOdds => logOdds) + (PriorStrength * (slope - 1)),
            0.01,
            2
        );

        return new Calibration(
            temperature,
            bestSlope,
            BestOffset(bestSlope),
            100 * pooled.Average(window => window.Right)
        )
        {
            IsUnpooled = isUnpooled,
        };
    }

    public static double Temperature(IReadOnlyList<HeldOut> windows, double least) =>
        1
        / RootOfRising(
            sharpness => windows.Sum(window => LossSlope(window, sharpness)),
            1 / MostTemperature,
            1 / least
        );

    /// <summary>The derivative of a window's cross-entropy by the factor on its scores.</summary>
    private static double LossSlope(HeldOut window, double sharpness)
    {
        double top = window.Scores.Max();
        (double total, double expected) = (0, 0);
        foreach (float score in window.Scores)
        {
            double weight = Math.Exp(sharpness * (score - top));
            (total, expected) = (total + weight, expected + (weight * score));
        }

        return (expected / total) - window.Scores[window.Label];
    }

    /// <summary>Where a rising function crosses zero, or else the nearer bound.</summary>
    private static double RootOfRising(Func<double, double> function, double low, double high) =>
        function(low) >= 0 ? low
        : function(high) <= 0 ? high
        : Brent.FindRoot(function, low, high, accuracy: 1e-4, maxIterations: 200);
}
