using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Signals.Interfering;

/// <summary>
/// An envelope has no spectrum, so it is judged by how it moves. Each muscle's level wanders, and wanders by itself, no
/// faster than the electrode smooths it. A machine's keeps still, or moves on every electrode in the same proportion.
/// </summary>
internal sealed class EnvelopeInterference : InterferenceSigns
{
    /// <summary>Of the way from rest to the calibration's loudest. Less than this moves nothing.</summary>
    private const float StirredShare = 0.06f;

    // A real contraction keeps within this share of its level for this long in about one reading of ten thousand.
    private const float SteadyShare = 0.012f;
    private const double SteadyMs = 640;

    /// <summary>Of the calibration's loudest. Above it, a level may be steady because the electrode clips.</summary>
    private const float ClippingShare = 0.9f;

    // Likewise for the electrodes' proportions. The time is shared among the pairs that can be compared.
    private const float InStepShare = 0.01f;
    private const double InStepMs = 800;
    private const double LeastInStepMs = 240;

    /// <summary>Of the loudest electrode's level. A fainter one says little about the proportions.</summary>
    private const float ComparedShare = 0.2f;

    /// <summary>Envelopes that die away all follow their smoothing, and so keep their proportions.</summary>
    private const float FadedShare = 0.75f;

    /// <summary>Times the jitter of the calibration's contractions, or of the latest rest if that was more.</summary>
    private const float TooMuchJitter = 1.7f;

    /// <summary>Of the level that an electrode leapt to. Until it has rested, only what lies further from that can be muscle.</summary>
    private const float NearShare = 0.35f;

    private readonly History _levels;
    private readonly Track[] _tracks;
    private readonly double _intervalMs;

    /// <summary>For how many readings one bad sample makes an electrode jitter.</summary>
    private readonly int _glitchReadings;

    /// <summary>Turns a reading's jitter into the range over which that much white noise moves its level.</summary>
    private readonly float _rangePerJitter;

    public EnvelopeInterference(SensorLayout layout)
    {
        _intervalMs = 1000 * layout.FramesIn(ElectrodeMeter.IntervalMs) / layout.RateHz;
        _levels = new(layout.Channels, Readings(EnvelopeSymptoms.LongestClipMs));
        _glitchReadings = Readings(1000 * ElectrodeMeter.LevelFrames(layout) / layout.RateHz) + 1;
        _tracks = new Track[layout.Channels];

        // White noise has a jitter of √6 deviations, and a few dozen readings of it span about five of their own.
        _rangePerJitter = 5 / MathF.Sqrt(6 * ElectrodeMeter.LevelFrames(layout));
    }

    public override void Follow(ReadOnlySpan<Reading> readings, ElectrodeNorm[] norms, bool isBridged)
    {
        Span<float> levels = stackalloc float[readings.Length];
        int stirred = 0;
        for (int channel = 0; channel < readings.Length; channel++)
        {
            levels[channel] = readings[channel].Level;
            stirred += IsStirred(readings[channel], norms[channel]) ? 1 : 0;
        }

        _levels.Add(levels);
        for (int channel = 0; channel < readings.Length; channel++)
        {
            (Reading now, ElectrodeNorm norm) = (readings[channel], norms[channel]);
            ref Track track = ref _tracks[channel];
            if (!IsStirred(now, norm))
            {
                track = new() { RestingJitter = float.Lerp(track.RestingJitter, now.Jitter, 0.05f) };
                continue;
            }

            // Neither the samples that bridge a gap nor those that clip join smoothly with the others.
            bool isBroken = isBridged || (now.Pinned > 0 && MayClip(now.Level, norm));
            bool isJittery =
                !isBroken && now.Jitter > TooMuchJitter * Math.Max(track.RestingJitter, UsualJitter(now, norm));
            track.LeaptTo =
                !isBridged && stirred == 1 && EnvelopeSymptoms.HasLeapt(now, norm) ? now.Level : track.LeaptTo;
            track.Jitter = float.Lerp(track.Jitter, now.Jitter, 0.2f);
            track.JitteryReadings = isJittery ? Math.Min(track.JitteryReadings + 1, _glitchReadings + 1) : 0;
            track.Sign =
                IsSteady(channel, norm) ? Interference.Steady
                : isJittery || Math.Abs(now.Level - track.LeaptTo) < NearShare * track.LeaptTo ? Interference.Abrupt
                : Interference.None;
        }
    }

