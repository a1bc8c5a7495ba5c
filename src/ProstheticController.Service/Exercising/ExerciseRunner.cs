using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Exercising;

/// <summary>
/// Takes one calibration or test at a time through its <see cref="Phase"/>s, and gives the limb back however it ends.
/// What becomes of a calibration's draft is for <see cref="Calibrations"/> to say.
/// </summary>
internal sealed class ExerciseRunner(ControlLoop loop, ExerciseRecords records, WaitingDraft waiting) : IExerciseResults
{
    private readonly Lock _lock = new();
    private readonly Attendance _attendance = new();
    private volatile ExerciseView? _view;
    private volatile Exercise? _exercise;
    private volatile bool _isHandLocked;
    private FitThread? _fit;
    private string _id = "";
    private volatile Action? _cancelRefit;

    /// <summary>The profile in use when the latest exercise ended. What it said then is about that one.</summary>
    private Profile? _endedOn;
    private string _by = "";
    private int _stopsAtStart;

    /// <summary>A limb that was armed only for a check-in goes back to being stopped if that fails, which its LED shows.</summary>
    private bool _stopsUnlessDone;

    /// <summary>
    /// Gives a new draft, and who asked for it. The handler runs under the lock and ends the exercise, with
    /// <see cref="LeaveWaiting"/>, <see cref="Finish"/> or <see cref="Abort"/>. If it throws, that aborts it.
    /// </summary>
    public event Action<Draft, string>? Fitted;

    public ExerciseView? View => _view;

    /// <inheritdoc cref="WaitingDraft.Problem"/>
    public string? Problem => waiting.Problem;

    /// <summary>The draft that waits to be accepted. It stays the same only under the lock, as in <see cref="WhileIdle"/>.</summary>
    /// <exception cref="Refusal">There is none.</exception>
    public Draft Waiting
    {
        get
        {
            FitIfStale(CancellationToken.None);
            return waiting.Draft ?? throw Refusal.Conflict("no calibration is waiting; record one first");
        }
    }

    /// <summary>Null unless the limb has been stopped since the exercise, or its latest fit, was asked for.</summary>
    public string? Interruption => loop.Stops != _stopsAtStart ? "the limb was stopped" : null;

    /// <exception cref="Refusal">There are none.</exception>
    public TrialList Recordings =>
        waiting.Draft?.Trials ?? throw Refusal.NotFound("no calibration is waiting; record one first");

    private bool IsIdle => _exercise is null && _fit is null;

    private bool IsUnderWay => _view is { Phase: Phase.Running or Phase.Fitting };

    /// <param name="make">Is given the profile and tuning in use.</param>
    /// <param name="arms">For the button, whose long press has stopped the limb that is to lead.</param>
    /// <exception cref="Refusal">Another is under way, or the limb cannot lead.</exception>
    public void Start(Func<Profile, Tuning, Exercise> make, string by, bool arms = false)
    {
        lock (_lock)
        {
            RequireIdle();
            Exercise exercise = make(loop.Profile, loop.Tuning);
            bool isHeldBack = loop.IsStopped || _isHandLocked;
            if (exercise.LeadsLimb && isHeldBack && !arms)
            {
                throw Refusal.Conflict(
                    "the limb is to show each motion, but it is stopped or its hand is locked; arm or unlock it first"
                );
            }

            CalibrationPlan? plan = exercise.Display.Plan;

            // A wearer with only the button has no way to discard one.
            if (waiting.Draft is not null && (plan is null || (plan.IsCheckIn && !arms)))
            {
                throw Refusal.Conflict("a calibration is waiting; accept or discard it first");
            }

            (_by, _exercise, _stopsAtStart) = (by, exercise, loop.Stops);
            _stopsUnlessDone = arms && plan is { IsCheckIn: true };
            if (waiting.Draft is { } draft && !ReferenceEquals(plan, draft.Plan))
            {
                waiting.Drop();
            }

            _id = Roster.NewId();
            _attendance.Excuse();
            records.Begin();
            Show(exercise);
            if (arms)
            {
                loop.Arm();
            }
        }
    }

    /// <summary>Starts something for the button, and arms the limb. With nobody to tell, a failure waits in the status.</summary>
    public void StartUnattended(Func<Profile, Tuning, Exercise> make, string by)
    {
        try
        {
            Start(make, by, arms: true);
        }
        catch (Exception error) when (error is InputException or Refusal)
        {
            _endedOn = loop.Profile;
            _view = IsIdle
                ? new("calibration", Phase.Aborted, 0, new(0, Motions.Rest, false, 0, 0), [error.Message])
                : _view;
        }
    }

