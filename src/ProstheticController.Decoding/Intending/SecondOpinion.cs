using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Intending;

/// <summary>
/// The intent network has met real EMG only at 200 Hz, where the electrodes' levels say most of what there is. A faster signal
/// tells the decoder much more, so its verdict gets a say in which motion it is. Where the two disagree, none is likely.
/// </summary>
internal sealed class SecondOpinion(Profile profile)
{
    private const double SlowHz = 200;
    private const double FastHz = 500;

    /// <summary>The verdict's weight in a geometric mean, from <see cref="FastHz"/> on.</summary>
    private const double MostSay = 0.75;

    private readonly float _say = profile.SignalKind.IsSmooth
        ? 0
        : (float)(MostSay * Math.Clamp((profile.Layout.RateHz - SlowHz) / (FastHz - SlowHz), 0, 1));

    /// <summary>Revises each motion's chance. A verdict of rest changes nothing, since that lags behind a gentle onset.</summary>
    public void Revise(Span<float> chances, MotionPatterns motions, Verdict verdict)
    {
        int named = motions.Ids.AsSpan().IndexOf(verdict.Label);
        if (_say == 0 || named < 0 || chances.Length < 2)
        {
            return;
        }

        float any = TensorPrimitives.Sum<float>(chances);
        float confidence = Math.Max(verdict.Confidence, 1f / chances.Length);
        for (int motion = 0; motion < chances.Length; motion++)
        {
            float share = motion == named ? confidence : (1 - confidence) / (chances.Length - 1);
            chances[motion] = MathF.Pow(chances[motion], 1 - _say) * MathF.Pow(any * share, _say);
        }
    }
}
