using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>Says what a fit on the board takes from the profile in use.</summary>
internal static class Inheritance
{
    public static FitOptions OptionsFor(CalibrationPlan plan, TrialList trials, Profile current)
    {
        // The profile may have been switched while the calibration waited to have some motions recorded again.
        bool canBuildOn = plan.Routine.CanBuildOn(current);
        if (canBuildOn && plan.Basis == CalibrationBasis.BuildOn)
        {
            return new()
            {
                From = current,
                TrainsNothing = true,
                Redone = [.. plan.Redone.Intersect(current.Labels)],
            };
        }

        // A network that knows none of the new motions is of no use to them.
        string[] shared = [.. current.Labels.Intersect(plan.Labels)];
        if (canBuildOn && plan.Basis == CalibrationBasis.Afresh && current.Network is not null && shared.Length > 1)
        {
            return new()
            {
                From = current with { Idle = null },
                TrainsNothing = true,
                Redone = shared,
                Dropped = [.. current.Labels.Except(shared)],
            };
        }

        DecoderKind kind = (
            trials.Dofs.Count > 0 ? new RegressionSchemeModel() : (WindowSchemeModel)new ClassSchemeModel()
        ).ClosedForm;
        return current.Decoder == kind.Name && plan.Basis != CalibrationBasis.NewWearer
            ? new()
            {
                Decoder = kind,
                WindowMs = current.FrontEnd.WindowMs,
                StepMs = current.FrontEnd.StepMs,
            }
            : new() { Decoder = kind };
    }
}
