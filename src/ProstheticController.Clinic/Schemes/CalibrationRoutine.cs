using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>One kind of calibration: what it cues, and what it makes of the recordings. By default, motions are held.</summary>
internal abstract class CalibrationRoutine
{
    private static readonly CalibrationRoutine[] All =
    [
        new HeldRoutine(),
        new RampRoutine(),
        new WholeMotionRoutine(),
        new GuidedRoutine(),
        new SitesRoutine(),
    ];

    private static readonly string[] Basic =
    [
        Motions.HandClose,
        Motions.HandOpen,
        Motions.WristFlexion,
        Motions.WristExtension,
        Motions.Pronation,
        Motions.Supination,
    ];

    public abstract CalibrationKind Kind { get; }

    /// <summary>The labels that it records whichever motions are chosen. It needs at least as many motions.</summary>
    public virtual IReadOnlyList<string> Always => [Motions.Rest];

    public virtual int UsualRepetitions => 3;

    public virtual int MostMotions => 40;

    /// <summary>Unless the user chooses the motions, ordinary activity is recorded after them.</summary>
    public virtual bool EndsWithIdle => true;

    /// <summary>The limb shows each motion, and nobody looks at a screen.</summary>
    public virtual bool LeadsLimb => false;

    /// <summary>It makes a whole profile, and does not just renew a part of the one in use.</summary>
    public virtual bool MakesProfile => true;

    public virtual bool CanVaryPosition => false;

    public virtual bool CanVaryEffort => false;

    public static CalibrationRoutine Of(CalibrationKind kind) => All.First(routine => routine.Kind == kind);

    /// <summary>The motions to cue unless the user chooses others.</summary>
    public abstract IEnumerable<string> UsualMotions(Profile profile, Tuning tuning);

    public virtual bool CanCue(string label, Tuning tuning) => true;

    /// <summary>Its recordings can be added to what the profile knows.</summary>
    public virtual bool CanBuildOn(Profile profile) => false;

    /// <summary>How long the wearer relaxes before each trial.</summary>
    public virtual double PauseS(double holdS) => Math.Min(2, holdS);

    /// <summary>How long each trial lasts.</summary>
    public virtual double RecordS(double holdS) => holdS;

    /// <summary>How hard the wearer is asked to try so far into a trial, from 0 to 1; null if that is left to them.</summary>
    public virtual double? Effort(string label, double sinceS, double holdS) => null;

    /// <summary>The motion is made once, instead of being held.</summary>
    public virtual bool IsMadeOnce(string label) => false;

    /// <summary>Its trials say how far each joint was to move.</summary>
    public virtual bool RecordsTargets(Profile profile) => false;

    /// <inheritdoc cref="Draft.Fit"/>
    public virtual Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel
    ) => ClosedFormDraft.Fit(plan, trials, current, tuning, cancel);

    /// <summary>For a wearer who has no profile to take them from. Deviation is the hardest, so only a limb that has nothing else gets it.</summary>
    protected static IEnumerable<string> BasicMotions(JointSet limb) =>
        Basic.Where(limb.CanMake).Concat(BothWays(limb.Further.Except(Limb.Digits))).ToArray() is [_, ..] motions
            ? motions
            : BothWays([Limb.Deviation]);

    private static string[] BothWays(IEnumerable<int> joints) =>
        [.. joints.SelectMany(joint => (string[])[Limb.MotionOf(joint, -1), Limb.MotionOf(joint, 1)])];
}
