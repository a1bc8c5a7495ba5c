using ProstheticController.Decoding.Adapting;
using ProstheticController.Recordings;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Soaking;

/// <summary>Plays a subject's loops of signal, fading from one motion to the next, through electrodes that can break.</summary>
internal sealed class Arm(Subject subject)
{
    private const float TypicalMv = 0.15f;

    private readonly float[] _frame = new float[subject.Layout.Channels];
    private readonly (ElectrodeFailure? Failure, double UntilMs)[] _electrodes = new (ElectrodeFailure?, double)[
        subject.Layout.Channels
    ];
    private float[] _from = subject.Loops[Motions.Rest];
    private float[] _to = subject.Loops[Motions.Rest];
    private (Placement Placement, double UntilMs) _band;
    private (Disturbance? By, double UntilMs) _disturbed;
    private double _burstUntilMs;
    private float _share;
    private float _rise;
    private int _at;

    public void Make(string motion, double fadeMs) =>
        (_from, _to, _share, _rise) = (_to, subject.Loops[motion], 0, 1f / subject.Layout.FramesIn(fadeMs));

    /// <summary>Until then the wearer is stuck in one motion.</summary>
    public double CrampedUntilMs { get; private set; }

    public void Cramp(string motion, double untilMs)
    {
        Make(motion, fadeMs: 100);
        CrampedUntilMs = untilMs;
    }

    /// <summary>Until then every muscle is tensed, whatever the motion.</summary>
    public void Burst(double untilMs) => _burstUntilMs = untilMs;

    public void MoveBand(Placement placement, double untilMs) => _band = (placement, untilMs);

    public void Break(int channel, ElectrodeFault fault, double untilMs, int seed)
    {
        float offset = subject.Loops[Motions.Rest][channel];
        _electrodes[channel] = (new(fault, offset, TypicalMv, subject.Layout.RateHz, seed), untilMs);
    }

    public void Disturb(DisturbanceKind kind, double sizeMv, double untilMs, int seed) =>
        _disturbed = (new(kind, subject.Layout, subject.Profiles[0].SignalKind.IsSmooth, sizeMv, seed), untilMs);

    /// <summary>The frame is valid until the next call.</summary>
    public Span<float> Next(double nowMs)
    {
        _share = Math.Min(1, _share + _rise);
        for (int channel = 0; channel < _frame.Length; channel++)
        {
            int at = _at + (nowMs < _band.UntilMs ? _band.Placement.SourceOf(channel, _frame.Length) : channel);
            float sample =
                nowMs < _burstUntilMs
                    ? subject.Loops[Motions.MaximalEffort][at]
                    : float.Lerp(_from[at], _to[at], _share);
            (ElectrodeFailure? failure, double untilMs) = _electrodes[channel];
            _frame[channel] = nowMs < untilMs ? failure!.Spoil(sample) : sample;
        }

        if (nowMs < _disturbed.UntilMs)
        {
            _disturbed.By!.Spoil(_frame);
        }

        _at = (_at + _frame.Length) % _to.Length;
        return _frame;
    }
}
