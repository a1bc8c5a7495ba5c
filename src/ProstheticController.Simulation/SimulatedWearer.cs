using MathNet.Numerics.Distributions;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Simulation;

/// <summary>A made-up person who follows cues, and whose EMG, in millivolts, repeats exactly from its seeds.</summary>
public sealed class SimulatedWearer
{
    /// <summary>Not the seed of a calibration, so that a profile meets signal on which it was not fitted.</summary>
    public const int LiveSeed = 1;

    /// <summary>How long a whole motion lasts, whatever its stages.</summary>
    public const double WholeMotionMs = 1000;

    public const int AccelerationAxes = 3;

    private const double ContractionMv = 0.25;
    private const float TypicalMv = 0.15f;
    private const double SensorNoiseMv = 0.004;
    private const double HumMv = 0.004;
    private const double HumHz = 50;
    private const double RestingTone = 0.015;
    private const double ActivationMs = 40;

    /// <summary>In a calibration; it is a target of 1.</summary>
    public const double FirmestEffort = 1.2;

    /// <summary>Long enough to come through the smoothing of a clinical electrode.</summary>
    private const double CoContractionMs = 280;

    private const double ReactionMs = 220;
    private const double ReactionSpreadMs = 40;

    /// <summary>No two repetitions are alike: the standard deviation of each muscle's log activation.</summary>
    private const double RepetitionSpread = 0.15;

    // Ordinary activity changes after a time between the first two, and never takes more effort than the last.
    private const double ShortestFidgetMs = 150;
    private const double LongestFidgetMs = 700;
    private const double MostFidgetEffort = 0.6;

    private const double FingerFlexorDegrees = 80;

    private readonly EnvelopeElectrode[]? _envelopes;
    private readonly Random _random;
    private readonly Forearm _forearm;
    private readonly Muscle[] _muscles;
    private readonly double[] _offsetsMv;
    private readonly double[] _activations = new double[Forearm.Muscles];
    private readonly double[] _potentials = new double[Forearm.Muscles];
    private readonly Queue<(long Frame, double[] Activations)> _reactions = [];
    private readonly ElectrodeFailure?[] _failures;
    private readonly double _rise;
    private double[] _wanted = new double[Forearm.Muscles];
    private string _cued = Motions.Rest;
    private long _frames;

    /// <param name="person">Seeds the anatomy; a profile suits the person it was fitted on.</param>
    /// <param name="seed">Seeds all that differs from one wearing to the next.</param>
    /// <param name="turnDegrees">How far the muscles have moved round the band, towards the higher electrodes.</param>
    public SimulatedWearer(SensorLayout layout, int person = 0, int seed = 0, double turnDegrees = 0)
        : this(layout, SignalKind.At(layout.RateHz), person, seed, turnDegrees) { }

    /// <param name="signal">What the electrodes give.</param>
    internal SimulatedWearer(
        SensorLayout layout,
        SignalKind signal,
        int person = 0,
        int seed = 0,
        double turnDegrees = 0
    )
    {
        _envelopes = signal.IsSmooth
            ? [.. Enumerable.Range(0, layout.Channels).Select(_ => new EnvelopeElectrode(layout.RateHz))]
            : null;

        // A prosthetist puts one or two envelope electrodes on the flexors and the extensors of the fingers.
        turnDegrees -= signal.IsSmooth && layout.Channels <= 2 ? FingerFlexorDegrees : 0;
        var anatomy = new Random(person);
        Layout = layout;
        _muscles =
        [
            .. Enumerable
                .Range(0, Forearm.Muscles)
                .Select(_ => new Muscle(Math.Max(layout.RateHz, SensorLayout.MinRateHz), anatomy)),
        ];
        _forearm = new Forearm(layout.Channels, turnDegrees, anatomy);
        _failures = new ElectrodeFailure?[layout.Channels];
        _random = new Random(seed);
        _offsetsMv = [.. Enumerable.Range(0, layout.Channels).Select(_ => 0.1 * Gaussian())];
        _rise = 1 - Math.Exp(-1000 / (ActivationMs * layout.RateHz));
    }

    public static SensorLayout DefaultLayout { get; } = new(Channels: 8, RateHz: 1000);

