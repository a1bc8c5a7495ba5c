using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using ProstheticController.Control.Adapting;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Latency;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Control.Loop;

/// <summary>Live control: a sensor thread, a control thread, an output thread and a learner, and what joins them.</summary>
public sealed class ControlLoop : IDisposable
{
    private const int MailboxSlots = 256;
    private const double TapMs = 2000;

    /// <summary>How long shutting down waits for a thread that may be hung.</summary>
    private static readonly TimeSpan ThreadPatience = TimeSpan.FromSeconds(1);

    private readonly AutoResetEvent _wakeControl = new(false);
    private readonly AutoResetEvent _wakeOutput = new(false);
    private readonly Broadcast<Snapshot> _watchers = new();
    private readonly TaskCompletionSource _sensorEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<Exception> _failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TimeProvider _time;
    private readonly LoopClock _clock;

    /// <summary>The newest, and those that the control thread may still be using.</summary>
    private readonly List<ControlStep> _steps;

    private bool _threadsRemain;

    /// <summary>Connects the actuator, but starts nothing. The caller keeps ownership of both devices.</summary>
    public ControlLoop(Profile profile, Tuning tuning, ISensor sensor, IActuator actuator, TimeProvider time)
        : this(profile, tuning, sensor, actuator, time, Recogniser.For(profile, time)) { }

    internal ControlLoop(
        Profile profile,
        Tuning tuning,
        ISensor sensor,
        IActuator actuator,
        TimeProvider time,
        Recogniser? recogniser
    )
    {
        (Sensor, Actuator, _time) = (sensor, actuator, time);
        SafetyGate gate = tuning.LimbJoints.NewGate(
            actuator.Find(tuning.LimbStartPositions(), tuning, GripNames.Power),
            selfStopping: tuning.LimbJoints.Shown.Numbers.Where(actuator.StopsItself)
        );
        _steps = [new ControlStep(profile, tuning, recogniser, gate)];

        _clock = new LoopClock(time);
        var watchdog = new Watchdog(gate.Current);
        var mailbox = new SpscRing<LoopMessage>(MailboxSlots);
        Feed = new SampleFeed(profile, _clock, _wakeControl);
        var taken = new SpscRing<float>(profile.Layout.FramesIn(TapMs), Feed.Width);
        var feedback = new FeedbackLine();
        Control = new ControlThread(_steps[0], Feed, mailbox, taken, feedback, watchdog, _clock, _wakeOutput);
        Output = new OutputThread(actuator, mailbox, taken, feedback, watchdog, _clock, _watchers);
        sensor.Simulation?.Demonstrate(Scheme.Of(profile).Demonstration);
    }

    public ISensor Sensor { get; }

    public IActuator Actuator { get; }

    /// <summary>What its threads are given when they start.</summary>
    public RealTime RealTime { get; init; } = RealTime.None;

    public LatencyLog Latency => Output.Latency;

    public Profile Profile => Step.Profile;

    /// <inheritdoc cref="ControlStep.Tuning"/>
    public Tuning Tuning
    {
        get => Step.Tuning;
        set => Step.Tuning = value;
    }

    /// <summary>Any thread may set it. When it goes back to null, the limb holds until the wearer has rested.</summary>
    public Supervision? Supervision
    {
        get => Control.Supervision;
        set => Control.Supervision = value;
    }

    /// <inheritdoc cref="ControlStep.DecoderFailure"/>
    public Exception? DecoderFailure => Step.DecoderFailure;

    /// <summary>Windows passed over because the loop was late.</summary>
    public long SkippedWindows => Control.SkippedWindows;

    /// <summary>Someone has stopped the limb, as opposed to the loop's ending.</summary>
    public bool IsStopped => Control.Orders.IsStopped;

    /// <summary>How often it has been stopped from running.</summary>
    public int Stops => Control.Orders.Stops;

    public SensorStatus SensorStatus => Feed.Status;

    /// <summary>How much signal the sensor delivers at once, on average.</summary>
    public TimeSpan PacketTime => Profile.Layout.DurationOf(Feed.Frames) / Math.Max(1, Feed.Packets);

    /// <summary>Completes when the sensor has no more samples, as at the end of a recording.</summary>
    public Task SensorEnded => _sensorEnded.Task;

    /// <inheritdoc cref="ControlThread.IsHandLocked"/>
    internal bool IsHandLocked => Control.IsHandLocked;

    internal ControlStep Step => Control.Next;

    /// <inheritdoc cref="ControlStep.Learning"/>
    internal Learning? Learning => Step.Learning;

    /// <summary>A profile that cannot judge its fit is always familiar.</summary>
    internal ProfileFit Fit => Learning?.Shown.FitWhen(Tuning.Adaptation) ?? ProfileFit.Familiar;

    internal LoopClock Clock => _clock;

    internal SampleFeed Feed { get; }

    internal ControlThread Control { get; }

    internal OutputThread Output { get; }

    /// <summary>The channel keeps the latest <paramref name="capacity"/> snapshots, and completes with the loop.</summary>
    public ChannelReader<Snapshot> Watch(int capacity) => _watchers.Subscribe(capacity);

