using System.Threading.Channels;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Records;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Service.Exercising;
using ProstheticController.Service.Port;
using ProstheticController.Service.Power;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Service.Streaming;
using ProstheticController.Service.Usage;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Service;

/// <summary>
/// All that the port, the serial console and the button can ask of a running loop.
/// Stopping and looking wait for nothing.
/// </summary>
internal sealed class Controller
{
    /// <summary>Several seconds of snapshots.</summary>
    private const int Backlog = 1024;

    /// <summary>As often as a page is drawn.</summary>
    private static readonly TimeSpan BatchPeriod = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan OrderPatience = TimeSpan.FromMilliseconds(500);

    /// <summary>Well within what a request to open lasts, so that a client that waits for the answer can ask again in time.</summary>
    private static readonly TimeSpan OpeningPatience = TimeSpan.FromMilliseconds(100);

    private readonly ChannelReader<Snapshot> _snapshots;
    private readonly Func<IEnumerable<string?>> _notices;
    private readonly UsageMeter _usage;
    private readonly IBuzzer? _buzzer;
    private readonly Buzzes? _buzzes;
    private volatile Sighting _seen;
    private volatile WearerRecords _records;
    private string? _profileId;
    private long _stoppedAtMs;

    /// <summary>It is told for as long as that profile stays in use.</summary>
    private volatile Tuple<Profile, string>? _fallBackProblem;

    /// <param name="notices">What else the status should tell, at any moment.</param>
    /// <param name="buzzer">The board's own, which is used in place of an armband's.</param>
    public Controller(
        ControlLoop loop,
        WearerSetup setup,
        WearerRecords records,
        BlackBox blackBox,
        Func<IEnumerable<string?>> notices,
        IBuzzer? buzzer = null
    )
    {
        (Loop, Setup, _records, BlackBox, _notices) = (loop, setup, records, blackBox, notices);
        (_usage, Decisions) = (new UsageMeter(loop), new DecisionFeed(loop.Clock));
        _buzzer = buzzer ?? loop.Sensor as IBuzzer;
        _buzzes = _buzzer is null ? null : new(loop, _buzzer);
        (_snapshots, _seen) = (loop.Watch(Backlog), Sighting.Before(loop));
        Exercises = new ExerciseRunner(
            loop,
            new ExerciseRecords(loop, setup, () => _records),
            new WaitingDraft(loop, setup, () => _records.Folder)
        );
        Calibrations = new Calibrations(loop, setup, () => _records.Usage, Exercises);
        loop.Sensor.Simulation?.KeepTo(label => loop.Tuning.SuitsLimb(label));
    }

    public ControlLoop Loop { get; }

    public WearerSetup Setup { get; }

    /// <summary>The current wearer's.</summary>
    public WearerRecords Records => _records;

    public BlackBox BlackBox { get; }

    public ExerciseRunner Exercises { get; }

    public Calibrations Calibrations { get; }

    public DecisionFeed Decisions { get; }

    /// <summary>Null unless the run is recorded.</summary>
    public Recorder? Recorder { get; set; }

    /// <summary>Null if a stop need not outlast the process.</summary>
    public StopLatch? Latch { get; init; }

    /// <summary>Null if nobody watches the board's battery.</summary>
    public PowerWatch? Power { get; init; }

    public Sighting Seen => _seen;

    /// <summary>When a stop was last asked for or seen, by the <see cref="OrderClock"/>.</summary>
    public long StoppedAtMs => Interlocked.Read(ref _stoppedAtMs);

    /// <summary>Keeps up with the loop until it ends.</summary>
    /// <param name="isAwaited">Another program waits for what <paramref name="also"/> does.</param>
    public async Task FollowAsync(Action<Moment> also, bool isAwaited = false)
    {
        // A calibration, a test or a study steers by what it sees, and cannot wait.
        await _snapshots.ReadInBatchesAsync(
            snapshot => also(Take(snapshot)),
            () =>
                isAwaited || Decisions.HasReaders || Exercises.View is { Phase: Phase.Running }
                    ? TimeSpan.Zero
                    : BatchPeriod
        );
        Exercises.Close();
    }

    /// <summary>Goes on with another wearer's files, or with the same wearer's after a restore.</summary>
    /// <inheritdoc cref="WearerSetup.TakeUp"/>
    public void TakeUp(StateFolder folder, Func<ProfileShelf, Profile> choose, Action<string> note)
    {
        WearerRecords records = _records.In(folder);
        records.Read(note);
        BlackBox.TakeUp(folder);
        Setup.TakeUp(folder, choose, note);
        _records = records;
    }

