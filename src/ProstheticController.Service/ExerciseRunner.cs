using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service.State;
using ProstheticController.Simulation;

namespace ProstheticController.Service;

/// <summary>Takes one calibration or test at a time from its start to its result, and gives the limb back however it ends.</summary>
internal sealed class ExerciseRunner(Controller controller)
{
    private volatile ExerciseView? _view;
    private volatile Exercise? _exercise;
    private Action? _cancelFit;
    private Draft? _draft;
    private string _by = "";
    private int _stopsAtStart;

    public ExerciseView? View => _view;

    /// <exception cref="Refusal">There are none.</exception>
    public TrialList Recordings =>
        _draft?.Trials ?? throw Refusal.NotFound("no calibration is waiting; record one first");

    private ControlLoop Loop => controller.Loop;

    /// <param name="make">Is given the profile and tuning in use.</param>
    /// <param name="arms">For the button, whose long press has stopped the limb that is to lead.</param>
    /// <exception cref="Refusal">Another is under way, or the limb cannot lead.</exception>
    public void Start(Func<Profile, Tuning, Exercise> make, string by, bool arms = false)
    {
        lock (controller.Changing)
        {
            RequireIdle();
            Exercise exercise = make(Loop.Profile, Loop.Tuning);
            bool isHeldBack = Loop.IsStopped || controller.Seen.Decision.HandLocked;
            if (exercise is CuedRoutine { Plan.Kind: CalibrationKind.Guided } && isHeldBack && !arms)
            {
                throw Refusal.Conflict(
                    "the limb is to show each motion, but it is stopped or its hand is locked; arm or unlock it first"
                );
            }

            if (_draft is not null && exercise is not CuedRoutine)
            {
                throw Refusal.Conflict("a calibration is waiting; accept or discard it first");
            }

            (_by, _exercise, _stopsAtStart) = (by, exercise, Loop.Stops);
            _draft = ReferenceEquals((exercise as CuedRoutine)?.Plan, _draft?.Plan) ? _draft : null;
            Show(exercise);
            if (arms)
            {
                Loop.Arm();
            }
        }
    }

