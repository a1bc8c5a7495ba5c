using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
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
    private const double RelaxS = 2;

    /// <summary>Enough for a led joint to come back to midway, and the first time to become active too.</summary>
    private const double ReturnS = 3;

    /// <summary>The start of a pause, in which a muscle may still be letting go.</summary>
    private const double ReleaseS = 0.5;

    // With no screen, the limb announces ordinary activity by trembling this far, to and fro in this time.
    private const float TrembleRange = 0.03f;
    private const double TrembleS = 0.5;

    private readonly List<Step> _steps;
    private readonly ContactCheck _contact;
    private readonly List<Trial> _trials;
    private readonly List<float[]> _frames = [];

    /// <summary>The latest trial, until the pause after it has shown that the contact lasted.</summary>
    private Trial? _unproven;
    private int[]? _ledJoints;
    private int _step;
    private int _framesInStep;

    /// <param name="kept">Trials of the same plan that need not be recorded again.</param>
    public CuedRoutine(Profile profile, CalibrationPlan plan, IEnumerable<Trial>? kept = null)
        : base(profile)
    {
        (Plan, _trials) = (plan, [.. kept ?? []]);
        string[] labels = [.. plan.Labels.Except(_trials.Select(trial => trial.Label))];
        _contact = new ContactCheck(profile.Layout, _trials);
        _steps =
        [
            .. Enumerable
                .Range(0, plan.Repetitions)
                .SelectMany(round =>
                    labels.Where(label => label != Motions.Idle && (round == 0 || label != Motions.MaximalEffort))
                )
                .SelectMany(Cue),
            .. IsGuided ? [new Step(Motions.Rest, Records: false, ReturnS)] : (Step[])[],
            .. labels.Contains(Motions.Idle) ? Cue(Motions.Idle) : [],
        ];
        Prompt = new(0, _steps[0].Label, Now: false, PauseS, PauseS);
    }

    public CalibrationPlan Plan { get; }

    /// <summary>In the order of the plan's labels, whenever they were recorded. An electrode that was given up is silent.</summary>
    public TrialList Trials =>
        ElectrodeSurvey.Silenced(
            new(
                "the calibration",
                Profile.Layout,
                [.. _trials.OrderBy(trial => Plan.Labels.ToList().IndexOf(trial.Label))]
            )
            {
                Unit = Profile.Unit,
                Dofs = [.. Joints.Select(joint => Limb.Joints[joint])],
            },
            _contact.LeftOut
        );

    internal override ExerciseDisplay Display =>
        new("calibration") { Plan = Plan, Request = IsOver ? null : _contact.Request };

    internal override bool LeadsLimb => IsGuided;

    private bool IsGuided => Plan.Routine.LeadsLimb;

    private double PauseS => IsGuided ? ReturnS : Math.Min(RelaxS, Plan.HoldS);

    /// <summary>Those that a regressor is to learn.</summary>
    private int[] Joints =>
        Plan.Routine.RecordsTargets(Profile)
            ?
            [
                .. Enumerable
                    .Range(0, Limb.Joints.Length)
                    .Where(joint => Plan.Labels.Any(label => Limb.EffectOf(label).Directions[joint] != 0)),
            ]
            : [];

    internal override void HandIn(IExerciseResults results) =>
        results.Fit((tuning, cancel) => Draft.Fit(Plan, Trials, Profile, tuning, cancel).Without(_contact.LeftOut));

    protected override void Advance(in Snapshot snapshot)
    {
        for (int frame = 0; frame < snapshot.Samples.Count && !IsOver; frame++)
        {
            Take(snapshot.Samples[frame]);
        }

        if (IsOver)
        {
            return;
        }

        Step step = _steps[_step];
        double sinceS = _framesInStep / Profile.Layout.RateHz;

        Prompt = new(
            _step,
            step.Label,
            step.Records,
            _contact.IsWaiting ? ContactCheck.PatienceS : step.Seconds,
            _contact.IsWaiting ? _contact.SecondsLeft : step.Seconds - sinceS,
            step.Records ? Effort(step.Label, sinceS) : null,
            step.Label != Motions.Idle && Plan.Routine.IsMadeOnce(step.Label)
        );
        Progress = (_steps.Take(_step).Sum(done => done.Seconds) + sinceS) / _steps.Sum(each => each.Seconds);
        if (IsGuided)
        {
            Guide(step, sinceS, snapshot);
        }
    }

    private double? Effort(string label, double sinceS) =>
        label == Motions.Idle ? null : Plan.Routine.Effort(label, sinceS, Plan.HoldS);

    /// <summary>A motion is shown from midway towards the end of travel, and the limb comes back while the wearer relaxes.</summary>
    private void Guide(Step step, double sinceS, in Snapshot snapshot)
    {
        if (!snapshot.Command.IsDriving && _step > 0)
        {
            Abort(
                snapshot.Command.State == ControlState.Holding
                    ? $"the limb was held: {snapshot.Command.Hazard.Explain()}"
                    : "the limb was stopped"
            );
        }

        // A joint that no motion needs stays where it is.
        Tuning tuning = snapshot.Tuning;
        _ledJoints ??=
        [
            .. Enumerable
                .Range(0, Limb.Joints.Length)
                .Where(joint => Plan.Labels.Any(label => Limb.EffectOf(tuning.MotionOf(label)).Directions[joint] != 0)),
        ];
        Effect effect = Limb.EffectOf(tuning.MotionOf(step.Label));
        JointValues pose = JointValues.All(float.NaN);
        float tremble = step is { Label: Motions.Idle, Records: false }
            ? (sinceS % TrembleS < TrembleS / 2 ? TrembleRange : -TrembleRange)
            : 0;
        foreach (int joint in _ledJoints)
        {
            pose[joint] =
                tremble
                + Limb.Midway
                    * (1 + (step.Records ? effect.Directions[joint] * (float)tuning.Joints[joint].Direction : 0));
        }

        Supervision = new(pose, effect.Grip, step.Records ? Limb.Midway / (float)step.Seconds : Supervision.Fastest);
    }

    private Step[] Cue(string label) =>
        [
            new(label, Records: false, PauseS),
            new(label, Records: true, label == Motions.Idle ? CalibrationPlan.IdleS : Plan.RecordS),
        ];

    private void Take(ReadOnlySpan<float> frame)
    {
        (Step step, bool wasWaiting) = (_steps[_step], _contact.IsWaiting);
        (int leftOut, bool isReleasing) = (
            _contact.LeftOut.Count,
            _framesInStep <= Profile.Layout.FramesIn(1000 * ReleaseS)
        );
        _contact.Push(
            frame,
            step.Records ? ElectrodeSurvey.ActivityIn(step.Label)
                : isReleasing && !wasWaiting ? Activity.Contracting
                : Activity.Resting
        );
        if (!wasWaiting && (_contact.IsWaiting || _contact.LeftOut.Count > leftOut))
        {
            // A fault takes a second or two to show, so it may have begun in the trial before.
            _steps.InsertRange(_step + 1, step.Records ? Cue(step.Label) : [step]);
            NextStep();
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
        if (step.Records)
        {
            _frames.Add(frame.ToArray());
        }

        if (++_framesInStep < Profile.Layout.FramesIn(1000 * step.Seconds))
        {
            return;
        }

        _unproven = step.Records ? Recorded(step.Label) : null;
        _trials.AddRange(_unproven is null ? [] : [_unproven]);
        NextStep();
        if (
            step.Records
            && Plan.Labels.All(label => label == Motions.Idle || _trials.Any(trial => trial.Label == label))
        )
        {
            CueAgain(_contact.Survey(_trials));
        }
    }

    private void NextStep()
    {
        _frames.Clear();
        _contact.Restart();
        (_step, _framesInStep) = (_step + 1, 0);
    }

    /// <summary>Drops trials, and makes their cues the next ones.</summary>
    private void CueAgain(Trial[] spoilt)
    {
        _trials.RemoveAll(spoilt.Contains);
        _steps.InsertRange(_step, spoilt.SelectMany(trial => Cue(trial.Label)));
        _unproven = spoilt.Contains(_unproven) ? null : _unproven;
    }

    private Trial Recorded(string label)
    {
        int channels = Profile.Layout.Channels;
        JointValues ways = Limb.EffectOf(label).Directions;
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

    private sealed record Step(string Label, bool Records, double Seconds);
}