    /// <summary>Fits again, with no new cues.</summary>
    /// <param name="change">Is given the draft that is waiting, and returns the fit to run.</param>
    public void Refit(Func<Draft, Func<Tuning, CancellationToken, Draft>> change) =>
        WhileIdle(() =>
        {
            Func<Tuning, CancellationToken, Draft> fit = change(Waiting);
            _stopsAtStart = loop.Stops;
            Fit(fit);
        });

    /// <exception cref="Refusal">What is under way cannot wait.</exception>
    public void Pause(bool isPaused)
    {
        lock (_lock)
        {
            _attendance.Excuse();
            Show(
                _exercise is { } exercise && exercise.Pause(isPaused)
                    ? exercise
                    : throw Refusal.Conflict("only the cues of a calibration on a screen can be paused")
            );
        }
    }

    /// <summary>Ends whatever is under way, and changes nothing. A calibration that was waiting goes on waiting, until this comes again.</summary>
    public void Cancel()
    {
        lock (_lock)
        {
            if (waiting.Draft is not null && IsUnderWay)
            {
                _fit?.Cancel();
                End(Phase.Aborted);
            }
            else
            {
                Discard();
            }
        }
    }

    /// <summary>Ends whatever is under way or waiting, and changes nothing.</summary>
    public void Discard()
    {
        lock (_lock)
        {
            _fit?.Cancel();
            _view = null;
            waiting.Drop();
            Release();
        }
    }

    /// <summary>The controller is shutting down. A calibration that waits is offered again at the next start.</summary>
    public void Close()
    {
        _cancelRefit?.Invoke();
        lock (_lock)
        {
            _fit?.Cancel();
            _view = null;
            Release();
        }
    }

    /// <summary>Offers the current wearer's calibration that was waiting, if one was.</summary>
    public void ResumeReview()
    {
        lock (_lock)
        {
            waiting.Read();
            ShowWaiting();
            FollowProfile();
        }
    }

    /// <summary>Whatever was on show stays with the wearer who goes.</summary>
    /// <inheritdoc cref="WhileIdle"/>
    public void WhileWearerChanges(Action change) =>
        WhileIdle(() =>
        {
            change();
            waiting.Read();
            ShowWaiting();
        });

    /// <summary>Does something only if the exercise or review of this id is still the one on show.</summary>
    /// <param name="id">Null stands for whichever is.</param>
    public void IfShown(string? id, Action act)
    {
        lock (_lock)
        {
            if (id is null || id == _view?.Id)
            {
                act();
            }
        }
    }

    /// <exception cref="Refusal">Another exercise or review is on show by now.</exception>
    public void RequireShown(string? id)
    {
        if (id is not null && id != _view?.Id)
        {
            throw Refusal.Conflict("that is no longer what the controller shows; look at it again");
        }
    }

    /// <inheritdoc cref="Attendance"/>
    public void Attend(bool isPresent) => IfShown(id: null, () => _attendance.Tell(isPresent));

    /// <summary>Changes the profile, with no exercise under way and none beginning meanwhile.</summary>
    /// <exception cref="Refusal">The wearer is in the middle of something.</exception>
    public void WhileIdle(Action change)
    {
        // A wearer who falls back on another profile must not wait for a review.
        _cancelRefit?.Invoke();
        lock (_lock)
        {
            RequireIdle();
            try
            {
                change();
            }
            finally
            {
                FollowProfile();
            }
        }
    }

    public void Observe(in Snapshot snapshot)
    {
        _isHandLocked = snapshot.Decision?.HandLocked ?? _isHandLocked;
        if (!IsUnderWay)
        {
            return;
        }

        lock (_lock)
        {
            // Stopping is how a wearer without a screen gets out of anything.
            if (Interruption is { } interruption && IsUnderWay)
            {
                _fit?.Cancel();
                End(Phase.Aborted, waiting.Draft is null ? [interruption] : []);
            }
            else if (_exercise is { } exercise)
            {
                _attendance.Check(snapshot.At, exercise);
                records.Observe(snapshot);
                exercise.Observe(snapshot);
                Show(exercise);
                if (exercise.IsOver)
                {
                    Attempt(() => Conclude(exercise));
                }
            }
        }
    }

    /// <summary>Makes this the draft that is waiting, and shows its review. The limb is not given back yet.</summary>
    public void Offer(Draft draft)
    {
        lock (_lock)
        {
            waiting.Keep(draft);
            _view = _view! with
            {
                Plan = draft.Plan,
                Review = draft.ReviewBeside(loop.Profile),
                Messages = [.. draft.Notes],
            };
        }
    }

    /// <summary>Ends the exercise. The draft that was offered waits for someone to accept it.</summary>
    public void LeaveWaiting(params string[] messages) => End(Phase.Review, messages);

    /// <summary>Ends the exercise as done, and leaves no draft waiting.</summary>
    public void Finish(params string[] messages)
    {
        lock (_lock)
        {
            waiting.Drop();
            _stopsUnlessDone = false;
            End(Phase.Done, messages);
        }
    }

