using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>By how much a window is more like the best of the motions than like rest, and than like ordinary activity.</summary>
/// <param name="OverRest">In log likelihood; infinite for a profile without rest.</param>
/// <param name="OverIdle">Infinite for a profile without ordinary activity.</param>
internal readonly record struct Leads(float OverRest, float OverIdle);

/// <summary>Measures <see cref="Leads"/> on the closed-form classes that every decoder's profile has. It allocates nothing.</summary>
internal sealed class StillnessLeads
{
    private readonly MarginalDecoder _decoder;
    private readonly WindowPatch _patch;
    private readonly float[] _scores;
    private readonly int _classes;
    private readonly int? _rest;

    public StillnessLeads(Profile profile)
    {
        Gaussians classes = profile.Pairwise.Classes;
        _decoder = new MarginalDecoder(profile, classes with { Means = [.. classes.Means, .. profile.Idle ?? []] });
        _patch = new WindowPatch(profile.Layout, profile.FrontEnd);
        _scores = new float[classes.Means.Length + (profile.Idle?.Length ?? 0)];
        _rest = WindowSchemeModel.Of(profile).RestClass(profile);
        _classes = classes.Means.Length;
    }

    public bool KnowsIdle => _scores.Length > _classes;

    public Leads Measure(Window window, ChannelSet missing)
    {
        _patch.CopyWithout(window, missing);
        _decoder.Decode(_patch.Window, missing, _scores);
        int best = _rest == 0 ? 1 : 0;
        for (int label = 0; label < _classes; label++)
        {
            best = label != _rest && _scores[label] > _scores[best] ? label : best;
        }

        float idle = KnowsIdle ? TensorPrimitives.Max<float>(_scores.AsSpan(_classes)) : float.NegativeInfinity;
        return new(_rest is { } rest ? _scores[best] - _scores[rest] : float.PositiveInfinity, _scores[best] - idle);
    }
}