    public Moment Take(in Snapshot snapshot)
    {
        if (snapshot.Command.State == ControlState.Stopped && _seen.Snapshot.Command.State != ControlState.Stopped)
        {
            Interlocked.Exchange(ref _stoppedAtMs, OrderClock.NowMs);
        }

        _seen = _seen.After(snapshot);
        _usage.Take(_seen, Records.Usage);
        Exercises.Observe(snapshot);
        _buzzes?.Take(_seen, Exercises.View, Power?.Warnings ?? 0);

        // Between the cues of a calibration or test the wearer is relaxing, or steering, and nothing is known.
        string? cue =
            Exercises.View is not { Phase: Phase.Running } exercise ? Loop.Sensor.Cue
            : exercise is { Fitts: null, Posture: null, Lift: null, Prompt.Now: true } ? exercise.Prompt.Label
            : null;
        _profileId = ReferenceEquals(snapshot.Profile, Loop.Profile) ? Setup.Shelf.InUse?.Id : _profileId;
        var moment = new Moment(snapshot, cue, _profileId);
        Decisions.Take(moment);
        Recorder?.Take(moment);

        // The silence at the end of a recording is no fault.
        if (!Loop.SensorEnded.IsCompleted)
        {
            BlackBox.Take(moment);
        }

        return moment;
    }

    public Status Status()
    {
        Sighting seen = _seen;
        Command command = seen.Snapshot.Command;
        ShelvedProfile? profile = Setup.Shelf.InUse;
        var fit = FitView.Of(Loop, Setup.IsWearers);
        string?[] notices =
        [
            seen.Decision.Fallback.Explain(Loop.DecoderFailure),
            Power?.View?.Warning,
            Loop.Actuator.Notice,
            .. GraspView.Notices(seen, Loop.Tuning),
            _buzzer?.Problem,
            Latch?.Problem,
            BlackBox.Problem,
            Setup.LearningProblem,
            Records.Usage.Problem,
            Records.Assessments.Problem,
            Exercises.Problem,
            _fallBackProblem is (var failed, var problem) && ReferenceEquals(failed, Loop.Profile) ? problem : null,
            Exercises.View is { Phase: Phase.Review } ? "a calibration is waiting to be accepted or discarded" : null,
            .. _notices(),
        ];
        return new(
            command.State.Name(),
            seen.Reason(Loop, fit),
            Sighting.SensorOf(Loop),
            Loop.Actuator.Description,
            profile?.Id,
            profile?.Name ?? "none",
            Setup.Book.Revision,
            seen.Label,
            seen.Decision.Verdict is { } best ? Sighting.Short(best.Confidence) : null,
            seen.Motion,
            seen.Event,
            seen.Joints(),
            seen.Snapshot.Tuning.GripNamed(command.GripName).Name,
            Loop.IsHandLocked,
            seen.Electrodes(),
            [.. notices.OfType<string>().Where(notice => notice.Length > 0)],
            Exercises.View
        )
        {
            Opening = command.IsOpening,
            HandOpen = seen.IsHandOpen,
            Interference = seen.Decision.Interference.Name() is [_, ..] name ? name : null,
            Hold = HoldView.Of(Loop, seen),
            Fit = fit,
            Learning = LearningView.Of(Loop, seen),
            LimbJoints = seen.Snapshot.Tuning.LimbJoints.Names,
            Grips = GripsView.Of(Loop, seen),
            LockedJoints =
            [
                .. Loop
                    .Tuning.LimbJoints.Numbers.Where(joint => Loop.Tuning.AllJoints[joint].IsLocked)
                    .Select(joint => Limb.Names[joint]),
            ],
            Grasp = GraspView.Of(seen, Loop.Tuning),
            Feedback = FeedbackView.Of(seen.Decision),
            Power = Power?.View,
            LackedJoints = seen.LackedJoints,
            TwoSite = SitesView.Of(seen),
            Wearer = Records.Card.Details,
            WearerId = Records.Folder.Name,
            Stored = Records.Folder.Changes,
            Run = OrderClock.Run,
            ClockMs = OrderClock.NowMs,
        };
    }

    /// <summary>Returns once the limb has been told and the disk knows, unless either takes too long.</summary>
    public async Task<Status> StopAsync()
    {
        Interlocked.Exchange(ref _stoppedAtMs, OrderClock.NowMs);
        Loop.Stop();
        await (Latch?.FollowAsync() ?? Task.CompletedTask);
        return await StatusOnceAsync(state => state == ControlState.Stopped && !Loop.IsHandLocked);
    }

    /// <inheritdoc cref="StopAsync"/>
    public async Task<Status> ArmAsync()
    {
        Loop.Arm();
        await (Latch?.FollowAsync() ?? Task.CompletedTask);
        return await StatusOnceAsync(state => state != ControlState.Stopped);
    }

