using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>A scheme's part in the clinic, for one profile: how it is calibrated, and how it is judged.</summary>
internal abstract class SchemeClinic(Profile profile)
{
    /// <summary>This much of a trial is left to a wearer who is reading a cue.</summary>
    private const double ReactionS = 0.8;

    /// <summary>Where trials have targets, a smaller one than this is neither rest nor clearly the motion.</summary>
    private const float ClearTarget = 0.5f;

    /// <summary>The one that calibrates it unless the user chooses another.</summary>
    public abstract CalibrationRoutine Routine { get; }

    /// <summary>The motions that the profile was calibrated on, besides rest.</summary>
    public virtual IEnumerable<string> CalibratedMotions => [];

    /// <summary>Those that the limb shows in a guided calibration, as far as it can.</summary>
    public virtual IEnumerable<string> GuidedMotions => CalibratedMotions;

    /// <summary>A check-in or a calibration can add to the profile, and single motions can be redone or dropped.</summary>
    public virtual bool CanBeBuiltOn => false;

    /// <summary>How long its smoothing delays a change, where a setting says so and nothing need be measured.</summary>
    public virtual double? StatedPoolingMs => null;

    /// <summary>How the figure that its fit found on held-out trials falls short of the floor; null if it does not, or there is none.</summary>
    public virtual string? HeldOutShortfall =>
        Scheme.Of(profile).HeldOutScore is { } score ? Floor.ShortfallOfScore(score) : null;

    protected Profile Profile => profile;

    /// <summary>A blank profile is calibrated as classes are, unless its sensor has too few electrodes for a pattern.</summary>
    public static SchemeClinic Of(Profile profile) =>
        SchemeModel.Having(profile.Decoder) switch
        {
            RegressionSchemeModel => new RegressionClinic(profile),
            WholeMotionSchemeModel => new WholeMotionClinic(profile),
            TwoSiteSchemeModel => new TwoSiteClinic(profile),
            null when profile.Layout.Channels <= TwoSiteSchemeModel.MostSites => new TwoSiteClinic(profile),
            _ => new ClassClinic(profile),
        };

    /// <summary>How many of the trials it could be judged on.</summary>
    public abstract int CountSuitable(TrialList list);

    /// <exception cref="InputException">It cannot be judged on all of them.</exception>
    public virtual void Require(TrialList list) => list.Layout.RequireMatch(profile.Layout, list.Source);

    /// <summary>The trials that count in an evaluation or a review.</summary>
    public virtual IEnumerable<Trial> Counted(TrialList list) => list.Trials;

    /// <summary>The trial has a truth that <see cref="Measure"/> can use. One that has none still shows wear.</summary>
    public virtual bool CanScore(Trial trial, TrialList list) =>
        trial.Label != Motions.Idle || Scheme.Of(profile).Repertoire?.Contains(Motions.Idle) == true;

    public abstract Evaluation Measure(Evaluation blank, IReadOnlyList<ReplayedTrial> trials, TrialList list);

    /// <summary>The tuning for measuring wear, in which every motion that the profile names moves some joint.</summary>
    public virtual Tuning WithStandIns(Tuning tuning) => tuning;

    /// <summary>The way that each joint should keep moving while a label is cued; null if it asks for no such movement.</summary>
    public virtual LimbValues? DirectionsOf(string label, Tuning tuning) => null;

    /// <summary>The trial's label says what <see cref="Review"/> should find.</summary>
    public virtual bool CanReview(Trial trial, TrialList list) => CanScore(trial, list);

    /// <summary>Replays a trial of a calibration, and pairs the truth with each decision that counts.</summary>
    public abstract IEnumerable<(string Made, string Decided)> Review(Trial trial, TrialList list, Replay replay);

    /// <summary>Fits what the wearer did while following the limb.</summary>
    public virtual Draft FitGuided(CalibrationPlan plan, TrialList trials, Tuning tuning, CancellationToken cancel) =>
        ClosedFormDraft.Fit(plan, trials, profile, tuning, cancel);

    /// <summary>The wearer can make two motions at once, given as one label.</summary>
    public virtual bool CanCombine(string label) => false;

    /// <summary>The motion with which the wearer moves a joint one way.</summary>
    public virtual string LabelFor(int joint, int way) => Limb.MotionOf(joint, way);

    /// <summary>The only joint that the wearer can move just now; null if they can move any.</summary>
    public virtual int? JointInHand(in Decision decision) => null;

    /// <summary>What the wearer must do before they can move a joint; null if nothing.</summary>
    public virtual string? Preparation(int joint, in Decision decision) => null;

    /// <summary>How hard the simulated wearer must try for an intent from 0 to 1. By default, intent rises with the square of effort.</summary>
    public virtual double EffortFor(double intent) => Math.Sqrt(intent);

    /// <summary>They have learnt that a gentler contraction than this moves nothing.</summary>
    public virtual double LeastEffortFor(string label) => 0;

    /// <summary>Each decision for which it is clear what the wearer was making, once they have had time to react.</summary>
    protected static IEnumerable<(string Made, Decision Decision)> Judged(Trial trial, TrialList list, Replay replay) =>
        from step in list.FramesOf(trial).Select(frame => replay.Push(frame)).Index()
        where step.Item is not null && step.Index > ReactionS * list.Layout.RateHz
        let effort = trial.TargetAt(step.Index, list.Dofs.Count).ToArray().DefaultIfEmpty(1).Max(Math.Abs)
        where effort is 0 or >= ClearTarget
        select (effort == 0 ? Motions.Rest : trial.Label, step.Item!.Value);

    /// <summary>The way that a motion moves each joint under a tuning, which may reverse some.</summary>
    protected static LimbValues TunedDirections(string motion, Tuning tuning)
    {
        LimbValues directions = Limb.EffectOf(motion).LimbDirections;
        for (int joint = 0; joint < Limb.Names.Length; joint++)
        {
            directions[joint] *= (float)tuning.AllJoints[joint].Direction;
        }

        return directions;
    }

    /// <summary>Idle needs no teaching: any profile must keep the limb still in it.</summary>
    /// <exception cref="InputException">A trial has another label.</exception>
    protected static void RequireKnown(TrialList list, IEnumerable<string> labels)
    {
        if (list.Trials.Select(trial => trial.Label).Except([.. labels, Motions.Idle]).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{list.Source}: the profile does not know {InputException.Quote(unknown)}",
                "list only its motions"
            );
        }
    }
}
