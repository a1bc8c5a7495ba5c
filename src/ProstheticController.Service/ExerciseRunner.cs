using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service.State;

namespace ProstheticController.Service;

/// <summary>Takes one calibration or test at a time from its start to its result, and gives the limb back however it ends.</summary>
internal sealed class ExerciseRunner(ControlLoop loop, WearerSetup setup, WearerRecords records) : IExerciseResults
{
    private readonly Lock _lock = new();
    private volatile ExerciseView? _view;
    private volatile Exercise? _exercise;
    private volatile bool _isHandLocked;
    private Action? _cancelFit;
    private Draft? _draft;
    private string _by = "";
    private int _stopsAtStart;

    /// <summary>A limb that was armed only for a check-in goes back to being stopped if that fails, which its LED shows.</summary>
    private bool _stopsUnlessDone;

    public ExerciseView? View => _view;

    /// <exception cref="Refusal">There are none.</exception>
    public TrialList Recordings =>
        _draft?.Trials ?? throw Refusal.NotFound("no calibration is waiting; record one first");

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
            if (_draft is not null && (plan is null || (plan.IsCheckIn && !arms)))
            {
                throw Refusal.Conflict("a calibration is waiting; accept or discard it first");
            }

            (_by, _exercise, _stopsAtStart) = (by, exercise, loop.Stops);
            _stopsUnlessDone = arms && plan is { IsCheckIn: true };
            _draft = ReferenceEquals(plan, _draft?.Plan) ? _draft : null;
            Show(exercise);
            if (arms)
            {
                loop.Arm();
            }
        }
    }

    /// <summary>Starts something for the button. With nobody to tell, a failure waits in the status.</summary>
    public void ShowFailure(Action start)
    {
        try
        {
            start();
        }
        catch (Exception error) when (error is InputException or Refusal)
        {
            _view =
                _exercise is null && _cancelFit is null
                    ? new("calibration", Phase.Aborted, 0, new(0, Motions.Rest, false, 0, 0), [error.Message])
                    : _view;
        }
    }

    /// <summary>Records some of the waiting calibration's motions again, and keeps the others.</summary>
    public void Repeat(IReadOnlyList<string> labels, string by) =>
        Start(
            (profile, _) =>
            {
                Draft draft = Waiting();
                return labels.Count > 0 && labels.All(draft.Plan.Labels.Contains)
                    ? new CuedRoutine(
                        profile,
                        draft.Plan,
                        draft.Trials.Trials.Where(trial => !labels.Contains(trial.Label))
                    )
                    : throw new InputException(
                        $"name some of the motions that were recorded: {string.Join(", ", draft.Plan.Labels)}"
                    );
            },
            by
        );

    /// <summary>Keeps the waiting calibration's profile, with its recordings, and starts to use it.</summary>
    /// <param name="isUnreviewed">Nobody has looked at it. If it is below the floor, it goes on waiting.</param>
    /// <exception cref="Refusal">There is none, or it may not be taken.</exception>
    public void Accept(string? name, string by, bool isUnreviewed = false)
    {
        lock (_lock)
        {
            RequireIdle();
            Draft draft = Waiting();
            Profile profile = draft.Profile
                ?? throw Refusal.Conflict($"there is no profile to accept: {draft.Notes[0]}");
            if (isUnreviewed && Floor.ShortfallOf(draft.Review!) is { } shortfall)
            {
                throw Refusal.Conflict($"the new profile is unfit to use: {shortfall}");
            }

            ShelvedProfile kept = setup.Adopt(
                profile,
                name ?? $"Calibration of {DateTimeOffset.Now:yyyy-MM-dd HH:mm}",
                by,
                draft.Trials,
                draft.Review?.Score
            );
            records.Usage.Count(day => day.Calibrations++);

            _draft = null;
            End(Phase.Done, $"{kept.Name} is now in use");
        }
    }

    /// <summary>Fits the waiting calibration again without some of its motions.</summary>
    public void Drop(string[] labels)
    {
        lock (_lock)
        {
            RequireIdle();
            Func<Tuning, CancellationToken, Draft> fit = Waiting().Dropping(labels, loop.Profile);
            _stopsAtStart = loop.Stops;
            ((IExerciseResults)this).Fit(fit);
        }
    }

    /// <exception cref="Refusal">What is under way cannot wait.</exception>
    public void Pause(bool isPaused)
    {
        lock (_lock)
        {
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
            if (_draft is not null && _view is { Phase: Phase.Running or Phase.Fitting })
            {
                _cancelFit?.Invoke();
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
            _cancelFit?.Invoke();
            (_view, _draft) = (null, null);
            Release();
        }
    }

    /// <summary>Changes the profile, with no exercise under way and none beginning meanwhile.</summary>
    /// <exception cref="Refusal">The wearer is in the middle of something.</exception>
    public void WhileIdle(Action change)
    {
        lock (_lock)
        {
            RequireIdle();
            change();
        }
    }

    public void Observe(in Snapshot snapshot)
    {
        _isHandLocked = snapshot.Decision?.HandLocked ?? _isHandLocked;
        if (_view is not { Phase: Phase.Running or Phase.Fitting })
        {
            return;
        }

        lock (_lock)
        {
            // Stopping is how a wearer without a screen gets out of anything.
            if (loop.Stops != _stopsAtStart && _view is { Phase: Phase.Running or Phase.Fitting })
            {
                _cancelFit?.Invoke();
                End(Phase.Aborted, _draft is null ? ["the limb was stopped"] : []);
            }
            else if (_exercise is { } exercise)
            {
                exercise.Observe(snapshot);
                Show(exercise);
                if (exercise.IsOver)
                {
                    Attempt(() => Conclude(exercise));
                }
            }
        }
    }

    /// <summary>On a thread of its own, so that the port and the sensor's link stay quick.</summary>
    void IExerciseResults.Fit(Func<Tuning, CancellationToken, Draft> fit)
    {
        var cancel = new CancellationTokenSource();
        (_view, _cancelFit) = (_view! with { Phase = Phase.Fitting, Progress = 1 }, cancel.Cancel);
        new Thread(Run) { Name = "fit", IsBackground = true }.Start();

        void Run()
        {
            Task<Draft> fitting = new(() => fit(loop.Tuning, cancel.Token));
            fitting.RunSynchronously();
            lock (_lock)
            {
                if (!cancel.IsCancellationRequested)
                {
                    _cancelFit = null;
                    Attempt(() => Offer(fitting.GetAwaiter().GetResult()));
                }

                cancel.Dispose();
            }
        }
    }

    void IExerciseResults.Suggest(
        Dictionary<string, double> thresholds,
        Dictionary<string, Dictionary<string, double>> wayThresholds
    )
    {
        _view = _view! with { Thresholds = thresholds, WayThresholds = wayThresholds };
        End(Phase.Done);
    }

    void IExerciseResults.Keep(FittsResult? fitts, MotionTestResult? motion, PostureResult? tac)
    {
        (int number, string profile) = (records.Assessments.NextNumber, setup.Shelf.InUse?.Name ?? "none");
        bool isSimulated = loop.Sensor.Simulation is not null;
        records.Assessments.Add(
            new(number, DateTimeOffset.UtcNow, _by, profile, setup.Book.Revision, isSimulated, fitts, motion)
            {
                Tac = tac,
                Wearer = records.Card.Details.Name,
            }
        );
        _view = _view! with { Assessment = number };
        End(Phase.Done);
    }

    void IExerciseResults.Count(PostureResult practice)
    {
        int reached = practice.Completed.Count();
        records.Usage.Count(day =>
        {
            day.PracticeTargets += practice.Trials.Count;
            day.PracticeReached += reached;
            day.PracticeS += Math.Round(practice.Completed.Sum(trial => trial.CompletionS!.Value), 1);
        });
        End(
            Phase.Done,
            $"you reached {reached} of {practice.Trials.Count}{(reached > 0 ? $", in {practice.CompletionS:0.0} s each" : "")}"
        );
    }

    private void RequireIdle()
    {
        if (_exercise is not null || _cancelFit is not null)
        {
            throw Refusal.Conflict("a calibration or test is under way; let it finish, or cancel it");
        }
    }

    private Draft Waiting() => _draft ?? throw Refusal.Conflict("no calibration is waiting; record one first");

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

        _view = ExerciseView.Running(exercise);
    }

    private void Conclude(Exercise exercise)
    {
        _exercise = null;
        if (exercise.Problem is { } problem)
        {
            End(Phase.Aborted, problem);
        }
        else
        {
            exercise.HandIn(this);
        }
    }

    /// <summary>A check-in has no review: it is used at once, or not at all.</summary>
    private void ConcludeCheckIn(Draft draft)
    {
        if (draft.Profile is not { } profile || loop.Stops != _stopsAtStart)
        {
            End(Phase.Aborted, draft.Profile is null ? draft.Notes[0] : "the limb was stopped");
            return;
        }

        ShelvedProfile kept = setup.AdoptCheckIn(profile, _by, draft.Trials);
        records.Usage.Count(day => day.CheckIns++);
        _stopsUnlessDone = false;
        End(Phase.Done, [$"{kept.Name} is now in use, with every motion kept", .. draft.Notes]);
    }

    /// <summary>Nobody looks at a guided calibration, so it decides for itself.</summary>
    private void Offer(Draft draft)
    {
        if (draft.Plan.IsCheckIn)
        {
            ConcludeCheckIn(draft);
            return;
        }

        (_draft, _view) = (
            draft,
            _view! with
            {
                Plan = draft.Plan,
                Review = draft.ReviewBeside(loop.Profile),
                Messages = [.. draft.Notes],
            }
        );
        if (!draft.Plan.Routine.LeadsLimb)
        {
            End(Phase.Review);
        }
        else if (ObjectionTo(draft) is { } objection)
        {
            _draft = null;
            End(Phase.Done, $"the old profile stays: {objection}");
        }
        else if (draft.LosesElectrodes)
        {
            End(Phase.Review, "the old profile stays until someone accepts the new one, which lacks an electrode");
        }
        else
        {
            Accept(name: null, _by, isUnreviewed: true);
        }
    }

    /// <summary>A wearer with only the button cannot go back, so the new profile must also lose nothing.</summary>
    private string? ObjectionTo(Draft draft) =>
        draft.Review is not { } review ? "no new one could be made"
        : Floor.ShortfallOf(review) is { } shortfall ? $"the new one is unfit, since {shortfall}"
        : review.IsWorse ? $"the new one scored {review.Score:0} %, against {review.CurrentScore:0} %"
        : draft.LosesMotions ? "the new one lacks a motion"
        : loop.Stops != _stopsAtStart ? "the limb was stopped"
        : null;

    /// <summary>Whatever goes wrong, the wearer must get their limb back.</summary>
    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            End(Phase.Aborted, error.Message);
        }
    }

    /// <summary>A calibration that was waiting before some motions were to be recorded again goes on waiting.</summary>
    private void End(Phase phase, params string[] messages)
    {
        // What it was waiting for no longer matters.
        string[] earlier = _view!.Phase == Phase.Running ? [] : _view.Messages;
        ExerciseView view = _view with { Phase = phase, Messages = [.. messages, .. earlier] };
        _view =
            phase == Phase.Aborted && _draft is { } draft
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
        Release();
    }

    private void Release()
    {
        if (_stopsUnlessDone)
        {
            loop.Stop();
        }

        (_exercise, _cancelFit, _stopsUnlessDone, loop.Supervision) = (null, null, false, null);
        loop.Sensor.Simulation?.ResumeRoutine();
    }
}
