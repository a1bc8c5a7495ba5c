using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Intending;

/// <summary>How some levels compare with a motion's pattern.</summary>
/// <param name="Strength">0 at rest, 1 at the calibration's effort, and in proportion to the muscles' signal.</param>
/// <param name="Distance">0 for the same shape at any strength: the spread over the electrodes of log (seen ÷ expected).</param>
internal readonly record struct Likeness(float Strength, float Distance);

/// <summary>The motions that the wearer may mean, each as the levels that it gives the electrodes. It allocates nothing once made.</summary>
internal sealed class MotionPatterns
{
    /// <summary>Where no rest was recorded, it is taken to be this share of each electrode's quietest motion.</summary>
    private const float UnknownRestShare = 0.15f;

    /// <summary>Of the mean level. Raw EMG below this is a converter's noise.</summary>
    private const float RawFloorShare = 0.02f;

    /// <summary>For each motion, what its muscles add to rest. Powers add, and not levels.</summary>
    private readonly float[][] _rises;

    /// <param name="ids">What the scheme calls each motion.</param>
    /// <param name="rest">Null if none was recorded.</param>
    public MotionPatterns(Profile profile, int[] ids, float[][] patterns, float[]? rest)
    {
        float[][] all = profile.Statistics.Patterns;
        (Ids, Patterns, IsEnvelope) = (ids, patterns, profile.FrontEnd.Envelope is not null);
        ChannelSet unused = ChannelSet.Of(profile.UnusedChannels).With(profile.SpareChannels());
        Used = [.. Enumerable.Range(0, profile.Layout.Channels).Where(channel => !unused.Contains(channel))];
        KnowsRest = rest is not null;
        Rest = rest ?? [.. all[0].Select((_, channel) => UnknownRestShare * all.Min(pattern => pattern[channel]))];
        float mean = all.Average(pattern => Used.Average(channel => pattern[channel]));
        Floor = profile.FrontEnd.Envelope?.Floor ?? Math.Max(RawFloorShare * mean, 1e-15f);
        _rises = [.. patterns.Select(pattern => new float[pattern.Length])];
        (Prominences, IsInferred, IsInDoubt) = (new float[ids.Length], new bool[ids.Length], new bool[ids.Length]);
        for (int motion = 0; motion < Count; motion++)
        {
            Replace(motion, patterns[motion]);
        }
    }

    public int Count => Ids.Length;

    public int[] Ids { get; }

    /// <summary>As they were calibrated, whatever has replaced them.</summary>
    public float[][] Patterns { get; }

    public float[] Rest { get; }

    /// <summary>Otherwise <see cref="Rest"/> is a guess.</summary>
    public bool KnowsRest { get; }

    /// <summary>Is added to a level before its logarithm, so that a faint electrode has little say.</summary>
    public float Floor { get; }

    public bool IsEnvelope { get; }

    /// <summary>The channels that have a say, unless they fail.</summary>
    public int[] Used { get; }

    /// <summary>For each motion, the logarithm of how far it stands above rest.</summary>
    public float[] Prominences { get; }

    /// <summary>For each motion, whether the last check-in left it out, so that its pattern is less sure.</summary>
    public bool[] IsInferred { get; }

    /// <summary>For each motion, whether the learner takes its pattern to be quite possibly another's.</summary>
    public bool[] IsInDoubt { get; }

    /// <summary>The class of rest among the decoder's scores; null if it has none.</summary>
    public int? RestId { get; private init; }

    /// <summary>For each motion, by how much its calibration led rest, and the nearest other motion. Null without a decoder.</summary>
    public (float OverRest, float OverRival)[]? UsualLeads { get; private set; }

    /// <summary>Null if the profile has learnt no use.</summary>
    public UseNetwork? Use { get; private set; }

