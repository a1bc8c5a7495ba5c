using System.Numerics.Tensors;

namespace ProstheticController.Decoding.Adapting;

/// <summary>
/// Cuts the electrodes' log levels into stretches that keep one pattern. Someone who steers hardly comes to rest between
/// two contractions, so the level alone cannot part them.
/// </summary>
/// <param name="hopMs">The time from one window to the next.</param>
internal sealed class Stretches(int channels, double hopMs)
{
    /// <summary>The root mean square change that ends a long stretch.</summary>
    private const float LeastChange = 0.3f;

    /// <summary>The mean of a short one is noisy, so the square of that change grows by this, divided by its milliseconds.</summary>
    private const float NoiseMs = 4;

    /// <summary>An effort wanders, so a change of all the electrodes together counts only this much.</summary>
    private const float EffortWeight = 0.7f;

    /// <summary>A change must last this long to count. It is looked for up to twice as far back.</summary>
    private const double ChangeMs = 120;

    private readonly int _least = Math.Max(1, (int)Math.Round(ChangeMs / hopMs));

    /// <summary>Each is the total of the windows up to its own.</summary>
    private readonly List<float[]> _totals = [new float[channels]];

    private int Count => _totals.Count - 1;

    /// <summary>Returns how many of the windows that it holds make a stretch that has ended; 0 if none has.</summary>
    public int Add(ReadOnlySpan<float> logLevels)
    {
        float[] total = new float[channels];
        TensorPrimitives.Subtract(logLevels, (1 - EffortWeight) * TensorPrimitives.Average(logLevels), total);
        TensorPrimitives.Add(total, _totals[^1], total);
        _totals.Add(total);

        (bool hasChanged, int best, float clearest) = (false, 0, 0);
        for (int cut = Math.Max(1, Count - (2 * _least)); cut < Count; cut++)
        {
            (float change, float noise) = (ChangeAt(cut), (float)(((1.0 / cut) + (1.0 / (Count - cut))) / hopMs));
            hasChanged |= cut > 1 && Count - cut >= _least && change > (LeastChange * LeastChange) + (NoiseMs * noise);
            (best, clearest) = change / noise > clearest ? (cut, change / noise) : (best, clearest);
        }

        return hasChanged ? best : 0;
    }

    /// <summary>Lets go of the oldest windows.</summary>
    public void Drop(int count)
    {
        float[] before = [.. _totals[count]];
        _totals.RemoveRange(0, count);
        _totals.ForEach(total => TensorPrimitives.Subtract(total, before, total));
    }

    private float ChangeAt(int cut)
    {
        (float[] first, float[] middle, float[] last, float squares) = (_totals[0], _totals[cut], _totals[^1], 0);
        for (int channel = 0; channel < channels; channel++)
        {
            float change =
                ((last[channel] - middle[channel]) / (Count - cut)) - ((middle[channel] - first[channel]) / cut);
            squares += change * change;
        }

        return squares / channels;
    }
}
