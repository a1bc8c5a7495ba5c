using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>
/// Cues each motion of a plan in turn, on a screen or by moving the limb, and records what the wearer does. It waits
/// while an electrode's contact is bad, and then cues again whatever that spoilt.
/// </summary>
public sealed class CuedRoutine : Exercise
{
    /// <summary>The pause in which the wearer moves the arm to another position, and relaxes it there.</summary>
    private const double MoveS = 6;

    /// <summary>The start of a pause, in which a muscle may still be letting go.</summary>
    private const double ReleaseS = 0.5;

    /// <summary>The limb is held meanwhile, so a forgotten pause must end.</summary>
    private const double LongestPauseS = 600;

    private readonly List<Step> _steps;
    private readonly ContactCheck _contact;
    private readonly LimbGuide? _guide;
    private readonly List<Trial> _trials;
    private readonly Dictionary<Trial, PlannedTrial> _cues = new(ReferenceEqualityComparer.Instance);
    private readonly List<float[]> _frames = [];
    private readonly double _pauseS;
    private readonly double _recordS;

    /// <summary>The latest trial, until the pause after it has shown that the contact lasted.</summary>
    private Trial? _unproven;
    private int _step;
    private int _framesInStep;
    private double? _pausedAtS;

    /// <param name="kept">Trials of the same plan that need not be recorded again.</param>
    public CuedRoutine(Profile profile, CalibrationPlan plan, IEnumerable<Trial>? kept = null)
        : base(profile)
    {
        (Plan, _trials) = (plan, [.. kept ?? []]);
        (_pauseS, _recordS) = (plan.Routine.PauseS(plan.HoldS), plan.RecordS);
        _contact = new ContactCheck(
            profile.Layout,
            _trials,
            plan.Signal ?? (plan.Basis == CalibrationBasis.NewWearer && !profile.IsBlank ? null : profile.KnownSignal)
        );
        _guide = plan.Routine.LeadsLimb ? new LimbGuide(plan) : null;
        PlannedTrial[] all = [.. PlannedTrial.AllOf(plan)];
        foreach (IGrouping<string, Trial> trials in _trials.GroupBy(trial => trial.Label))
        {
            PlannedTrial[] own = [.. all.Where(cue => cue.Label == trials.Key)];
            foreach ((int at, Trial trial) in trials.Index())
            {
                _cues[trial] = own.ElementAtOrDefault(at) ?? new PlannedTrial(all.Length, trial.Label);
            }
        }

        PlannedTrial[] cues = [.. all.Where(cue => _trials.All(trial => trial.Label != cue.Label))];
        _steps =
        [
            .. cues.Where(cue => cue.Label != Motions.Idle).SelectMany(StepsOf),
            .. LeadsLimb ? [new Step(new PlannedTrial(all.Length, Motions.Rest), Records: false)] : (Step[])[],
            .. cues.Where(cue => cue.Label == Motions.Idle).SelectMany(StepsOf),
        ];
        Prompt = PromptNow();
    }

    public CalibrationPlan Plan { get; private set; }

    /// <summary>In the order of the plan's labels and then of their cues, whenever they were recorded. An electrode that was given up is silent.</summary>
    public TrialList Trials =>
        BadElectrodeFinder.Silenced(
            new(
                "the calibration",
                Profile.Layout,
                [
                    .. _trials
                        .OrderBy(trial => Plan.Labels.ToList().IndexOf(trial.Label))
                        .ThenBy(trial => _cues[trial].Place),
                ]
            )
            {
                Unit = Profile.Unit,
                Dofs = [.. Joints.Select(joint => Limb.Names[joint])],
            },
            _contact.LeftOut
        );

    internal override ExerciseDisplay Display =>
        new("calibration")
        {
            Plan = Plan,
            Request = IsOver ? null : _contact.Request,
            IsPaused = _pausedAtS is not null,
        };

    internal override bool LeadsLimb => _guide is not null;

    private double SinceS => _framesInStep / Profile.Layout.RateHz;