    public void Abort(string why) => End(Phase.Aborted, why);

    void IExerciseResults.Fit(Func<Tuning, CancellationToken, Draft> fit) => Fit(fit);

    void IExerciseResults.Suggest(
        Dictionary<string, double> thresholds,
        Dictionary<string, Dictionary<string, double>> wayThresholds
    )
    {
        _view = _view! with { Thresholds = thresholds, WayThresholds = wayThresholds };
        Finish();
    }

    void IExerciseResults.Keep(FittsResult? fitts, MotionTestResult? motion, PostureResult? tac, LiftResult? fragile)
    {
        int number = records.KeepTest(_by, fitts, motion, tac, fragile);
        _view = _view! with { Assessment = number };
        Finish();
    }

    void IExerciseResults.Count(PostureResult practice) => Finish(records.CountPractice(practice));

    private void RequireIdle()
    {
        if (!IsIdle)
        {
            throw Refusal.Conflict("a calibration or test is under way; let it finish, or cancel it");
        }
    }

    /// <summary>After a change of profile, a waiting review is made afresh in the background, and what was said of the old profile goes.</summary>
    private void FollowProfile()
    {
        if (!IsIdle)
        {
            return;
        }

        if (waiting.IsStale)
        {
            waiting.Withdraw();
            ShowWaiting();
            var cancel = new CancellationTokenSource();
            _cancelRefit = cancel.Cancel;
            Task.Run(() => FitIfStale(cancel.Token), cancel.Token);
        }
        else if (waiting.Draft is null && !ReferenceEquals(_endedOn, loop.Profile))
        {
            _view = null;
        }
    }

    private void FitIfStale(CancellationToken cancel)
    {
        lock (_lock)
        {
            if (IsIdle && waiting.IsStale)
            {
                waiting.FitAgain(cancel);
                ShowWaiting();
            }
        }
    }

    private void ShowWaiting() =>
        _view = waiting.Draft is { } draft
            ? new(
                "calibration",
                Phase.Review,
                1,
                new(0, Motions.Rest, false, 0, 0),
                [.. draft.Notes],
                draft.Plan,
                draft.ReviewBeside(loop.Profile)
            )
            {
                Id = Roster.NewId(),
            }
            : null;

    private void Show(Exercise exercise)
    {
        loop.Supervision = exercise.IsOver ? Supervision.Still : exercise.Supervision;
        if (loop.Sensor.Simulation is { } wearer)
        {
            (string label, double effort) = exercise.IsOver
                ? new(Motions.Rest)
                : SimulatedResponse.To(exercise, loop.Tuning);
            wearer.Ask(label, effort);
        }

        _view = ExerciseView.Running(exercise) with { Id = _id };
    }

    private void Conclude(Exercise exercise)
    {
        _exercise = null;
        if (exercise.Problem is { } problem)
        {
            Abort(problem);
        }
        else
        {
            exercise.HandIn(this);
        }
    }

    private void Fit(Func<Tuning, CancellationToken, Draft> fit)
    {
        (_view, _fit) = (_view! with { Phase = Phase.Fitting, Progress = 1 }, new FitThread(_lock));
        _fit.Start(
            cancel => fit(loop.Tuning, cancel),
            fitting =>
            {
                _fit = null;
                Attempt(() => Fitted!(fitting.GetAwaiter().GetResult(), _by));
            }
        );
    }

    /// <summary>Whatever goes wrong, the wearer must get their limb back.</summary>
    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            Abort(error.Message);
        }
    }

    /// <summary>A calibration that was waiting before some motions were to be recorded again goes on waiting.</summary>
    private void End(Phase phase, params string[] messages)
    {
        lock (_lock)
        {
            // What it was waiting for no longer matters.
            string[] earlier = _view!.Phase == Phase.Running ? [] : _view.Messages;
            ExerciseView view = _view with { Id = Roster.NewId(), Phase = phase, Messages = [.. messages, .. earlier] };
            _view =
                phase == Phase.Aborted && waiting.Draft is { } draft
                    ? view with
                    {
                        Phase = Phase.Review,
                        Review = draft.ReviewBeside(loop.Profile),
                        Messages =
                        [
                            .. messages.Select(why => $"the recordings are as they were, since {why}"),
                            .. draft.Notes,
                        ],
                    }
                    : view;
            _endedOn = loop.Profile;
            Release();
        }
    }

    private void Release()
    {
        if (_stopsUnlessDone)
        {
            loop.Stop();
        }

        (_exercise, _fit, _stopsUnlessDone, loop.Supervision) = (null, null, false, null);
        loop.Sensor.Simulation?.ResumeRoutine();
    }
}
