using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The production loop on a virtual clock, with the test standing in for its threads.</summary>
internal sealed class Bench : IDisposable
{
    private readonly ChannelReader<Snapshot> _snapshots;
    private readonly DateTimeOffset _start;
    private TimeSpan _learntAt;

    public Bench(Profile profile, Tuning? tuning = null, Func<TimeProvider, Recogniser>? recogniser = null)
    {
        _start = Time.GetUtcNow();
        Limb = new LoggedLimb(() => Now);
        var sensor = new SimulatedSensor(new SimulatedWearer(profile.Layout), []);
        Loop = new ControlLoop(
            profile,
            tuning ?? Tuning.For(profile),
            sensor,
            Limb,
            Time,
            recogniser?.Invoke(Time) ?? Recogniser.For(profile, Time)
        );
        _snapshots = Loop.Watch(1024);
    }

    public FakeTimeProvider Time { get; } = new();

    public ControlLoop Loop { get; }

    public LoggedLimb Limb { get; }

    public List<Snapshot> Seen { get; } = [];

    public bool ControlHangs { get; set; }

    /// <summary>How long the learner sleeps between its polls.</summary>
    public TimeSpan LearnerPause { get; set; }

    public TimeSpan Now => Time.GetUtcNow() - _start;

    public Command Latest => Seen[^1].Command;

    public IEnumerable<Decision> Decisions => Seen.Select(snapshot => snapshot.Decision).OfType<Decision>();

    /// <summary>Delivers frames in packets, each when its last frame is due.</summary>
    public void Play(float[] frames, Func<int>? packetFrames = null)
    {
        SensorLayout layout = Loop.Profile.Layout;
        for (int at = 0; at < frames.Length; )
        {
            int count = Math.Min(packetFrames?.Invoke() ?? 16, (frames.Length - at) / layout.Channels);
            Wait(layout.DurationOf(count));
            Deliver(frames.AsSpan(at, count * layout.Channels));
            Poll();
            at += count * layout.Channels;
        }
    }

    public void Deliver(ReadOnlySpan<float> frames)
    {
        for (int channels = Loop.Profile.Layout.Channels; !frames.IsEmpty; frames = frames[channels..])
        {
            Loop.Feed.Add(frames[..channels]);
        }
    }

    /// <summary>Lets time pass, with the threads waking at each heartbeat as they do when nothing arrives.</summary>
    public void Wait(TimeSpan duration)
    {
        for (; duration > ControlThread.Heartbeat; duration -= ControlThread.Heartbeat)
        {
            Time.Advance(ControlThread.Heartbeat);
            Poll();
        }

        Time.Advance(duration);
    }

    public void Poll()
    {
        if (!ControlHangs)
        {
            Loop.Control.Poll();
        }

        if (Now - _learntAt >= LearnerPause)
        {
            _learntAt = Now;
            Loop.Learning?.Poll();
        }

        Loop.Output.Poll();
        while (_snapshots.TryRead(out Snapshot snapshot))
        {
            Seen.Add(snapshot);
        }
    }

    public void Dispose() => Loop.Dispose();
}
