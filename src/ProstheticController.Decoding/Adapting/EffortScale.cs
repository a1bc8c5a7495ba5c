using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>
/// Says what a contraction would look like at another effort. The muscles' power adds to that of rest, so a gentle one is
/// not only quieter: its faint electrodes sink into the rest, and its correlations fade.
/// </summary>
internal sealed class EffortScale
{
    /// <summary>Of rest's power. An electrode that rose by less is taken to have risen by this.</summary>
    private const float LeastRise = 0.1f;

    /// <summary>Restoring a correlation that has faded further would mostly enlarge its noise.</summary>
    private const float MostRestored = 2;

    private readonly ElectrodeRing _ring;
    private readonly int[] _levels;
    private readonly float _standard;

    public EffortScale(Profile profile, int rest, ElectrodeRing ring)
    {
        (_ring, _levels) = (ring, [.. Enumerable.Range(0, ring.Channels).Select(ring.LevelOf)]);
        _standard = MathF.Exp(
            Enumerable
                .Range(0, profile.Labels.Length)
                .Where(label => label != rest)
                .Average(label => MathF.Log(SizeOf(Pattern.Of(profile, label), Pattern.Of(profile, rest))))
        );
    }

    /// <summary>The power that the muscles add, over all the electrodes.</summary>
    public float SizeOf(Pattern pattern, Pattern quiet) =>
        MathF.Pow(_levels.Average(level => MathF.Sqrt(RiseOf(pattern, quiet, level))), 2);

    /// <summary>At the one size at which contractions are compared.</summary>
    public Pattern Standard(Pattern pattern, Pattern quiet) =>
        Sized(pattern, quiet, _standard) with
        {
            Size = MathF.Log(SizeOf(pattern, quiet) / _standard),
        };

    public Pattern Sized(Pattern pattern, Pattern quiet, float size)
    {
        float gain = size / SizeOf(pattern, quiet);
        (float[] shifts, float[] scales) = (new float[_levels.Length], new float[_levels.Length]);
        foreach ((int channel, int level) in _levels.Index())
        {
            (float power, float resting) = (MathF.Exp(pattern.Pairwise[level]), MathF.Exp(quiet.Pairwise[level]));
            float sized = Math.Max(
                power + ((gain - 1) * RiseOf(pattern, quiet, level)),
                Math.Min(power, resting) / MostRestored
            );
            shifts[channel] = MathF.Log(sized / power);
            scales[channel] = MathF.Sqrt(Math.Min(MostRestored, gain * power / sized));
        }

        return pattern.Map(features =>
        {
            float[] sized = new float[features.Length];
            for (int at = 0; at < sized.Length; at++)
            {
                (int first, int second, _) = _ring.Subjects[at];
                sized[at] =
                    first == second ? features[at] + shifts[first] : features[at] * scales[first] * scales[second];
            }

            return sized;
        });
    }

    private static float RiseOf(Pattern pattern, Pattern quiet, int level)
    {
        float resting = MathF.Exp(quiet.Pairwise[level]);
        return Math.Max(MathF.Exp(pattern.Pairwise[level]) - resting, LeastRise * resting);
    }
}
