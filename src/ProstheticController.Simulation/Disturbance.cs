using MathNet.Numerics.Distributions;
using ProstheticController.Signals;

namespace ProstheticController.Simulation;

internal enum DisturbanceKind
{
    /// <summary>The mains with its harmonics, as from a charger.</summary>
    Hum,

    /// <summary>A phone's transmitter, in bursts.</summary>
    Buzz,
    Heartbeat,

    /// <summary>Every electrode shifts on the skin, as when the band is knocked or handled.</summary>
    Handling,

    /// <summary>The first two electrodes are joined.</summary>
    Sweat,
}

/// <summary>Lays something that is not muscle over a sensor's frames.</summary>
/// <param name="size">Its RMS at the electrode that it reaches best, in the frames' unit.</param>
/// <param name="isEnvelope">The electrodes rectify and smooth it.</param>
internal sealed class Disturbance(DisturbanceKind kind, SensorLayout layout, bool isEnvelope, double size, int seed)
{
    /// <summary>An envelope electrode hears the whole band, whatever the rate at which it is read.</summary>
    private const double HeardHz = 4000;

    private const double MainsHz = 49.93;
    private const double PulseHz = 217;
    private const double BurstS = 1.2;
    private const double PauseS = 0.4;
    private const double BeatS = 0.9;
    private const double SwayHz = 25;
    private const double SmoothingMs = 60;

    private readonly Random _random = new(seed);
    private readonly Electrode[] _electrodes = Reached(layout.Channels, new Random(seed));
    private readonly int _heardPerFrame = isEnvelope ? (int)Math.Ceiling(HeardHz / layout.RateHz) : 1;
    private long _heard;

    /// <exception cref="InputException">There is none of that name.</exception>
    public static DisturbanceKind Named(string name)
    {
        string[] names = [.. Enum.GetNames<DisturbanceKind>().Select(each => each.ToLowerInvariant())];
        return Array.IndexOf(names, name) is >= 0 and int at
            ? (DisturbanceKind)at
            : throw new InputException(
                $"there is no interference {InputException.Quote(name)}",
                Spelling.Remedy(name, names)
            );
    }

    public void Spoil(Span<float> frame)
    {
        if (kind == DisturbanceKind.Sweat)
        {
            Span<float> pair = frame[..Math.Min(2, layout.Channels)];
            pair.Fill((pair[0] + pair[^1]) / 2);
            return;
        }

        double rateHz = layout.RateHz * _heardPerFrame;
        (double swaying, double smoothing) = (
            1 - Math.Exp(-Math.Tau * SwayHz / rateHz),
            1 - Math.Exp(-1000 / (SmoothingMs * rateHz))
        );
        for (int each = 0; each < _heardPerFrame; each++)
        {
            double common = Wave(_heard++ / rateHz);
            foreach (ref Electrode electrode in _electrodes.AsSpan())
            {
                if (kind == DisturbanceKind.Handling)
                {
                    // The scale leaves it with about unit power after both stages.
                    double push = Normal.Sample(_random, 0, 2 / Math.Sqrt(swaying));
                    electrode.Pushed = double.Lerp(electrode.Pushed, push, swaying);
                    electrode.Swayed = double.Lerp(electrode.Swayed, electrode.Pushed, swaying);
                }

                electrode.Heard = size * electrode.Reach * (common + electrode.Swayed);
                electrode.Rectified = double.Lerp(electrode.Rectified, Math.Abs(electrode.Heard), smoothing);
                electrode.Smoothed = double.Lerp(electrode.Smoothed, electrode.Rectified, smoothing);
            }
        }

        for (int channel = 0; channel < layout.Channels; channel++)
        {
            Electrode electrode = _electrodes[channel];
            frame[channel] = (float)(
                isEnvelope ? double.Hypot(frame[channel], electrode.Smoothed) : frame[channel] + electrode.Heard
            );
        }
    }

    private static Electrode[] Reached(int channels, Random random) =>
        [
            .. Enumerable
                .Range(0, channels)
                .Select(_ => new Electrode { Reach = double.Lerp(0.4, 1, random.NextDouble()) }),
        ];

    /// <summary>What every electrode hears alike, at about unit size.</summary>
    private double Wave(double timeS)
    {
        double Tone(double hz, double turn) => Math.Sin(Math.Tau * ((hz * timeS) + turn));
        double beat = ((timeS % BeatS) - 0.05) / 0.012;
        return kind switch
        {
            DisturbanceKind.Hum => Tone(MainsHz, 0)
                + (0.5 * Tone(2 * MainsHz, 0.3))
                + (0.8 * Tone(3 * MainsHz, 0.7))
                + (0.3 * Tone(7 * MainsHz, 0.1)),
            DisturbanceKind.Buzz when timeS % (BurstS + PauseS) < BurstS => (1.2 * Tone(PulseHz, 0))
                + (0.7 * Tone(2 * PulseHz, 0.25)),
            DisturbanceKind.Heartbeat => 3 * (1 - (beat * beat)) * Math.Exp(-beat * beat / 2),
            _ => 0,
        };
    }

    private struct Electrode
    {
        public double Reach;
        public double Pushed;
        public double Swayed;
        public double Heard;
        public double Rectified;
        public double Smoothed;
    }
}