    /// <summary>Those that a regressor is to learn.</summary>
    private int[] Joints =>
        Plan.Routine.RecordsTargets(Profile)
            ?
            [
                .. Enumerable
                    .Range(0, Limb.Names.Length)
                    .Where(joint => Plan.Labels.Any(label => Limb.EffectOf(label).LimbDirections[joint] != 0)),
            ]
            : [];

    internal override void HandIn(IExerciseResults results) =>
        results.Fit((tuning, cancel) => Draft.Fit(Plan, Trials, Profile, tuning, cancel).Without(_contact.LeftOut));

    /// <summary>A cue that was under way comes again from its start. A limb that leads cannot wait.</summary>
    internal override bool Pause(bool isPaused)
    {
        if (LeadsLimb)
        {
            return false;
        }

        _pausedAtS = isPaused ? _pausedAtS ?? TimeS : null;
        if (isPaused)
        {
            GoTo(_steps[_step].Records ? _step - 1 : _step);
            Prompt = PromptNow();
        }

        return true;
    }

    protected override void Advance(in Snapshot snapshot)
    {
        if (_pausedAtS is { } pausedAtS)
        {
            if (TimeS - pausedAtS > LongestPauseS)
            {
                Abort($"the cues were paused for over {LongestPauseS / 60} minutes; start again");
            }

            return;
        }

        for (int frame = 0; frame < snapshot.Samples.Count && !IsOver; frame++)
        {
            Take(snapshot.Samples[frame]);
        }

        if (IsOver)
        {
            return;
        }

        Prompt = PromptNow();
        Progress =
            (Enumerable.Range(0, _step).Sum(SecondsOf) + SinceS) / Enumerable.Range(0, _steps.Count).Sum(SecondsOf);
        if (_guide is null)
        {
            return;
        }

        if (!snapshot.Command.IsDriving && _step > 0)
        {
            Abort(
                snapshot.Command.State == ControlState.Holding
                    ? $"the limb was held: {snapshot.Command.Hazard.Explain()}"
                    : "the limb was stopped"
            );
        }

        Supervision = _guide.Show(StepPrompt(), snapshot.Tuning);
    }

    private static Step[] StepsOf(PlannedTrial cue) => [new(cue, Records: false), new(cue, Records: true)];

    private Prompt PromptNow() =>
        _contact.IsWaiting
            ? StepPrompt() with
            {
                Seconds = ContactCheck.PatienceS,
                SecondsLeft = _contact.SecondsLeft,
            }
            : StepPrompt();

    private Prompt StepPrompt()
    {
        ((PlannedTrial cue, bool records), double seconds) = (_steps[_step], SecondsOf(_step));
        return new(
            _step,
            cue.Label,
            records,
            seconds,
            seconds - SinceS,
            records ? Effort(cue.Label, SinceS) : null,
            cue.Label != Motions.Idle && Plan.Routine.IsMadeOnce(cue.Label)
        )
        {
            Position = cue.Position,
            ChangesPosition = ChangesPosition(_step),
            Strength = cue.Strength,
        };
    }

    private double? Effort(string label, double sinceS) =>
        label == Motions.Idle ? null : Plan.Routine.Effort(label, sinceS, Plan.HoldS);

    /// <summary>It goes by the step before, since a spoilt cue may come again after the arm has moved on.</summary>
    private bool ChangesPosition(int step) =>
        _steps[step].Cue.Position is { } position && (step == 0 || _steps[step - 1].Cue.Position != position);

    private double SecondsOf(int step) =>
        _steps[step] switch
        {
            { Records: true, Label: Motions.Idle } => CalibrationPlan.IdleS,
            { Records: true } => _recordS,
            _ when ChangesPosition(step) => MoveS,
            _ when step == 0 && LeadsLimb => LimbGuide.ReturnS,
            _ => _pauseS,
        };

