using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Latency;
using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Control.Loop;

/// <summary>The output thread's work: past the watchdog to the actuator, and then to those who watch.</summary>
internal sealed class OutputThread(
    IActuator actuator,
    SpscRing<LoopMessage> mailbox,
    SpscRing<float> taken,
    FeedbackLine feedback,
    Watchdog watchdog,
    LoopClock clock,
    Broadcast<Snapshot> watchers
)
{
    /// <summary>Longer than the control thread's, so that this one wakes by itself only when that one is late.</summary>
    public static readonly TimeSpan LongestSleep = ControlThread.LongestSleep + TimeSpan.FromMilliseconds(2);

    private static readonly TimeSpan ReconnectPeriod = TimeSpan.FromMilliseconds(250);

    private readonly List<LoopMessage> _decisions = new(mailbox.Capacity);
    private LoopMessage? _newest;
    private long _published;
    private long _sequence;
    private Exception? _failure;
    private TimeSpan _reconnectAt;

    public LatencyLog Latency { get; } = new();

    public void Poll()
    {
        _decisions.Clear();
        for (LoopMessage report = default; mailbox.TryRead(new Span<LoopMessage>(ref report)); )
        {
            _newest = report;
            if (report.Decision is not null)
            {
                _decisions.Add(report);
            }
        }

        if (_newest is { } newest)
        {
            TimeSpan now = clock.Now;
            Command command = watchdog.Review(newest.Command, now);
            Publish(_failure is null ? Write(command) : Reconnect(command, newest.Tuning), writingAt: now);
            feedback.Put(actuator.Feel(), (now, command.LimbPositions), clock.Now);
        }
    }

    public void Finish()
    {
        _decisions.Clear();
        Command stop = watchdog.Stop();
        Publish(_failure is null ? Write(stop) : stop, writingAt: default);
    }

    private Command Write(in Command command)
    {
        try
        {
            actuator.Write(command);
            return command;
        }
        catch (Exception error)
        {
            Fail(error);
            return watchdog.OutputLost();
        }
    }

    private Command Reconnect(Command held, Tuning tuning)
    {
        try
        {
            if (clock.Now >= _reconnectAt)
            {
                held = watchdog.OutputRestored(actuator.Find(held.LimbPositions, tuning, held.GripName));
                _failure = null;
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }

        return held;
    }

    private void Fail(Exception error) => (_failure, _reconnectAt) = (error, clock.Now + ReconnectPeriod);

    private void Publish(in Command command, TimeSpan writingAt)
    {
        TimeSpan now = clock.Now;
        foreach (LoopMessage report in _decisions)
        {
            Timing timing = report.Timing with { WritingAt = writingAt, WrittenAt = now };
            Latency.Add(timing);
            watchers.Publish(
                new(now, command, report.Decision, timing, _failure, report.Profile, report.Tuning, TakeSamples(report))
                {
                    Sequence = ++_sequence,
                }
            );
        }

        if (_decisions.Count == 0 && _newest is { } newest)
        {
            watchers.Publish(
                new(now, command, null, default, _failure, newest.Profile, newest.Tuning, TakeSamples(newest))
            );
        }
    }

    private SampleBlock TakeSamples(in LoopMessage upTo)
    {
        float[] values = new float[Math.Clamp(upTo.Frames - taken.Dropped - _published, 0, taken.Count) * taken.Width];
        for (int at = 0; at < values.Length; at += taken.Width)
        {
            taken.TryRead(values.AsSpan(at));
        }

        var block = new SampleBlock(_published + taken.Dropped, taken.Width, values);
        _published += block.Count;
        return block;
    }
}
