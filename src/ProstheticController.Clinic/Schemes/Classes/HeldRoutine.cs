using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>Each motion is cued, and held.</summary>
internal sealed class HeldRoutine : CalibrationRoutine
{
    public override CalibrationKind Kind => CalibrationKind.Motions;

    public override bool CanVaryPosition => true;

    public override bool CanVaryEffort => true;

    public override bool CanBuildOn(Profile profile) => SchemeClinic.Of(profile).CanBeBuiltOn;

    public override IEnumerable<string> UsualMotions(Profile profile, Tuning tuning) =>
        SchemeClinic.Of(profile).CalibratedMotions.Where(tuning.SuitsLimb).ToArray() is [_, ..] known
            ? known
            : BasicMotions(tuning.LimbJoints);
}
