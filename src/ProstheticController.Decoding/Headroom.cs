using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding;

/// <summary>
/// Lets a held motion be made harder than it was calibrated. Otherwise a hard contraction is drawn towards whichever
/// motion was loudest. Each motion gets louder copies of itself, and scores as the best of them. It allocates nothing.
/// </summary>
internal sealed class Headroom
{
    /// <summary>In log likelihood. A cheaper copy lets a gentle motion pass for the start of a firm one, which delays that.</summary>
    private const float Cost = 0.5f;

    /// <summary>In log power: up to about five times the amplitude.</summary>
    private static readonly float[] Steps = [1, 2, 3];

    /// <summary>A clinical electrode gives next to nothing for a gentle contraction, so its motions get a softer copy too.</summary>
    private static readonly float[] EnvelopeSteps = [-1.2f, 1.2f, 2.4f];

    private readonly (int Label, float Step)[] _copies;

    /// <param name="classes">One of the profile's two sets.</param>
    public Headroom(Profile profile, Gaussians classes)
    {
        var scheme = WindowSchemeModel.Of(profile);
        var ring = new ElectrodeRing(profile);
        _copies =
        [
            .. from label in Enumerable.Range(0, classes.Means.Length)
            where profile.HasHeadroom && label != scheme.RestClass(profile)
            from step in profile.SignalKind.IsSmooth ? EnvelopeSteps : Steps
            select (label, step),
        ];
        float[] Scaled(float[] mean, double gain) =>
            profile.FrontEnd.Envelope is { } scale
                ? new LevelFeatures(scale.Floor, profile.Statistics.TypicalPower()).Scaled(mean, Math.Sqrt(gain))
                : ring.Amplified(mean, gain);
        Classes = classes with
        {
            Means =
            [
                .. classes.Means,
                .. _copies.Select(copy => Scaled(classes.Means[copy.Label], Math.Exp(copy.Step))),
            ],
        };
        Scores = new float[Classes.Means.Length];
    }

    /// <summary>The classes, and then the copies.</summary>
    public Gaussians Classes { get; }

    /// <summary>Where the decoder puts its scores of <see cref="Classes"/>.</summary>
    public float[] Scores { get; }

    public void Fold(Span<float> scores)
    {
        Scores.AsSpan(0, scores.Length).CopyTo(scores);
        for (int at = 0; at < _copies.Length; at++)
        {
            int label = _copies[at].Label;
            scores[label] = Math.Max(scores[label], Scores[scores.Length + at] - Cost);
        }
    }
}