    private void Take(ReadOnlySpan<float> frame)
    {
        (Step step, bool wasWaiting) = (_steps[_step], _contact.IsWaiting);
        (int leftOut, bool isReleasing) = (
            _contact.LeftOut.Count,
            _framesInStep <= Profile.Layout.FramesIn(1000 * ReleaseS)
        );
        _contact.Push(
            frame,
            step.Records ? BadElectrodeFinder.ActivityIn(step.Label)
                : ChangesPosition(_step) && !wasWaiting ? Activity.Idling
                : isReleasing && !wasWaiting ? Activity.Contracting
                : Activity.Resting
        );
        if (!wasWaiting && (_contact.IsWaiting || _contact.LeftOut.Count > leftOut))
        {
            // A fault takes a second or two to show, so it may have begun in the trial before.
            _steps.InsertRange(_step + 1, step.Records ? StepsOf(step.Cue) : [step]);
            GoTo(_step + 1);
            CueAgain(_unproven is null ? [] : [_unproven]);
        }
        else if (!wasWaiting)
        {
            Record(step, frame);
        }

        if (_contact.Problem is { } problem)
        {
            Abort(problem);
        }

        IsOver |= _step == _steps.Count;
    }

    private void Record(Step step, ReadOnlySpan<float> frame)
    {
        _frames.Add(frame.ToArray());
        if (++_framesInStep < Profile.Layout.FramesIn(1000 * SecondsOf(_step)))
        {
            return;
        }

        if (!step.Records && _unproven is { } before && !ChangesPosition(_step))
        {
            // The pause shows how the wearer lets go of that motion.
            Trial whole = before with { Release = [.. _frames.SelectMany(each => each[..Profile.Layout.Channels])] };
            (_trials[_trials.IndexOf(before)], _cues[whole]) = (whole, _cues[before]);
        }

        _unproven = step.Records ? Recorded(step.Label) : null;
        if (_unproven is not null)
        {
            _trials.Add(_unproven);
            _cues[_unproven] = step.Cue;
        }

        GoTo(_step + 1);
        if (
            step.Records
            && Plan.Labels.All(label => label == Motions.Idle || _trials.Any(trial => trial.Label == label))
        )
        {
            Trial[] spoilt = _contact.Survey(_trials);
            CueAgain(spoilt);
            if (spoilt.Length == 0 && Plan.IsCheckIn)
            {
                CueFurther();
            }
        }
    }

    private void CueFurther()
    {
        double wholeS = Enumerable.Range(0, _steps.Count).Sum(SecondsOf) + _pauseS + _recordS;
        if (wholeS <= CheckInRoutine.LongestS && CheckInRoutine.FurtherMotion(Plan, Trials, Profile) is { } motion)
        {
            _steps.InsertRange(_step, StepsOf(new(Plan.Labels.Count, motion)));
            Plan = Plan with { Labels = [.. Plan.Labels, motion], Spare = [.. Plan.Spare.Except([motion])] };
        }
    }

    private void GoTo(int step)
    {
        _frames.Clear();
        _contact.Restart();
        (_step, _framesInStep) = (step, 0);
    }

    /// <summary>Drops trials, and makes their cues the next ones.</summary>
    private void CueAgain(Trial[] spoilt)
    {
        _trials.RemoveAll(spoilt.Contains);
        _steps.InsertRange(_step, spoilt.SelectMany(trial => StepsOf(_cues[trial])));
        _unproven = spoilt.Contains(_unproven) ? null : _unproven;
    }

    private Trial Recorded(string label)
    {
        int channels = Profile.Layout.Channels;
        LimbValues ways = Limb.EffectOf(label).LimbDirections;
        int[] joints = Joints;
        IEnumerable<double> efforts = Effort(label, 0) is null
            ? [1]
            : _frames.Select((_, at) => Effort(label, at / Profile.Layout.RateHz)!.Value);

        // One accelerometer comes repeated for every electrode.
        bool accelerates = _frames.All(frame => frame.Length > channels && float.IsFinite(frame[channels]));
        bool isOne = accelerates && _frames.All(frame => frame.AsSpan(channels, 3).SequenceEqual(frame.AsSpan(^3)));
        return new Trial(label, [.. _frames.SelectMany(frame => frame[..channels])])
        {
            Targets = [.. efforts.SelectMany(effort => joints.Select(joint => (float)(effort * ways[joint]) + 0f))],
            Acceleration = accelerates ? [.. _frames.SelectMany(frame => isOne ? frame[^3..] : frame[channels..])] : [],
        };
    }

    private sealed record Step(PlannedTrial Cue, bool Records)
    {
        public string Label => Cue.Label;
    }
}
