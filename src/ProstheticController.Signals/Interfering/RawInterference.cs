using System.Numerics.Tensors;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Signals.Interfering;

/// <summary>
/// Muscle is noise: it has forgotten its own waveform after a hundredth of a second, and most of it lies above 40 Hz.
/// Whatever a machine gives off repeats itself, and whatever movement or the heart gives off is slower.
/// </summary>
internal sealed class RawInterference : InterferenceSigns
{
    private const double ShortestLagMs = 12;

    // Two periods of 50 Hz mains, and three of 60 Hz. Any faster rhythm comes round within the longer.
    private const double LagOf50HzMs = 40;
    private const double LongestLagMs = 50;

    private const double SlowHz = 40;

    /// <summary>Electrodes that shift on the skin sway in this band. Drift lies below it.</summary>
    private static readonly (double From, double To) SwayHz = (5, 15);

    // Plain interference shows within the brief memory. A muscle imitates it less over the long one, which finds fainter.
    private const double BriefMs = 30;
    private const double LongMs = 160;

    /// <summary>A slow sensor remembers for longer, since a few samples of anything can resemble themselves.</summary>
    private static readonly (int Brief, int Long) LeastFrames = (16, 48);

    // Real contractions pass each of these shares in about one reading of a thousand.
    private static readonly (float Brief, float Long) RepeatedShare = (0.78f, 0.52f);
    private static readonly (float Brief, float Long) LoneRepeatedShare = (0.85f, 0.62f);
    private static readonly (float Brief, float Long) SlowShare = (0.65f, 0.55f);

    // A band that is being handled is less slow than that, but sways on most electrodes at once.
    private const float HandledSlowShare = 0.29f;
    private const float HandledSwayRatio = 0.08f;
    private const float HandledElectrodesShare = 0.7f;

    /// <summary>An electrode of which this much repeats has little muscle left to give.</summary>
    private const float SwampedShare = 0.75f;

    /// <summary>Times the calibration's quietest. A faint hum is always there, and was calibrated with.</summary>
    private const float AboveRest = 1.8f;

    /// <summary>Likewise. An electrode that hummed loudly in the calibration is not given up for doing so again.</summary>
    private const float FarAboveRest = 10;

    private readonly FilterBank _swayPass;
    private readonly FilterBank _lowPass;
    private readonly FilterBank _highPass;
    private readonly float[] _sway;
    private readonly float[] _slow;
    private readonly float[] _fast;
    private readonly History _history;
    private readonly (Correlogram Latest, Correlogram Brief, Correlogram Long)[] _channels;
    private readonly (Correlogram Brief, Correlogram Long) _together;
    private readonly (float Brief, float Long) _keptShare;
    private readonly (int Shortest, int Of50Hz, int Longest) _lag;
    private readonly int _intervalFrames;
    private readonly float _handledSlowShare;

    public RawInterference(SensorLayout layout)
    {
        (int channels, _intervalFrames) = (layout.Channels, layout.FramesIn(ElectrodeMeter.IntervalMs));
        _lag = (
            (int)Math.Ceiling(ShortestLagMs * layout.RateHz / 1000),
            layout.FramesIn(LagOf50HzMs),
            layout.FramesIn(LongestLagMs)
        );

        // Muscle that is sampled slowly, and with no filter, is as flat as white noise. It must not pass for handling.
        double lowestHz = FrontEndSettings.Default.HighPassHz;
        _handledSlowShare = (float)
            Math.Max(HandledSlowShare, 1.6 * (SlowHz - lowestHz) / ((layout.RateHz / 2) - lowestHz));
        _swayPass = new(
            [.. Biquad.HighPass(2, SwayHz.From, layout.RateHz), .. Biquad.LowPass(4, SwayHz.To, layout.RateHz)],
            channels
        );
        _lowPass = new([.. Biquad.LowPass(2, SlowHz, layout.RateHz)], channels);
        _highPass = new([.. Biquad.HighPass(2, SlowHz, layout.RateHz)], channels);
        (_sway, _slow, _fast) = (new float[channels], new float[channels], new float[channels]);
        _history = new(channels, _lag.Longest + _intervalFrames);
        _channels = [.. Enumerable.Range(0, channels).Select(_ => (New(), New(), New()))];
        (_together, _keptShare) = ((New(), New()), (Kept(BriefMs, LeastFrames.Brief), Kept(LongMs, LeastFrames.Long)));

        Correlogram New() => new(_lag.Longest - _lag.Shortest + 1);
        float Kept(double memoryMs, int leastFrames) =>
            MathF.Exp(-(float)_intervalFrames / Math.Max(leastFrames, layout.FramesIn(memoryMs)));
    }