    /// <summary>For the button. With nobody to tell, a failure waits in the status.</summary>
    public void StartGuided()
    {
        try
        {
            Start(
                (profile, tuning) =>
                    new CuedRoutine(profile, CalibrationPlan.For(profile, tuning, CalibrationKind.Guided)),
                "the button",
                arms: true
            );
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
    public void Accept(string? name, string by)
    {
        lock (controller.Changing)
        {
            RequireIdle();
            Draft draft = Waiting();
            Profile profile = draft.Profile
                ?? throw Refusal.Conflict($"there is no profile to accept: {draft.Notes[0]}");
            ShelvedProfile kept = controller.Shelf.Add(
                profile,
                name ?? $"Calibration of {DateTimeOffset.Now:yyyy-MM-dd HH:mm}",
                by,
                draft.Trials
            );
            controller.Use(kept.Id);
            _draft = null;
            End(Phase.Done, $"{kept.Name} is now in use");
        }
    }

    /// <summary>Ends whatever is under way or waiting, and changes nothing.</summary>
    public void Cancel()
    {
        lock (controller.Changing)
        {
            _cancelFit?.Invoke();
            (_view, _draft) = (null, null);
            Release();
        }
    }

    /// <exception cref="Refusal">The wearer is in the middle of something.</exception>
    public void RequireIdle()
    {
        if (_exercise is not null || _cancelFit is not null)
        {
            throw Refusal.Conflict("a calibration or test is under way; let it finish, or cancel it");
        }
    }

    public void Observe(in Snapshot snapshot)
    {
        if (_view is not { Phase: Phase.Running or Phase.Fitting })
        {
            return;
        }

        lock (controller.Changing)
        {
            // Stopping is how a wearer without a screen gets out of anything.
            if (Loop.Stops != _stopsAtStart && _view is { Phase: Phase.Running or Phase.Fitting })
            {
                _cancelFit?.Invoke();
                End(Phase.Aborted, "the limb was stopped");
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

    private Draft Waiting() => _draft ?? throw Refusal.Conflict("no calibration is waiting; record one first");

    private void Show(Exercise exercise)
    {
        Loop.Supervision = exercise.IsOver ? Supervision.Still : exercise.Supervision;
        (Loop.Sensor as SimulatedSensor)?.Ask(
            exercise.IsOver ? new(Motions.Rest) : SimulatedResponse.To(exercise, Loop.Tuning)
        );
        var view = new ExerciseView("rest", Phase.Running, Math.Min(1, exercise.Progress), exercise.Prompt, []);
        _view = exercise switch
        {
            CuedRoutine routine => view with { Kind = "calibration", Plan = routine.Plan },
            FittsTest test => view with
            {
                Kind = "fitts",
                Fitts = new(
                    [.. test.Joints.Select(joint => Limb.Joints[joint])],
                    test.Cursor.X,
                    test.Cursor.Y,
                    test.Target,
                    test.Dwelt
                ),
            },
            CuedMotionTest => view with { Kind = "motion" },
            _ => view,
        };
    }

    private void Conclude(Exercise exercise)
    {
        _exercise = null;
        if (exercise.Problem is { } problem)
        {
            End(Phase.Aborted, problem);
        }
        else if (exercise is CuedRoutine routine)
        {
            _view = _view! with { Phase = Phase.Fitting, Progress = 1 };
            BeginFit(routine);
        }
        else if (exercise is RestSurvey survey)
        {
            _view = _view! with { Thresholds = survey.Thresholds };
            End(Phase.Done);
        }
        else
        {
            int number = controller.Assessments.NextNumber;
            controller.Assessments.Add(
                new(
                    number,
                    DateTimeOffset.UtcNow,
                    _by,
                    controller.Shelf.InUse?.Name ?? "none",
                    controller.Tuning.Book.Revision,
                    Loop.Sensor is SimulatedSensor,
                    (exercise as FittsTest)?.Result,
                    (exercise as CuedMotionTest)?.Result
                )
            );
            _view = _view! with { Assessment = number };
            End(Phase.Done);
        }
    }

    /// <summary>On a thread of its own, so that the port and the sensor's link stay quick.</summary>
    private void BeginFit(CuedRoutine routine)
    {
        var cancel = new CancellationTokenSource();
        _cancelFit = cancel.Cancel;
        new Thread(Fit) { Name = "fit", IsBackground = true }.Start();

        void Fit()
        {
            Task<Draft> fitting = new(() =>
                Draft.Fit(routine.Plan, routine.Trials, routine.Profile, Loop.Tuning, cancel.Token)
            );
            fitting.RunSynchronously();
            lock (controller.Changing)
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

    /// <summary>Nobody looks at a guided calibration, so it decides for itself.</summary>
    private void Offer(Draft draft)
    {
        (_draft, _view) = (draft, _view! with { Review = draft.Review, Messages = [.. draft.Notes] });
        if (draft.Plan.Kind != CalibrationKind.Guided)
        {
            End(Phase.Review);
        }
        else if (draft.Review!.IsSafeUnseen && !draft.LosesMotions && Loop.Stops == _stopsAtStart)
        {
            Accept(name: null, _by);
        }
        else
        {
            _draft = null;
            End(
                Phase.Done,
                $"the old profile stays: the new one scored {draft.Review.Score:0} %{(draft.Review.CurrentScore is { } current ? $", against {current:0} %" : "")}"
            );
        }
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
            End(Phase.Aborted, error.Message);
        }
    }

    /// <summary>A calibration that was waiting before some motions were to be recorded again goes on waiting.</summary>
    private void End(Phase phase, params string[] messages)
    {
        ExerciseView view = _view! with { Phase = phase, Messages = [.. messages, .. _view.Messages] };
        _view =
            phase == Phase.Aborted && _draft is { } draft
                ? view with
                {
                    Phase = Phase.Review,
                    Review = draft.Review,
                }
                : view;
        Release();
    }

    private void Release()
    {
        (_exercise, _cancelFit, Loop.Supervision) = (null, null, null);
        (Loop.Sensor as SimulatedSensor)?.Ask(null);
    }
}