    public SensorLayout Layout { get; }

    /// <summary>The frame at which the muscles last began to follow a cue.</summary>
    public long OnsetFrame { get; private set; }

    /// <summary>The share of motions that end with a burst of the opposite muscles, as real ones often do.</summary>
    internal double ReleaseBursts { get; init; }

    /// <summary>The band is on upside down, so its electrodes run round the arm the other way. The first stays where it is.</summary>
    internal bool IsMirrored { get; init; }

    public static bool CanMake(string label) => label == Motions.Idle || Forearm.CanMake(label);

    /// <summary>Asks for a motion, which begins after the wearer's reaction time.</summary>
    /// <param name="effort">1 is a firm, comfortable contraction.</param>
    public void Cue(string label, double effort = 1)
    {
        double reactionMs = Math.Max(ReactionMs / 2, ReactionMs + (ReactionSpreadMs * Gaussian()));
        (string released, _cued) = (_cued, label);
        if (label == Motions.Idle)
        {
            Fidget(afterMs: reactionMs);
            return;
        }

        if (released == Motions.Idle)
        {
            _reactions.Clear();
        }

        if (label == Motions.Rest && ReleaseBursts > 0 && _random.NextDouble() < ReleaseBursts)
        {
            // Against the last stage of the motion, at 60 to 90 % of a firm effort, for 120 to 180 ms.
            double burstEffort = 0.6 + (0.3 * _random.NextDouble());
            _reactions.Enqueue(
                (
                    _frames + Layout.FramesIn(reactionMs),
                    [.. Forearm.Opposing(released).Select(level => burstEffort * level)]
                )
            );
            reactionMs += 120 + (60 * _random.NextDouble());
        }

        string[] stages = Forearm.Stages(label);
        foreach ((int index, string stage) in stages.Index())
        {
            double[] activations =
            [
                .. Forearm.Activations(stage).Select(level => effort * level * Math.Exp(RepetitionSpread * Gaussian())),
            ];
            _reactions.Enqueue(
                (_frames + Layout.FramesIn(reactionMs + (WholeMotionMs * index / stages.Length)), activations)
            );
        }

        if (label == Motions.CoContraction)
        {
            _reactions.Enqueue(
                (_frames + Layout.FramesIn(reactionMs + CoContractionMs), Forearm.Activations(Motions.Rest))
            );
        }
    }

    /// <summary>Gives an electrode a fault, or with <see cref="ElectrodeFault.None"/> mends it. Any thread may.</summary>
    public void Break(int channel, ElectrodeFault fault) =>
        Volatile.Write(
            ref _failures[channel],
            new ElectrodeFailure(fault, (float)_offsetsMv[channel], TypicalMv, Layout.RateHz, seed: channel)
        );

    /// <param name="frame">Receives the EMG and, if it is long enough, the acceleration.</param>
    public void Next(Span<float> frame)
    {
        while (_reactions.TryPeek(out (long Frame, double[] Activations) reaction) && reaction.Frame <= _frames)
        {
            (_wanted, OnsetFrame) = (_reactions.Dequeue().Activations, _frames);
        }

        if (_cued == Motions.Idle && _reactions.Count == 0)
        {
            Fidget(double.Lerp(ShortestFidgetMs, LongestFidgetMs, _random.NextDouble()));
        }

        for (int muscle = 0; muscle < Forearm.Muscles; muscle++)
        {
            _activations[muscle] += _rise * (_wanted[muscle] - _activations[muscle]);
            _potentials[muscle] =
                ContractionMv * (RestingTone + _activations[muscle]) * _muscles[muscle].Shape(Gaussian());
        }

        double hum = HumMv * Math.Sin(Math.Tau * HumHz * _frames++ / Layout.RateHz);
        for (int channel = 0; channel < Layout.Channels; channel++)
        {
            double[] pickup = _forearm.Pickup[IsMirrored ? (Layout.Channels - channel) % Layout.Channels : channel];
            double heard = 0;
            for (int muscle = 0; muscle < Forearm.Muscles; muscle++)
            {
                heard += pickup[muscle] * _potentials[muscle];
            }

            float sample = (float)(heard + _offsetsMv[channel] + hum + (SensorNoiseMv * Gaussian()));
            ElectrodeFailure? failure = Volatile.Read(ref _failures[channel]);
            frame[channel] = _envelopes?[channel].Next(
                sample - _offsetsMv[channel],
                failure?.Fault ?? ElectrodeFault.None
            )
                ?? failure?.Spoil(sample)
                ?? sample;
        }

        if (frame.Length == Layout.Channels + AccelerationAxes)
        {
            Forearm.Gravity(_activations).CopyTo(frame[Layout.Channels..]);
        }
    }

