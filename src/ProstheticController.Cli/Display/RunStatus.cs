using System.Threading.Channels;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Simulation;

namespace ProstheticController.Cli.Display;

/// <summary>Follows a running loop, and puts its present state into words for either display.</summary>
internal sealed class RunStatus(ControlLoop loop, bool isDemo, Func<string?> recordingProblem)
{
    public const string AllWorking = "all electrodes work";

    private const int Backlog = 512;
    private const int TimedDecisions = 250;

    private static readonly TimeSpan BatchPeriod = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan UsualWait = TimeSpan.FromSeconds(3);

    private readonly ChannelReader<Snapshot> _snapshots = loop.Watch(Backlog);
    private readonly Queue<(TimeSpan Decode, TimeSpan Latency)> _timings = [];

    private Sighting _seen = Sighting.Before(loop);
    private TimeSpan _waitingSince;

    public WearerSetup? Wearer { get; init; }

    public Snapshot Latest => _seen.Snapshot;

    public Decision Decision => _seen.Decision;

    public string Setup =>
        $"{loop.Sensor.Description} ({loop.Profile.Layout}) -> {loop.Profile.Decoder}{(isDemo ? " demo profile" : "")} -> {loop.Actuator.Description}";

    /// <summary>What must not be mistaken for the real thing, if anything.</summary>
    public string? Caveat =>
        loop.Sensor.Simulation is not null
            ? $"This EMG is simulated: no person or sensor is attached.{(loop.Actuator is VirtualHand ? "" : " It moves the output by itself: nobody may wear it.")}"
        : isDemo
            ? $"The demo profile knows only the simulated wearer: calibrate on the page, or make a profile with 'prosthetic fit'.{(loop.Actuator is VirtualHand ? "" : " Until then nobody may wear the limb.")}"
        : null;

    public string? Cue => loop.Sensor.Cue;

    public string Motion => _seen.Motion;

    public JointSet Joints => Latest.Tuning.LimbJoints;

    public string Verdict =>
        Scheme.Of(Latest.Profile).Describe(Decision)
        + (_seen.Label is { } label ? Joints.ExplainLack(Latest.Tuning.MotionOf(label)) : "");

    /// <summary>The latest whole motion, and what came of it.</summary>
    public string? Event => _seen.Event;

    public string? Switch => _seen.Switches.FirstOrDefault()?.InWords();

    public string? Grip =>
        Joints.Has(Limb.Hand)
            ? $"{Latest.Command.GripName}{(Decision.HandLocked ? ", locked" : "")}{(Decision.Touching != 0 ? ", on an object" : "")}"
            : null;

    /// <summary>Null for a limb that cannot tell.</summary>
    public string? Grasp =>
        GraspView.Of(_seen, Latest.Tuning) is { } grasp ? (grasp with { ForceN = null }).InWords() : null;

    public string Fallback => Decision.Fallback.Explain(loop.DecoderFailure);

    public string Electrodes => _seen.Faults.Explain() is [_, ..] faults ? faults : AllWorking;

    public string? Notice =>
        (loop.Actuator.Notice ?? recordingProblem()) is { } notice ? InputException.Printable(notice) : null;

    public FitView? Fit => FitView.Of(loop, Wearer?.IsWearers ?? true);

    public LearningView? Learning => LearningView.Of(loop, _seen);

    public string? LearnerProblem => Wearer?.LearningProblem is { } problem ? InputException.Printable(problem) : null;

    public string Link => loop.SensorStatus.Link();

    public string Signal
    {
        get
        {
            SensorStatus sensor = loop.SensorStatus;
            string?[] facts =
            [
                sensor.MeasuredRateHz is { } rateHz ? $"{rateHz:0.0} Hz measured" : null,
                $"{sensor.LostFrames} samples lost",
                sensor.BatteryPercent is { } percent ? $"battery {percent} %" : null,
                sensor.Acceleration is [var first, ..]
                    ? $"acceleration {first.X:0.00} {first.Y:0.00} {first.Z:0.00} g"
                    : null,
                sensor.LinkQuality() is { } quality ? $"link {quality}" : null,
            ];
            return string.Join(", ", facts.OfType<string>());
        }
    }

    public string State =>
        _seen.Reason(loop, Fit) is [_, ..] reason
            ? $"{Latest.Command.State.Name()}: {reason}"
            : Latest.Command.State.Name();

    /// <summary>Null unless the limb is holding, or has waited for longer than a start takes.</summary>
    public string? WaysOut =>
        Latest.Command.State == ControlState.Holding
        || (Latest.Command.State == ControlState.Waiting && Latest.At - _waitingSince > UsualWait)
            ? HoldView.Of(loop, _seen)?.WaysInWords()
            : null;

    public string Timing =>
        _timings.Count == 0
            ? "no decision yet"
            : $"decoder {Spread(timing => timing.Decode)}, sample to output {Spread(timing => timing.Latency)}, {loop.SkippedWindows} windows skipped";

    /// <summary>Whatever may last for only a few snapshots.</summary>
    private (ControlState, Hazard, string, ChannelSet, Fallback, string?, object, Exception?) Gist =>
        (
            Latest.Command.State,
            Latest.Command.Hazard,
            _seen.Motion,
            Decision.Faults.Failed,
            Decision.Fallback,
            _seen.Event,
            _seen.Switches,
            Latest.OutputFailure
        );

    /// <summary>Calls back after each snapshot that brings news, and after each batch of them, until the loop ends.</summary>
    public Task FollowAsync(Action changed) =>
        _snapshots.ReadInBatchesAsync(
            snapshot =>
            {
                var before = Gist;
                Take(snapshot);
                if (Gist != before || !_snapshots.TryPeek(out _))
                {
                    changed();
                }
            },
            () => BatchPeriod
        );

    private void Take(in Snapshot snapshot)
    {
        _seen = _seen.After(snapshot);
        _waitingSince = snapshot.Command.State == ControlState.Waiting ? _waitingSince : snapshot.At;
        if (snapshot.Decision is { } decision)
        {
            _timings.Enqueue((decision.DecodeTime, snapshot.Timing.Total));
            if (_timings.Count > TimedDecisions)
            {
                _timings.Dequeue();
            }
        }
    }

    private string Spread(Func<(TimeSpan Decode, TimeSpan Latency), TimeSpan> pick)
    {
        TimeSpan[] sorted = [.. _timings.Select(pick).Order()];
        return $"{sorted[sorted.Length / 2].TotalMilliseconds:0.00} ms (worst {sorted[^1].TotalMilliseconds:0.0})";
    }
}
