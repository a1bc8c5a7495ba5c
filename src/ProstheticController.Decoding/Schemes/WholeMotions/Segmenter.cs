using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>The ticks from <paramref name="Start"/> to just before <paramref name="End"/>.</summary>
internal readonly record struct Segment(long Start, long End)
{
    public long Length => End - Start;
}

/// <summary>Qi's segmentation: a motion lasts while the energy above rest stays over a share of that at maximal effort.</summary>
internal sealed class Segmenter(EffortLevels levels)
{
    /// <summary>The paper's W: 100 ms.</summary>
    public const int WindowTicks = 5;

    /// <summary>A twitch shorter than 100 ms is no motion.</summary>
    private const int TicksToBegin = 5;

    /// <summary>A pause shorter than 300 ms belongs to the motion.</summary>
    private const int TicksToEnd = 15;

    /// <summary>The quiet 160 ms at either end, in which the arm sets off and comes back, tell motions apart too.</summary>
    public const int EdgeTicks = 8;

    /// <summary>When a motion is found to have begun, it is this long already: its first loud window had to fill.</summary>
    public const int LeadTicks = TicksToBegin + WindowTicks + EdgeTicks;

    /// <summary>How many ticks must be kept besides the motion's own.</summary>
    public const int Margin = TicksToEnd;

    private int _loudTicks;
    private Segment? _open;

    public bool InMotion => _open is not null;

    public bool IsLoud => _loudTicks > 0;

    /// <summary>The <see cref="Energy"/> of the latest tick.</summary>
    public double LatestEnergy { get; private set; }

    /// <summary>The paper's Q ÷ (W Σ (MVC − B)²) for the window that ends with a tick, which it compares with η.</summary>
    public static double Energy(AmplitudeTicks amplitudes, long tick, EffortLevels levels, ChannelSet missing = default)
    {
        (double energy, double most) = (0, double.Epsilon);
        for (int channel = 0; channel < amplitudes.Channels; channel++)
        {
            if (!missing.Contains(channel) && levels.Maximal[channel] > 0)
            {
                energy += Math.Pow(Math.Max(0, Smoothed(amplitudes, tick, channel) - levels.Rest[channel]), 2);
                most += Math.Pow(levels.Maximal[channel] - levels.Rest[channel], 2);
            }
        }

        return energy / most;
    }

    public static float Smoothed(AmplitudeTicks amplitudes, long tick, int channel)
    {
        float sum = 0;
        for (long at = Math.Max(0, tick + 1 - WindowTicks); at <= tick; at++)
        {
            sum += amplitudes.At(at)[channel];
        }

        return sum / WindowTicks;
    }

    /// <summary>A motion from its first loud window to its last.</summary>
    public static Segment LoudPart(
        AmplitudeTicks amplitudes,
        Segment motion,
        EffortLevels levels,
        ChannelSet missing = default
    )
    {
        (long first, long last) = (motion.Start, motion.End - 1);
        while (first < last && Energy(amplitudes, first, levels, missing) <= levels.Eta)
        {
            first++;
        }

        while (last > first && Energy(amplitudes, last, levels, missing) <= levels.Eta)
        {
            last--;
        }

        return new(Math.Max(motion.Start, first + 1 - WindowTicks), last + 1);
    }

    /// <summary>Takes each tick in turn, and returns a motion once it has ended.</summary>
    public Segment? Push(AmplitudeTicks amplitudes, long tick, ChannelSet missing = default)
    {
        LatestEnergy = Energy(amplitudes, tick, levels, missing);
        _loudTicks = LatestEnergy > levels.Eta ? _loudTicks + 1 : 0;
        if (_open is not { } open)
        {
            _open = _loudTicks < TicksToBegin ? null : new(Math.Max(0, tick + 1 - LeadTicks), tick + 1);
        }
        else if (IsLoud)
        {
            _open = open with { End = tick + 1 };
        }
        else if (tick + 1 - open.End >= TicksToEnd)
        {
            return End(amplitudes);
        }

        return null;
    }

    /// <summary>Ends the motion under way, if there is one.</summary>
    public Segment? End(AmplitudeTicks amplitudes)
    {
        Segment? ended = _open is { } open
            ? open with
            {
                End = Math.Min(open.End + EdgeTicks, amplitudes.Count),
            }
            : null;
        (_open, _loudTicks) = (null, 0);
        return ended;
    }
}
