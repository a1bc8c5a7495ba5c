using System.Threading.Channels;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Clinic.Lifting;

/// <summary>The live loop between a simulated wearer and an emulated hand, on a clock that goes by the samples.</summary>
internal sealed class HandBench : IDisposable
{
    private readonly SampleClock _clock = new();
    private readonly SimulatedWearer _wearer;
    private readonly SimulatedSensor _sensor;
    private readonly BenchLimb _limb;
    private readonly ChannelReader<Snapshot> _snapshots;
    private readonly float[] _frame;
    private Attempt _attempt = new(Motions.Rest);

    public HandBench(Profile profile, Tuning tuning, SimulatedWearer wearer, BenchLimb limb)
    {
        (_wearer, _sensor, _limb) = (wearer, new(wearer, []), limb);
        _frame = new float[wearer.Layout.Channels + SimulatedWearer.AccelerationAxes];
        Loop = new(profile, tuning with { LimbJoints = limb.Joints }, _sensor, limb, _clock);
        _snapshots = Loop.Watch(1);
    }

    public ControlLoop Loop { get; }

    public TimeSpan Now => _clock.Now;

    /// <summary>Has the wearer try this, and goes on to the next write. The threads wake when the live ones would.</summary>
    public Snapshot Next(Attempt attempt)
    {
        if (attempt != _attempt)
        {
            _wearer.Cue(attempt.Label, attempt.Effort);
            _attempt = attempt;
        }

        Snapshot snapshot;
        TimeSpan each = _wearer.Layout.DurationOf(1);
        do
        {
            int frames = Math.Min(
                Loop.Step.FramesUntilWindow,
                _wearer.Layout.FramesIn(ControlThread.LongestSleep.TotalMilliseconds)
            );
            for (int frame = 0; frame < frames; frame++)
            {
                _clock.Now += each;
                _limb.Advance(each);
                _wearer.Next(_frame);
                Loop.Feed.Add(_frame);
            }

            Loop.Control.Poll();
            Loop.Output.Poll();
        } while (!_snapshots.TryRead(out snapshot));
        return snapshot;
    }

    public void Dispose()
    {
        Loop.Dispose();
        _sensor.Dispose();
    }

    private sealed class SampleClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
