using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Clinic.Inspecting;

/// <summary>One channel over a whole recording.</summary>
/// <param name="Deviation">Its RMS about the mean.</param>
/// <param name="Problems">Empty if it looks sound.</param>
public sealed record ChannelHealth(
    string Name,
    double? Least,
    double? Most,
    double? Mean,
    double? Deviation,
    double LostPercent,
    IReadOnlyList<string> Problems
)
{
    public string Verdict => Problems.Count == 0 ? "ok" : string.Join("; ", Problems);
}

/// <summary>Judges a channel by itself, with no calibration to compare it with, in constant memory.</summary>
internal sealed class ChannelInspector(string name, double rateHz)
{
    // Shares of the samples, or for hum of the power, from which a symptom is named.
    private const double Clipped = 0.005;
    private const double Humming = 0.5;

    /// <summary>A resting 8-bit channel repeats a value for less than this.</summary>
    private const double FlatS = 0.5;

    /// <summary>Short enough for the drift of a grid.</summary>
    private const double HumBlockS = 0.2;

    private readonly double[] _twiceCosines =
    [
        2 * Math.Cos(Math.Tau * 50 / rateHz),
        2 * Math.Cos(Math.Tau * 60 / rateHz),
    ];
    private readonly (double Last, double Before, double Power)[] _hums = new (double, double, double)[2];
    private readonly int _blockFrames = (int)Math.Max(1, Math.Round(HumBlockS * rateHz));
    private (double Value, long Count) _least = (double.PositiveInfinity, 0);
    private (double Value, long Count) _most = (double.NegativeInfinity, 0);
    private (double Value, long Run, long Flat) _still = (double.NaN, 0, 0);
    private double _smallestStep = double.PositiveInfinity;
    private long _count;
    private long _lost;
    private double _mean;
    private double _squares;

    public void Add(float sample)
    {
        if (FrontEnd.IsLost(sample))
        {
            _lost++;
            return;
        }

        // Welford's running variance, which a large offset does not spoil.
        double before = sample - _mean;
        _mean += before / ++_count;
        _squares += before * (sample - _mean);
        _least = sample < _least.Value ? (sample, 1) : (_least.Value, _least.Count + (sample == _least.Value ? 1 : 0));
        _most = sample > _most.Value ? (sample, 1) : (_most.Value, _most.Count + (sample == _most.Value ? 1 : 0));

        _smallestStep = Math.Abs(sample - _still.Value) is > 0 and double step
            ? Math.Min(step, _smallestStep)
            : _smallestStep;
        long run = sample == _still.Value ? _still.Run + 1 : 1;
        long needed = (long)Math.Ceiling(FlatS * rateHz);
        _still = (
            sample,
            run,
            _still.Flat
                + (
                    run == needed ? run
                    : run > needed ? 1
                    : 0
                )
        );

        // Goertzel's filter for each grid, a block at a time.
        for (int grid = 0; grid < _hums.Length; grid++)
        {
            (double last, double earlier, double power) = _hums[grid];
            double next = sample - _mean + (_twiceCosines[grid] * last) - earlier;
            _hums[grid] =
                _count % _blockFrames != 0
                    ? (next, last, power)
                    : (
                        0,
                        0,
                        power
                            + (2 * ((next * next) + (last * last) - (_twiceCosines[grid] * next * last)) / _blockFrames)
                    );
        }
    }

    public ChannelHealth Result(SignalKind kind)
    {
        double lost = 100.0 * _lost / Math.Max(1, _count + _lost);
        return _count == 0
            ? new(name, null, null, null, null, lost, ["every sample is lost"])
            : new(
                name,
                _least.Value,
                _most.Value,
                _mean,
                Math.Sqrt(_squares / _count),
                lost,
                [.. Problems(lost, kind)]
            );
    }

    private IEnumerable<string> Problems(double lostPercent, SignalKind kind)
    {
        if (_lost > 0)
        {
            yield return $"{Math.Max(lostPercent, 0.1):0.#} % lost";
        }

        if (_least.Value == _most.Value)
        {
            yield return "flat";
            yield break;
        }

        // An envelope may rest on its floor, and a coarse channel's extremes are only a few counts apart.
        double pinned = (double)(_most.Count - 1 + (kind.IsSmooth ? 0 : _least.Count - 1)) / _count;
        if (!kind.IsSmooth && _still.Flat > 0)
        {
            yield return $"flat for {_still.Flat / rateHz:0.#} s";
        }

        if (pinned > Clipped && (_most.Value - _least.Value > 32 * _smallestStep || pinned > 0.9))
        {
            yield return $"clipped in {100 * pinned:0.#} %";
        }

        if (
            !kind.IsSmooth
            && _hums.Index().MaxBy(grid => grid.Item.Power) is var (index, (_, _, power))
            && power > Humming * _squares
        )
        {
            yield return $"mains hum at {(index == 0 ? 50 : 60)} Hz";
        }
    }
}
