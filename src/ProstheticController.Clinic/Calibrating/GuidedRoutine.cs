using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>The limb shows each motion, and the wearer follows. It calibrates whichever scheme the profile has.</summary>
internal sealed class GuidedRoutine : CalibrationRoutine
{
    public override CalibrationKind Kind => CalibrationKind.Guided;

    public override int UsualRepetitions => 2;

    public override bool LeadsLimb => true;

    public override bool CanBuildOn(Profile profile) => SchemeClinic.Of(profile).CanBeBuiltOn;

    public override double PauseS(double holdS) => LimbGuide.ReturnS;

    public override IEnumerable<string> UsualMotions(Profile profile, Tuning tuning) =>
        SchemeClinic.Of(profile).GuidedMotions.Where(label => CanCue(label, tuning)).ToArray() is [_, ..] known
            ? known
            : BasicMotions(tuning.LimbJoints).Where(label => CanCue(label, tuning));

    /// <summary>The limb shows nothing with a joint that it lacks, or that the prosthetist has switched off or given to another DoF.</summary>
    public override bool CanCue(string label, Tuning tuning)
    {
        LimbValues ways = Limb.EffectOf(tuning.MotionOf(label)).LimbDirections;
        return ways != default
            && tuning.SuitsLimb(label)
            && Limb.Names.Index()
                .All(joint =>
                    ways[joint.Index] == 0
                    || (
                        tuning.AllJoints[joint.Index] is { MaxSpeed: > 0 } own
                        && own.GainTowards(ways[joint.Index]) > 0
                        && tuning.DofJoints.GetValueOrDefault(joint.Item, joint.Item) == joint.Item
                    )
                );
    }

    public override bool RecordsTargets(Profile profile) => SchemeClinic.Of(profile).Routine.RecordsTargets(profile);

    public override Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel
    ) => SchemeClinic.Of(current).FitGuided(plan, trials, tuning, cancel);
}