    /// <summary>Changes to another profile for the same sensor, holding until the wearer rests. One thread at a time may.</summary>
    public void Use(Profile profile, Tuning tuning) => Use(profile, tuning, WearMemory.None);

    /// <summary>Stops the limb until <see cref="Arm"/>, and unlocks the hand.</summary>
    public void Stop() => Give(orders => orders.Stop());

    public void Arm() => Give(orders => orders.Arm());

    /// <summary>Runs until cancelled, or until a thread throws. Either way the limb is stopped before this ends.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        Replay.WarmUp(Profile, Tuning);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        CancellationToken end = ending.Token;
        Task output = StartThread("output", RealTime.OutputPriority, () =>
        {
            Repeat(Output.Poll, _wakeOutput, OutputThread.LongestSleep, end);
            Output.Finish();
        });
        Task control = StartThread("control", RealTime.ControlPriority, () =>
            Repeat(Control.Poll, _wakeControl, ControlThread.LongestSleep, end)
        );
        Task sensor = StartThread("sensor", RealTime.SensorPriority, () =>
        {
            Sensor.Stream(Feed, end);
            _sensorEnded.SetResult();
        });

        Task learner = StartThread("learner", priority: null, () =>
        {
            while (!end.WaitHandle.WaitOne(Learning.PollEvery))
            {
                Learning?.Poll();
            }
        });

        await ((Task)_failed.Task.WaitAsync(cancel)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ending.CancelAsync();
        Task all = Task.WhenAll(output, control, sensor, learner);
        await all.WaitAsync(ThreadPatience, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _threadsRemain = !all.IsCompleted;
        _watchers.Complete();

        if (_failed.Task.IsCompleted && await _failed.Task is var failure and not OperationCanceledException)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    public void Dispose()
    {
        // Freeing the network under a thread that is hung inside it would crash the process before its motors are off.
        if (!_threadsRemain)
        {
            _steps.ForEach(step => step.Dispose());
            _wakeControl.Dispose();
            _wakeOutput.Dispose();
        }
    }

    /// <inheritdoc cref="Use(Profile, Tuning)"/>
    /// <param name="learnt">What its learner starts with.</param>
    /// <param name="isStored">As in <see cref="Learning.Impose"/>.</param>
    internal void Use(Profile profile, Tuning tuning, WearMemory learnt, bool isStored = false)
    {
        Feed.Layout.RequireMatch(profile.Layout, Sensor.Description);
        if (Control.Step == Step)
        {
            _steps[..^1].ForEach(retired => retired.Dispose());
            _steps.RemoveRange(0, _steps.Count - 1);
        }

        _steps.Add(new ControlStep(profile, tuning, Recogniser.For(profile, _time), Step.Gate));
        _steps[^1].Learning?.StartWith(learnt, isStored);
        Control.Next = _steps[^1];
        Sensor.Simulation?.TakeUp(profile);
        Sensor.Simulation?.Demonstrate(Scheme.Of(profile).Demonstration);
    }

    /// <summary>From any thread. A lock outlasts holds and changes of profile or tuning, but not a stop.</summary>
    internal void SetHandLock(bool locked) => Give(orders => orders.SetLock(locked));

    /// <summary>From any thread. Under a scheme that works one joint at a time, control goes to the next.</summary>
    internal void SwitchJoint() => Give(orders => orders.SwitchJoint());

    /// <summary>For the second button. On a hand with fingers it chooses the next grip, unless there are joints to switch between.</summary>
    internal void SwitchJointOrGrip() =>
        Give(orders =>
            Tuning.LimbJoints.HasFingers && (Profile.Sites is null || !new JointCycle(Tuning).HasOthers)
                ? orders.ChooseGrip(GripShape.Next)
                : orders.SwitchJoint()
        );

    /// <inheritdoc cref="ControlStep.ChooseGrip"/>
    internal void ChooseGrip(string name) => Give(orders => orders.ChooseGrip(name));

    /// <summary>
    /// From any thread. Opens the hand slowly, without muscles, for 0.3 s at most. A stopped limb or a locked hand
    /// ignores it.
    /// </summary>
    internal void Open()
    {
        TimeSpan now = _clock.Now;
        Give(orders => orders.Open(now));
    }

    /// <summary>From any thread, before a buzz. Until it has left the windows, they start no movement and teach nothing.</summary>
    internal void ExpectShaking(TimeSpan length)
    {
        TimeSpan until = _clock.Now + length;
        Control.Give(orders => orders.Shake(until));
    }

    private static void Repeat(Action poll, WaitHandle wake, TimeSpan longestSleep, CancellationToken end)
    {
        while (!end.IsCancellationRequested)
        {
            poll();
            wake.WaitOne(longestSleep);
        }
    }

    private void Give(Func<Orders, Orders> order)
    {
        Control.Give(order);
        _wakeControl.Set();
    }

    private Task StartThread(string name, int? priority, Action work)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Run) { Name = name, IsBackground = true }.Start();
        return ended.Task;

        void Run()
        {
            try
            {
                if (priority is { } realTime)
                {
                    RealTime.Enter(realTime);
                }

                work();
            }
            catch (Exception error)
            {
                _failed.TrySetResult(error);
            }

            ended.SetResult();
        }
    }
}
