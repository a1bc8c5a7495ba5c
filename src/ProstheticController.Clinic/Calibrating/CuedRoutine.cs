using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>Cues each motion of a plan in turn, on a screen or by moving the limb, and records what the wearer does.</summary>
public sealed class CuedRoutine : Exercise
{
    private const double RelaxS = 2;

    /// <summary>Enough for a led joint to come back to midway, and the first time to become active too.</summary>
    private const double ReturnS = 3;

    private readonly Step[] _steps;
    private readonly List<Trial> _trials;
    private readonly List<float[]> _frames = [];
    private int[]? _ledJoints;
    private int _step;
    private int _framesInStep;

    /// <param name="kept">Trials of the same plan that need not be recorded again.</param>
    public CuedRoutine(Profile profile, CalibrationPlan plan, IEnumerable<Trial>? kept = null)
        : base(profile)
    {
        (Plan, _trials) = (plan, [.. kept ?? []]);
        string[] labels = [.. plan.Labels.Except(_trials.Select(trial => trial.Label))];
        double pauseS = IsGuided ? ReturnS : Math.Min(RelaxS, plan.HoldS);
        _steps =
        [
            .. Enumerable
                .Range(0, plan.Repetitions)
                .SelectMany(round => labels.Where(label => round == 0 || label != Motions.MaximalEffort))
                .SelectMany(label =>
                    (Step[])[new(label, Records: false, pauseS), new(label, Records: true, plan.RecordS)]
                ),
            .. IsGuided ? [new Step(Motions.Rest, Records: false, ReturnS)] : (Step[])[],
        ];
        Prompt = new(0, _steps[0].Label, Now: false, pauseS, pauseS);
    }

    public CalibrationPlan Plan { get; }

    /// <summary>In the order of the plan's labels, whenever they were recorded.</summary>
    public TrialList Trials =>
        new("the calibration", Profile.Layout, [.. _trials.OrderBy(trial => Plan.Labels.ToList().IndexOf(trial.Label))])
        {
            Unit = Profile.Unit,
            Dofs = [.. Joints.Select(joint => Limb.Joints[joint])],
        };

    internal override ExerciseDisplay Display => new("calibration") { Plan = Plan };

    internal override bool LeadsLimb => IsGuided;

    private bool IsGuided => Plan.Routine.LeadsLimb;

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
        results.Fit((tuning, cancel) => Draft.Fit(Plan, Trials, Profile, tuning, cancel));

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
            step.Seconds,
            step.Seconds - sinceS,
            step.Records ? Effort(step.Label, sinceS) : null,
            Plan.Routine.IsMadeOnce(step.Label)
        );
        Progress = (_steps[.._step].Sum(done => done.Seconds) + sinceS) / _steps.Sum(each => each.Seconds);
        if (IsGuided)
        {
            Guide(step, snapshot);
        }
    }

    private double? Effort(string label, double sinceS) => Plan.Routine.Effort(label, sinceS, Plan.HoldS);

    /// <summary>A motion is shown from midway towards the end of travel, and the limb comes back while the wearer relaxes.</summary>
    private void Guide(Step step, in Snapshot snapshot)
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
        foreach (int joint in _ledJoints)
        {
            pose[joint] =
                Limb.Midway
                * (1 + (step.Records ? effect.Directions[joint] * (float)tuning.Joints[joint].Direction : 0));
        }

        Supervision = new(pose, effect.Grip, step.Records ? Limb.Midway / (float)step.Seconds : Supervision.Fastest);
    }

    private void Take(ReadOnlySpan<float> frame)
    {
        Step step = _steps[_step];
        if (step.Records)
        {
            _frames.Add(frame.ToArray());
        }

        if (++_framesInStep == Profile.Layout.FramesIn(1000 * step.Seconds))
        {
            _trials.AddRange(step.Records ? [Recorded(step.Label)] : []);
            _frames.Clear();
            (_step, _framesInStep) = (_step + 1, 0);
            IsOver = _step == _steps.Length;
        }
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