    /// <summary>For a profile whose labels are its motions, and perhaps rest.</summary>
    public static MotionPatterns OfLabels(Profile profile, int[]? inDoubt = null)
    {
        float[][] all = profile.Statistics.Patterns;
        int? rest = Array.IndexOf(profile.Labels, Motions.Rest) is >= 0 and int found ? found : null;
        int[] ids = [.. Enumerable.Range(0, all.Length).Where(label => label != rest)];
        var motions = new MotionPatterns(profile, ids, [.. ids.Select(id => all[id])], rest is { } at ? all[at] : null)
        {
            RestId = rest,
        };
        foreach ((int motion, int id) in ids.Index())
        {
            motions.IsInferred[motion] = profile.WasCarried(profile.Labels[id]);
            motions.IsInDoubt[motion] = inDoubt?.Contains(id) == true;
        }

        motions.UsualLeads = profile.Covariance.Classes.Size == 0 ? null : motions.LeadsIn(profile.Covariance);
        motions.Use =
            profile.Use is { Output: [var row, ..] } use && row.Length == ids.Length + 1 ? new(use, motions) : null;
        return motions;
    }

    /// <summary>For a scheme whose motions blend, so that a pattern depends on what is asked for.</summary>
    public void Replace(int motion, ReadOnlySpan<float> pattern)
    {
        (float own, float quiet) = (0, 0);
        foreach (int channel in Used)
        {
            _rises[motion][channel] = RiseOf(pattern[channel], channel);
            (own, quiet) = (float.Hypot(own, pattern[channel] + Floor), float.Hypot(quiet, Rest[channel] + Floor));
        }

        Prominences[motion] = MathF.Log(own / quiet);
    }

    /// <summary>Compares the electrodes' levels with every motion, and returns their mean logarithm over rest.</summary>
    /// <param name="working">The channels to go by.</param>
    public float Compare(ReadOnlySpan<float> levels, ReadOnlySpan<int> working, Span<Likeness> found)
    {
        Span<float> seen = stackalloc float[levels.Length];
        float loudness = 0;
        foreach (int channel in working)
        {
            seen[channel] = RiseOf(levels[channel], channel);
            loudness += MathF.Log((levels[channel] + Floor) / (Rest[channel] + Floor)) / working.Length;
        }

        for (int motion = 0; motion < Count; motion++)
        {
            float[] rise = _rises[motion];
            (double match, double norm, float sum, float squares) = (0, (double)Floor * Floor, 0, 0);
            foreach (int channel in working)
            {
                (match, norm) = (
                    match + ((double)seen[channel] * rise[channel]),
                    norm + ((double)rise[channel] * rise[channel])
                );
            }

            double strength = match / norm;
            foreach (int channel in working)
            {
                (double quiet, double added) = (Rest[channel], strength * rise[channel]);
                float ratio = MathF.Log(
                    (float)((levels[channel] + Floor) / (Math.Sqrt((quiet * quiet) + (added * added)) + Floor))
                );
                (sum, squares) = (sum + ratio, squares + (ratio * ratio));
            }

            float count = Math.Max(1, working.Length);
            found[motion] = new((float)strength, MathF.Sqrt(Math.Max(0, (squares - (sum * sum / count)) / count)));
        }

        return loudness;
    }

    /// <summary>Proportional control after Scheme (2014): 1 at the calibration's effort, and rising with its square.</summary>
    /// <remarks>A clinical electrode has a dead band of its own, so there it rises in proportion, as in a commercial hand.</remarks>
    public float EffortAt(float strength) => Math.Min(1, IsEnvelope ? strength : strength * strength);

    private float RiseOf(double level, int channel) =>
        (float)Math.Sqrt(Math.Max(0, (level * level) - ((double)Rest[channel] * Rest[channel])));

    private (float, float)[] LeadsIn(GaussianModel model)
    {
        var discriminants = new Discriminants(model.Classes);
        return
        [
            .. Ids.Select(id =>
            {
                float[] scores = discriminants.Score(model.Classes.Means[id]);
                TensorPrimitives.Divide(scores, (float)model.Calibration.Temperature, scores);
                float rival = Ids.Where(other => other != id)
                    .Select(other => scores[other])
                    .DefaultIfEmpty(float.NegativeInfinity)
                    .Max();
                return (RestId is { } rest ? scores[id] - scores[rest] : float.PositiveInfinity, scores[id] - rival);
            }),
        ];
    }
}
