using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>The best class, and the probability that it is right.</summary>
public readonly record struct Verdict(int Label, float Confidence);

/// <summary>Pools the scores of recent windows, with the forward filter of a hidden Markov model.</summary>
/// <remarks>
/// The model says only that a wearer usually keeps to a motion. Unlike a vote or an average it has no fixed lag:
/// one clear window overturns the past at once, while an unclear one leans on it.
/// </remarks>
public sealed class EvidencePool
{
    /// <summary>How long a motion is expected to last.</summary>
    private const double DwellMs = 1000;

    /// <summary>
    /// The calibrated temperature also answers for errors that last a whole repetition, which no pooling mends.
    /// Trusting a window this much more cut the delay on held-out repetitions and cost no accuracy.
    /// </summary>
    private const double Trust = 2.5;

    /// <summary>Odds beyond e²⁰ say no more about being right.</summary>
    private const double MostLogOdds = 20;

    private readonly double[] _belief;
    private readonly double _switchChance;
    private readonly double _windowWeight;

    public EvidencePool(int classes, FrontEndSettings frontEnd, double trust = Trust)
    {
        _belief = [.. Enumerable.Repeat(1.0 / classes, classes)];
        _switchChance = 1 - Math.Exp(-frontEnd.StepMs / DwellMs);

        // Overlapping windows repeat each other's evidence.
        _windowWeight = trust * Math.Min(1, frontEnd.StepMs / frontEnd.WindowMs);
    }

    internal ReadOnlySpan<double> Belief => _belief;

    /// <summary>The class that is no motion, if there is one.</summary>
    internal int? Rest { get; init; }

    /// <param name="scores">Must be finite.</param>
    public Verdict Add(ReadOnlySpan<float> scores, Calibration calibration)
    {
        (int label, double logOdds) = Pool(
            scores,
            calibration.Temperature,
            calibration.MotionWeight,
            calibration.IsUnpooled
        );
        return new Verdict(label, (float)calibration.Confidence(logOdds));
    }

    /// <param name="motionWeight">As in <see cref="Calibration.MotionWeight"/>.</param>
    /// <param name="isUnpooled">As in <see cref="Calibration.IsUnpooled"/>.</param>
    internal (int Label, double LogOdds) Pool(
        ReadOnlySpan<float> scores,
        double temperature,
        double? motionWeight = null,
        bool isUnpooled = false
    )
    {
        (double switchChance, double windowWeight) = isUnpooled ? (1, 1) : (_switchChance, _windowWeight);
        double top = TensorPrimitives.Max(scores);
        double topMotion = double.NegativeInfinity;
        for (int label = 0; label < _belief.Length; label++)
        {
            topMotion = label == Rest ? topMotion : Math.Max(topMotion, scores[label]);
        }

        double total = 0;
        int best = 0;
        for (int label = 0; label < _belief.Length; label++)
        {
            double prior = double.Lerp(_belief[label], 1.0 / _belief.Length, switchChance);
            double score = label == Rest ? scores[label] : double.Lerp(topMotion, scores[label], motionWeight ?? 1);
            total += _belief[label] = prior * Math.Exp(windowWeight * (score - top) / temperature);
            best = _belief[label] > _belief[best] ? label : best;
        }

        TensorPrimitives.Divide(_belief, total, _belief);
        return (best, Math.Min(Math.Log(_belief[best] / (1 - _belief[best])), MostLogOdds));
    }
}
