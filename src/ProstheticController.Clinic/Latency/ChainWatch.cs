using System.Diagnostics;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Safety;
using ProstheticController.Simulation.Chains;

namespace ProstheticController.Clinic.Profiling;

/// <summary>Sets a loop's snapshots beside what its emulators noted, to find the waits that the loop cannot see.</summary>
internal sealed class ChainWatch(EmulatedChain chain, ControlLoop loop)
{
    private readonly List<(Stretch Stretch, long Frames, TimeSpan ArrivedAt)> _windows = [];
    private readonly List<TimeSpan> _starts = [];

    /// <summary>How many of the sensor's frames its driver had not passed on, as while it checks their rate.</summary>
    private readonly Dictionary<Stretch, long> _withheld = [];
    private bool _isMoving;

    /// <summary>The uptime at which the loop's clock began.</summary>
    /// <remarks>Of a few readings the earliest, since one may be interrupted between the two clocks.</remarks>
    public TimeSpan Origin { get; } = Enumerable.Range(0, 3).Min(_ => -loop.Feed.Now + Stopwatch.GetElapsedTime(0));

    /// <summary>For every snapshot, as it comes.</summary>
    /// <param name="isTimed">It has a decision, whose wait for the sensor's link is wanted.</param>
    public void Note(in Snapshot snapshot, bool isTimed = false)
    {
        // Frames on their way only add to this difference, so its least value is what was withheld.
        (long passed, SensorStatus status) = (loop.Feed.Frames, loop.SensorStatus);
        var stretch = new Stretch(status.Connections, status.LostFrames);
        long missing = (chain.Emg?.Taken ?? passed) - passed;
        _withheld[stretch] = Math.Min(missing, _withheld.GetValueOrDefault(stretch, missing));
        if (isTimed)
        {
            _windows.Add((stretch, snapshot.Samples.First + snapshot.Samples.Count, snapshot.Timing.ArrivedAt));
        }

        bool isMoving = snapshot.Command.LimbVelocities != default(LimbValues);
        if (isMoving && !_isMoving)
        {
            _starts.Add(WritingAt(snapshot));
        }

        _isMoving = isMoving;
    }

    /// <summary>The uptime at which its write began. Between decisions only the end of that is known.</summary>
    public TimeSpan WritingAt(in Snapshot snapshot) =>
        Origin + (snapshot.Decision is null ? snapshot.At : snapshot.Timing.WritingAt);

    /// <summary>The uptime at which the sensor had sampled so many frames.</summary>
    public TimeSpan SampledAt(long frames) =>
        chain.Sensor is PacedSensor paced
            ? Origin + paced.StartedAt + chain.Profile.Layout.DurationOf(frames)
            : chain.Emg!.SampledAt(frames);

    /// <summary>When the limb next got new orders. One without an emulator has them as they are written.</summary>
    public TimeSpan? ObeyedAt(TimeSpan writingAt) =>
        chain.Plan.IsLimbEmulated
            ? chain.Orders.Changes.Select(change => (TimeSpan?)change.TakenAt).FirstOrDefault(at => at >= writingAt)
            : writingAt;

    /// <summary>The sensor's for each timed decision, and an emulated limb's for each start of a movement.</summary>
    public Wait[] Waits() => [.. SensorWaits(), .. LimbWaits()];

    private IEnumerable<Wait> SensorWaits() =>
        from window in _windows
        let sampledAt = SampledAt(window.Frames + (chain.Sensor is PacedSensor ? 0 : _withheld[window.Stretch]))
        let arrivedAt = Origin + window.ArrivedAt
        select new Wait(WaitKind.Transport, sampledAt < arrivedAt ? sampledAt : arrivedAt, arrivedAt);

    /// <remarks>Later writes are left out, since some drivers send a moving limb nothing for a while.</remarks>
    private IEnumerable<Wait> LimbWaits()
    {
        Queue<(TimeSpan TakenAt, TimeSpan? RepliedAt)> changes = new(chain.Orders.Changes);
        foreach ((TimeSpan start, TimeSpan next) in _starts.Zip(_starts.Skip(1).Append(TimeSpan.MaxValue)))
        {
            while (changes.TryPeek(out var earlier) && earlier.TakenAt < start)
            {
                changes.Dequeue();
            }

            if (changes.TryPeek(out var change) && change.TakenAt < next)
            {
                yield return new(WaitKind.Command, start, change.TakenAt);
                if (change.RepliedAt is { } repliedAt)
                {
                    yield return new(WaitKind.Reply, start, repliedAt);
                }
            }
        }
    }

    /// <summary>A time in which the driver neither connected again nor guessed at a loss.</summary>
    private readonly record struct Stretch(int Connections, long LostFrames);
}
