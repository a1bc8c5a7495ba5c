using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>Ameri's: the effort follows a bar that is down, rising, up and falling, each for as long.</summary>
internal sealed class RampRoutine : CalibrationRoutine
{
    public override CalibrationKind Kind => CalibrationKind.Ramps;

    public override int UsualRepetitions => 2;

    public override bool CanVaryPosition => true;

    public override IEnumerable<string> UsualMotions(Profile profile, Tuning tuning) =>
        SchemeClinic.Of(profile) is RegressionClinic own
        && own.CalibratedMotions.Where(label => SuitsLimb(label, tuning)).ToArray() is [_, ..] known
            ? known
            : BasicMotions(tuning.LimbJoints);

    public override bool CanCue(string label, Tuning tuning) => Limb.EffectOf(label).LimbDirections != default;

    public override double RecordS(double holdS) => 4 * holdS;

    public override double? Effort(string label, double sinceS, double holdS) =>
        label == Motions.Rest ? 0 : Math.Clamp(Math.Min((sinceS / holdS) - 1, 4 - (sinceS / holdS)), 0, 1);

    public override bool RecordsTargets(Profile profile) => true;

    /// <summary>The tuning may have given the DoF of an absent joint to one that is there.</summary>
    private static bool SuitsLimb(string label, Tuning tuning) =>
        tuning
            .LimbJoints.LackedFor(label)
            .All(dof => tuning.LimbJoints.Names.Contains(tuning.DofJoints.GetValueOrDefault(dof)));
}
