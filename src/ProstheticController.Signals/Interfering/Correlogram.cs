using System.Numerics.Tensors;

namespace ProstheticController.Signals.Interfering;

/// <summary>Sums of products that fade with time: how much of a signal repeats after each lag, and how much of it is slow.</summary>
internal sealed class Correlogram(int lags)
{
    /// <summary>Times the sums that the present signal would build up.</summary>
    private const float MostRemembered = 3;

    private readonly float[] _sums = new float[(2 * lags) + 3];

    /// <summary>For each lag, the signal times its earlier self.</summary>
    public Span<float> Products => _sums.AsSpan(0, lags);

    /// <summary>For each lag, the mean of the energies of those two, which bounds the product.</summary>
    public Span<float> Energies => _sums.AsSpan(lags, lags);

    /// <summary>Below the band, where the front end takes it out.</summary>
    public ref float SwayEnergy => ref _sums[^3];

    public ref float SlowEnergy => ref _sums[^2];

    public ref float FastEnergy => ref _sums[^1];

    public float SlowShare => SlowEnergy > 0 ? SlowEnergy / (SlowEnergy + FastEnergy) : 0;

    /// <summary>Beside the energy within the band.</summary>
    public float SwayRatio => SlowEnergy > 0 ? _sums[^3] / (SlowEnergy + FastEnergy) : 0;

    /// <summary>The largest share of the signal that repeats after any lag.</summary>
    public float RepeatedShare
    {
        get
        {
            float most = 0;
            for (int lag = 0; lag < lags; lag++)
            {
                most = Math.Max(most, ShareAt(lag));
            }

            return most;
        }
    }

    /// <param name="lag">Counted from the shortest.</param>
    public float ShareAt(int lag) => _sums[lags + lag] > 0 ? _sums[lag] / _sums[lags + lag] : 0;

    public void Clear() => Array.Clear(_sums);

    public void Add(Correlogram other, float weight) => TensorPrimitives.MultiplyAdd(other._sums, weight, _sums, _sums);

    /// <summary>Keeps a share of what it had, and adds the latest.</summary>
    /// <param name="presentEnergy">What the signal has lately had in as long as the latest.</param>
    public void Follow(Correlogram latest, float keptShare, float presentEnergy)
    {
        // A large disturbance would otherwise outweigh the quiet after it for seconds.
        float most = MostRemembered * presentEnergy / (1 - keptShare);
        keptShare = Math.Min(keptShare, most / (SlowEnergy + FastEnergy));

        // On a silent channel the sums would fade into denormal numbers, which are many times slower.
        TensorPrimitives.MultiplyAdd(_sums, FastEnergy > 1e-30f ? keptShare : 0, latest._sums, _sums);
    }
}