    public override void Push(FrontEnd frontEnd)
    {
        ReadOnlySpan<float> frame = frontEnd.Filtered;
        _swayPass.Filter(frontEnd.Unfiltered, _sway);
        _history.Add(frame);
        _lowPass.Filter(frame, _slow);
        _highPass.Filter(frame, _fast);
        for (int channel = 0; channel < frame.Length; channel++)
        {
            _channels[channel].Latest.SwayEnergy += _sway[channel] * _sway[channel];
            _channels[channel].Latest.SlowEnergy += _slow[channel] * _slow[channel];
            _channels[channel].Latest.FastEnergy += _fast[channel] * _fast[channel];
        }
    }

    public override void Follow(ReadOnlySpan<Reading> readings, ElectrodeNorm[] norms, bool isBridged)
    {
        for (int channel = 0; channel < _channels.Length; channel++)
        {
            (Correlogram latest, Correlogram brief, Correlogram longer) = _channels[channel];
            ReadOnlySpan<float> samples = _history.Latest[channel];
            ReadOnlySpan<float> now = samples[_lag.Longest..];
            float energy = TensorPrimitives.SumOfSquares(now);
            for (int lag = _lag.Shortest; lag <= _lag.Longest; lag++)
            {
                ReadOnlySpan<float> earlier = samples.Slice(_lag.Longest - lag, _intervalFrames);
                latest.Products[lag - _lag.Shortest] = TensorPrimitives.Dot(now, earlier);
                latest.Energies[lag - _lag.Shortest] = (energy + TensorPrimitives.SumOfSquares(earlier)) / 2;
            }

            float present = _intervalFrames * readings[channel].Level * readings[channel].Level;
            brief.Follow(latest, _keptShare.Brief, present);
            longer.Follow(latest, _keptShare.Long, present);
            latest.Clear();
        }
    }

    public override ElectrodeFault FaultOf(int channel, in Reading now, ElectrodeNorm norm)
    {
        (_, Correlogram brief, Correlogram longer) = _channels[channel];
        bool isSwamped =
            now.Level > Math.Max(norm.Typical / 2, Math.Min(norm.Loud, FarAboveRest * norm.Quiet))
            && longer.RepeatedShare > SwampedShare
            && brief.RepeatedShare > SwampedShare
            && longer.SlowShare < SlowShare.Long;
        return !isSwamped ? ElectrodeFault.None
            : RhythmOf(longer) == Interference.Hum ? ElectrodeFault.MainsHum
            : ElectrodeFault.Buzz;
    }

    public override Interference Among(ChannelSet channels, ReadOnlySpan<Reading> readings, ElectrodeNorm[] norms)
    {
        (Correlogram brief, Correlogram longer, float power, float quiet) = (_together.Brief, _together.Long, 0, 0);
        int swaying = 0;
        brief.Clear();
        longer.Clear();
        for (int channel = 0; channel < _channels.Length; channel++)
        {
            if (channels.Contains(channel))
            {
                // An electrode that is noisy at rest, or over a strong muscle, must not drown out the others.
                ElectrodeNorm norm = norms[channel];
                float weight = 1 / Math.Max(norm.Quiet * norm.Typical, 1e-30f);
                brief.Add(_channels[channel].Brief, weight);
                longer.Add(_channels[channel].Long, weight);
                power += weight * readings[channel].Level * readings[channel].Level;
                quiet += weight * norm.Quiet * norm.Quiet;
                swaying +=
                    readings[channel].Level > AboveRest * norm.Quiet
                    && _channels[channel].Long.SwayRatio > HandledSwayRatio
                        ? 1
                        : 0;
            }
        }

        bool isHandled =
            longer.SlowShare > _handledSlowShare && swaying >= Math.Max(2, HandledElectrodesShare * channels.Count);
        (float Brief, float Long) repeated = channels.Count > 1 ? RepeatedShare : LoneRepeatedShare;
        return power <= AboveRest * AboveRest * quiet ? Interference.None
            : isHandled || brief.SlowShare > SlowShare.Brief || longer.SlowShare > SlowShare.Long
                ? Interference.Movement
            : brief.RepeatedShare > repeated.Brief || longer.RepeatedShare > repeated.Long ? RhythmOf(longer)
            : Interference.None;
    }

    private Interference RhythmOf(Correlogram signal)
    {
        float withMains = Math.Max(
            signal.ShareAt(_lag.Of50Hz - _lag.Shortest),
            signal.ShareAt(_lag.Longest - _lag.Shortest)
        );
        return withMains > 0.75f * signal.RepeatedShare ? Interference.Hum : Interference.Buzz;
    }
}