    /// <summary>Cues a motion and returns the frames that follow, one after another.</summary>
    public float[] Perform(string label, double seconds, double effort = 1)
    {
        Cue(label, effort);
        float[] frames = new float[Layout.FramesIn(1000 * seconds) * Layout.Channels];
        for (int at = 0; at < frames.Length; at += Layout.Channels)
        {
            Next(frames.AsSpan(at, Layout.Channels));
        }

        return frames;
    }

    /// <summary>Goes through a calibration: each motion in turn for three seconds, or <c>idle</c> for eight, with a pause before it.</summary>
    public TrialList Calibrate(IReadOnlyList<string> labels, int repetitions)
    {
        int[] joints =
        [
            .. JointSet.Every.Numbers.Where(joint =>
                joint <= Limb.Hand || labels.Any(label => Limb.EffectOf(label).LimbDirections[joint] != 0)
            ),
        ];
        List<Trial> trials = [];
        for (int repetition = 0; repetition < repetitions; repetition++)
        {
            foreach (string label in labels)
            {
                Perform(Motions.Rest, seconds: 1);
                double effort = 0.7 + (0.5 * _random.NextDouble());
                LimbValues directions = Limb.EffectOf(label).LimbDirections;
                float[] targets = [.. joints.Select(joint => (float)(directions[joint] * effort / FirmestEffort))];
                trials.Add(
                    new Trial(label, Perform(label, seconds: label == Motions.Idle ? 8 : 3, effort))
                    {
                        Targets = targets,
                    }
                );
            }
        }

        return new TrialList("the simulated wearer", Layout, trials)
        {
            Unit = Unit.Millivolt,
            Dofs = [.. joints.Select(joint => Limb.Names[joint])],
        };
    }

    /// <summary>Makes a whole motion from rest to rest, and records its acceleration too.</summary>
    public Trial PerformWhole(string label, double effort = 1)
    {
        int half = Layout.FramesIn(WholeMotionMs);
        float[][] frames =
        [
            .. Enumerable.Range(0, 2 * half).Select(_ => new float[Layout.Channels + AccelerationAxes]),
        ];
        foreach ((int at, float[] frame) in frames.Index())
        {
            if (at % half == 0)
            {
                Cue(at == 0 ? label : Motions.Rest, effort);
            }

            Next(frame);
        }

        return new Trial(label, [.. frames.SelectMany(frame => frame[..Layout.Channels])])
        {
            Acceleration = [.. frames.SelectMany(frame => frame[Layout.Channels..])],
        };
    }

    /// <summary>Goes through a calibration of whole motions: rest, maximal effort, and then each motion in turn.</summary>
    public TrialList CalibrateWhole(IReadOnlyList<string> labels, int repetitions)
    {
        string[] cues =
        [
            Motions.Rest,
            Motions.MaximalEffort,
            .. Enumerable.Repeat(labels, repetitions).SelectMany(round => round),
        ];
        Trial[] trials = [.. cues.Select(label => PerformWhole(label, 0.7 + (0.5 * _random.NextDouble())))];
        return new TrialList("the simulated wearer", Layout, trials) { Unit = Unit.Millivolt };
    }

    /// <summary>Each muscle does as it likes, mostly little.</summary>
    private void Fidget(double afterMs)
    {
        double effort = MostFidgetEffort * _random.NextDouble();
        _reactions.Enqueue(
            (
                _frames + Layout.FramesIn(afterMs),
                [.. _activations.Select(_ => effort * Math.Pow(_random.NextDouble(), 3))]
            )
        );
    }

    private double Gaussian() => Normal.Sample(_random, 0, 1);
}