    /// <inheritdoc cref="ControlLoop.Open"/>
    /// <exception cref="Refusal">The hand cannot be opened now.</exception>
    public Task<Status> OpenAsync()
    {
        if (HoldView.WhyNotOpen(Loop, _seen) is { } obstacle)
        {
            throw Refusal.Conflict(obstacle);
        }

        Loop.Open();
        return StatusOnceAsync(_ => _seen.Snapshot.Command.IsOpening, OpeningPatience);
    }

    /// <summary>Returns once the control thread has obeyed, or half a second has passed. The status says which.</summary>
    public Task<Status> SetHandLockAsync(bool locked)
    {
        Loop.SetHandLock(locked);
        return StatusOnceAsync(_ => Loop.IsHandLocked == locked);
    }

    /// <summary>Returns once a decision has taken it up, or half a second has passed.</summary>
    /// <exception cref="Refusal">The profile has no joints to switch between.</exception>
    public Task<Status> SwitchJointAsync()
    {
        SitesView before = SitesView.Of(_seen)
            ?? throw Refusal.Conflict("only two-site control switches between joints; this profile works them all");
        Loop.SwitchJoint();
        return StatusOnceAsync(_ => _seen.Switches != before.Switches);
    }

    /// <summary>Returns once the hand has taken it up, or half a second has passed.</summary>
    /// <exception cref="InputException">There is no such grip.</exception>
    /// <exception cref="Refusal">The hand may not change its grip now.</exception>
    public Task<Status> ChooseGripAsync(string name)
    {
        string grip = RequireGripChange(name);
        Loop.ChooseGrip(grip);
        return StatusOnceAsync(_ => _seen.Snapshot.Command.GripName == grip);
    }

    /// <inheritdoc cref="GripTrial"/>
    public void TryGrip(string name, string by)
    {
        string grip = RequireGripChange(name, isLed: true);
        Exercises.Start((profile, _) => new GripTrial(profile, grip, _seen.Snapshot.Command.GripName), by);
    }

    /// <summary>Returns once the learner has obeyed, or half a second has passed.</summary>
    /// <exception cref="Refusal">The profile does not learn.</exception>
    public Task<Status> ForgetAsync()
    {
        Setup.ForgetLearnt();
        return StatusOnceAsync(_ => (Loop.Learning?.Shown.WearMemory ?? WearMemory.None) == WearMemory.None);
    }

    /// <summary>Saves a black box if it can, and says what to do.</summary>
    public async Task<Help> HelpAsync(string by)
    {
        Help help = Troubleshooter.Examine(this, looksBack: true);
        try
        {
            return help with
            {
                BlackBox = (await BlackBox.SaveNowAsync($"{by}, whose hand misbehaved: {help.Finding}")).Name,
            };
        }
        catch (Exception error) when (error is Refusal or IOException)
        {
            return help;
        }
    }

    public void Use(string id) => Exercises.WhileIdle(() => Setup.Use(id));

    public void LearnUnmeant(string blackBox, string by) =>
        Exercises.WhileIdle(() => Setup.LearnUnmeant(BlackBox.PathOf(blackBox), by));

    public void Drop(string[] motions, string by) => Exercises.WhileIdle(() => Setup.Drop(motions, by));

    public void RollBack() => Exercises.WhileIdle(Setup.RollBack);

    public void FallBack() => Exercises.WhileIdle(Setup.FallBack);

    /// <summary>With nobody to tell, a failure waits among the notices.</summary>
    public void FallBackByButton()
    {
        try
        {
            FallBack();
            _fallBackProblem = null;
        }
        catch (Exception error) when (error is InputException or Refusal)
        {
            _fallBackProblem = (Loop.Profile, $"the button did not change the profile: {error.Message}").ToTuple();
        }
    }

    private string RequireGripChange(string name, bool isLed = false)
    {
        string grip = GripChoice.Resolve(name, _seen.Snapshot.Command.GripName, Loop.Tuning.Grips)
            ?? throw new InputException(
                $"there is no grip {InputException.Quote(name)}",
                Spelling.Remedy(name, [.. Loop.Tuning.Grips.Select(each => each.Name)])
            );
        return GripsView.WhyNotChange(Loop, _seen, isLed) is { } obstacle ? throw Refusal.Conflict(obstacle) : grip;
    }

    private async Task<Status> StatusOnceAsync(Func<ControlState, bool> isDone, TimeSpan? patience = null)
    {
        TimeSpan pause = TimeSpan.FromMilliseconds(5);
        for (
            TimeSpan waited = default;
            waited < (patience ?? OrderPatience) && !isDone(_seen.Snapshot.Command.State);
            waited += pause
        )
        {
            await Task.Delay(pause);
        }

        return Status();
    }
}
