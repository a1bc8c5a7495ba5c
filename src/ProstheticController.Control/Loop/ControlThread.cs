using System.Collections.Immutable;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Latency;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Control.Loop;

/// <summary>The control thread's work. It takes no lock and allocates nothing.</summary>
internal sealed class ControlThread(
    ControlStep first,
    SampleFeed feed,
    SpscRing<LoopMessage> mailbox,
    SpscRing<float> taken,
    FeedbackLine feedback,
    Watchdog watchdog,
    LoopClock clock,
    EventWaitHandle wakeOutput
)
{
    /// <summary>How often the gate is asked, and the watchdog told, when no window is due.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(20);

    /// <summary>A little over half the usual step, or the thread would wake once more just before each window.</summary>
    public static readonly TimeSpan LongestSleep = Heartbeat + TimeSpan.FromMilliseconds(1);

    private readonly float[] _frame = new float[feed.Width];
    private readonly int _staleFrames = feed.Layout.FramesIn(SafetyGate.StaleAfter.TotalMilliseconds);
    private volatile ControlStep _step = first;
    private volatile ControlStep _next = first;
    private volatile Supervision? _supervision;
    private volatile bool _isHandLocked;
    private TimeSpan? _arrivedAt;
    private Command _sent;
    private TimeSpan _filtering;
    private int _ringDepth;
    private long _frames;
    private Orders _orders = Orders.None;
    private Orders _obeyed = Orders.None;
    private long _skippedWindows;

    public long SkippedWindows => Volatile.Read(ref _skippedWindows);

    /// <summary>The step in use. Once it is <see cref="Next"/>, no earlier one will be touched again.</summary>
    public ControlStep Step => _step;

    /// <summary>Any thread may set it, to a step with the same gate.</summary>
    public ControlStep Next
    {
        get => _next;
        set => _next = value;
    }

    /// <summary>Any thread may set it.</summary>
    public Supervision? Supervision
    {
        get => _supervision;
        set => _supervision = value;
    }

    /// <summary>Any thread may read it. Unlike a decision's, it stays true to the facts while no signal comes.</summary>
    public bool IsHandLocked => _isHandLocked;

    /// <summary>Any thread may read them.</summary>
    public Orders Orders => Volatile.Read(ref _orders);

    /// <summary>From any other thread.</summary>
    public void Give(Func<Orders, Orders> order) => ImmutableInterlocked.Update(ref _orders, order);

    public void Poll()
    {
        ControlStep step = _next;
        if (step != _step)
        {
            ChangeTo(step);
        }

        TimeSpan takenAt = clock.Now;
        TakeOrders(takenAt);
        _ringDepth = Math.Max(_ringDepth, feed.Waiting);

        // A slow decoder may never empty the ring, and a new profile must not wait for that.
        while (_next == step && feed.TryTake(_frame, out TimeSpan arrival))
        {
            _arrivedAt = arrival;
            taken.TryWrite(_frame);
            _frames++;
            if (!step.Push(_frame))
            {
                continue;
            }

            TimeSpan now = clock.Now;
            if (IsLate(now - arrival))
            {
                Volatile.Write(ref _skippedWindows, _skippedWindows + 1);
                continue;
            }

            TakeOrders(now);
            Decision decision = step.Decide(now, now - arrival, AllowedSupervision()) with
            {
                HandLockedBefore = _isHandLocked,
            };
            _isHandLocked = decision.HandLocked;
            Timing timing = Time(arrival, takenAt, now);
            Send(decision.Command, decision, timing);
            takenAt = clock.Now;
        }

        feed.WakeAfter(step.FramesUntilWindow);

        // Until the first sample there is nothing to grow stale, and the gate just waits.
        TimeSpan checkedAt = clock.Now;
        _filtering += checkedAt - takenAt;
        Command command = step.Watch(checkedAt, checkedAt - (_arrivedAt ?? checkedAt));
        if (
            command.State != _sent.State
            || command.IsOpening != _sent.IsOpening
            || checkedAt - _sent.IssuedAt >= Heartbeat
        )
        {
            Send(command, null, default);
        }
    }

    /// <summary>
    /// A window gives way to a newer one when it has waited a whole step, or lies too far behind the newest sample to
    /// be fresh. The windows of an ordinary burst are all decided.
    /// </summary>
    private bool IsLate(TimeSpan waited) =>
        feed.Waiting >= _step.FramesUntilWindow && (waited > _step.Period || feed.Waiting > _staleFrames);

    /// <summary>Leading the limb would open a locked hand, so it is kept still instead.</summary>
    private Supervision? AllowedSupervision() =>
        _supervision is not { } asked ? null
        : _isHandLocked ? Supervision.Still
        : asked;

    /// <summary>For the decision that has just been made.</summary>
    private Timing Time(TimeSpan arrivedAt, TimeSpan takenAt, TimeSpan filteredAt)
    {
        var timing = new Timing(
            arrivedAt,
            takenAt > arrivedAt ? takenAt : arrivedAt,
            filteredAt,
            clock.Now,
            _filtering + (filteredAt - takenAt),
            _step.InferenceTime,
            _step.Period,
            _ringDepth,
            GC.GetAllocatedBytesForCurrentThread()
        );
        (_filtering, _ringDepth) = (TimeSpan.Zero, 0);
        return timing;
    }

    /// <summary>The limb holds until the new decoder has seen rest. Waiting frames may be in the old one's unit.</summary>
    private void ChangeTo(ControlStep step)
    {
        (step.HandLocked, step.ChosenGrip) = (_step.HandLocked, _step.ChosenGrip);
        step.Grasp = _step.Grasp;
        _step = step;
        step.Gate.Watch(Hazard.ProfileChanged, TimeSpan.Zero, clock.Now);
        feed.ConvertTo(step.Profile.Unit);
        while (feed.TryTake(_frame, out _)) { }
    }

    private void TakeOrders(TimeSpan now)
    {
        _step.Gate.Acknowledge(watchdog.Interruption);
        Orders orders = Orders;
        if (orders.Stops != _obeyed.Stops)
        {
            _step.Stop();
        }

        if (!orders.IsStopped)
        {
            _step.Gate.Arm();
        }

        if (orders.Lock.Number != _obeyed.Lock.Number)
        {
            _step.HandLocked = orders.Lock.Locks;
        }

        if (orders.Switches != _obeyed.Switches)
        {
            _step.SwitchJoint();
        }

        if (orders.Grip.Number != _obeyed.Grip.Number)
        {
            _step.ChooseGrip(orders.Grip.Name!);
        }

        _step.Felt = feedback.Take(now);
        _step.IsShaken = (now - orders.ShakenUntil)?.TotalMilliseconds < _step.Profile.FrontEnd.WindowMs;
        _step.Open(orders.OpenAskedAt, now);
        (_obeyed, _isHandLocked) = (orders, _step.HandLocked);
    }

    /// <summary>The mailbox is full only when the output is stuck, and the watchdog deals with that.</summary>
    private void Send(in Command command, Decision? decision, in Timing timing)
    {
        _sent = command;
        mailbox.TryWrite([new LoopMessage(command, decision, timing, _frames, _step.Profile, _step.Tuning)]);
        wakeOutput.Set();
    }
}