    public override ElectrodeFault FaultOf(int channel, in Reading now, ElectrodeNorm norm) =>
        (EnvelopeSymptoms.IsRaised(now, norm) ? _tracks[channel].Sign : Interference.None) switch
        {
            Interference.Steady => ElectrodeFault.Saturation,
            Interference.Abrupt when !IsGlitch(_tracks[channel]) => ElectrodeFault.Noise,
            _ => ElectrodeFault.None,
        };

    public override Interference Among(ChannelSet channels, ReadOnlySpan<Reading> readings, ElectrodeNorm[] norms)
    {
        int loudest = -1;
        for (int channel = 0; channel < readings.Length; channel++)
        {
            bool counts = channels.Contains(channel) && IsStirred(readings[channel], norms[channel]);
            loudest = counts && (loudest < 0 || readings[channel].Level > readings[loudest].Level) ? channel : loudest;
        }

        return loudest < 0 ? Interference.None
            : AreInStep(channels, loudest, norms) ? Interference.Steady
            : _tracks[loudest].Sign;
    }

    private static bool IsStirred(in Reading now, ElectrodeNorm norm) =>
        now.Level > float.Lerp(norm.Quiet, norm.Loud, StirredShare);

    /// <summary>A profile that has not measured it allows any.</summary>
    private static float UsualJitter(in Reading now, ElectrodeNorm norm) =>
        (norm.Jitter ?? float.PositiveInfinity) * Math.Max(1, now.Level / norm.Loud);

    /// <summary>That may stall a movement for a moment, but is no reason to give up the electrode.</summary>
    private bool IsGlitch(in Track track) => track.JitteryReadings > 0 && track.JitteryReadings <= _glitchReadings;

    private int Readings(double milliseconds) => (int)Math.Ceiling(milliseconds / _intervalMs);

    private bool IsSteady(int channel, ElectrodeNorm norm)
    {
        ReadOnlySpan<float> levels = _levels.Latest[channel];
        levels = MayClip(levels[^1], norm) ? levels : levels[^Readings(SteadyMs)..];
        float allowed = (SteadyShare * levels[^1]) + (_rangePerJitter * _tracks[channel].Jitter);
        (float least, float most) = (levels[^1], levels[^1]);
        foreach (float level in levels)
        {
            (least, most) = (Math.Min(least, level), Math.Max(most, level));
        }

        return most - least <= allowed;
    }

    private static bool MayClip(float level, ElectrodeNorm norm) => level > ClippingShare * norm.Loud;

    /// <summary>Every electrode that can be compared with the loudest has kept its proportion to it.</summary>
    private bool AreInStep(ChannelSet channels, int loudest, ElectrodeNorm[] norms)
    {
        Window levels = _levels.Latest;
        ReadOnlySpan<float> lead = levels[loudest];
        (int pairs, int inStep) = (0, lead.Length);
        for (int channel = 0; channel < levels.Channels; channel++)
        {
            ReadOnlySpan<float> own = levels[channel];
            if (channel != loudest && channels.Contains(channel) && own[^1] > ComparedShare * lead[^1])
            {
                (pairs, inStep) = (pairs + 1, Math.Min(inStep, ReadingsInStep(own, lead)));
            }
        }

        int needed = Readings(Math.Max(LeastInStepMs, InStepMs / Math.Max(1, pairs)));
        bool clips = MayClip(lead[^1], norms[loudest]) && lead[^1] == lead[^needed];
        return pairs > 0 && inStep >= needed && lead[^1] > FadedShare * lead[^needed] && !clips;
    }

    private static int ReadingsInStep(ReadOnlySpan<float> own, ReadOnlySpan<float> lead)
    {
        (float least, float most, int count) = (float.PositiveInfinity, 0, 0);
        for (; count < own.Length; count++)
        {
            float share = own[^(count + 1)] / lead[^(count + 1)];
            (least, most) = (Math.Min(least, share), Math.Max(most, share));
            if (!(most - least <= InStepShare * most))
            {
                break;
            }
        }

        return count;
    }

    /// <summary>One electrode since it last rested.</summary>
    private struct Track
    {
        public Interference Sign;
        public float RestingJitter;
        public int JitteryReadings;

        /// <summary>Averaged over a few readings.</summary>
        public float Jitter;

        /// <summary>The level to which it rose alone, faster than a muscle could raise it; 0 if it has not.</summary>
        public float LeaptTo;
    }
}
