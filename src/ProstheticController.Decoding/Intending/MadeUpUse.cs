using MathNet.Numerics.Distributions;

namespace ProstheticController.Decoding.Intending;

/// <summary>The electrodes' levels during one <see cref="MadeUpBout"/> after another.</summary>
internal sealed class MadeUpUse(MotionPatterns motions, IReadOnlyList<(int Motion, Take Take)> takes, Random random)
{
    // Standard deviations of logarithms: of an electrode's gain, of the level of rest, and from one step to the next.
    private const double GainSpread = 0.15;
    private const double RestSpread = 0.25;
    private const double Flicker = 0.2;

    /// <summary>An envelope has been smoothed, and flickers less. Drawing from a table saves most of the time.</summary>
    private readonly double[] _flickers =
    [
        .. Normal.Samples(random, 0, motions.IsEnvelope ? Flicker / 4 : Flicker).Take(1024).Select(Math.Exp),
    ];

    private readonly Dictionary<int, (float[][] Hold, float[][] Release)[]> _takes = takes
        .GroupBy(
            each => each.Motion,
            each =>
                (
                    Take.LevelsOf(each.Take.Hold, motions.Patterns[each.Motion], motions.Floor),
                    Take.LevelsOf(each.Take.Release, motions.Patterns[each.Motion], motions.Floor)
                )
        )
        .ToDictionary(group => group.Key, group => group.ToArray());

    /// <summary>Without end: each step's levels, and the motion that is meant in it, or −1.</summary>
    public IEnumerable<(float[] Levels, int Motion)> Steps()
    {
        while (true)
        {
            int motion = random.Next(motions.Count);
            (float[][] hold, float[][] release) = _takes[motion][random.Next(_takes[motion].Length)];
            (var bout, double restGain) = (MadeUpBout.From(hold, random), Spread(RestSpread));
            double[] gains = [.. motions.Rest.Select(_ => Spread(GainSpread))];
            float[] Mixed(float[]? muscles, double share)
            {
                double quietShare = restGain * (muscles is null ? 1 : MadeUpBout.RestShareAt(share));
                float[] levels = new float[gains.Length];
                foreach (int channel in motions.Used)
                {
                    (double active, double quiet) = (
                        share * (muscles?[channel] ?? 0),
                        quietShare * motions.Rest[channel]
                    );
                    double flicker = _flickers[random.Next(_flickers.Length)];
                    levels[channel] = (float)(
                        gains[channel] * flicker * Math.Sqrt((active * active) + (quiet * quiet))
                    );
                }

                return levels;
            }

            foreach ((int at, double share) in bout.Hold)
            {
                yield return (Mixed(hold[at], share), motion);
            }

            for (int at = 0; at < bout.Pause; at++)
            {
                yield return (Mixed(release.ElementAtOrDefault(at), bout.Effort), -1);
            }
        }
    }

    private double Spread(double deviation) => Math.Exp(Normal.Sample(random, 0, deviation));
}
