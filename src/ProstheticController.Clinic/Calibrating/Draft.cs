using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>A calibration that has been recorded and fitted, and has changed nothing yet.</summary>
/// <param name="Profile">Null where only the recordings are of use.</param>
public sealed record Draft(
    CalibrationPlan Plan,
    TrialList Trials,
    Profile? Profile,
    CalibrationReview? Review,
    IReadOnlyList<string> Notes
)
{
    /// <summary>The profile in use can move a joint some way that the new one cannot.</summary>
    public bool LosesMotions { get; internal init; }

    /// <summary>Fits in closed form, and judges the result on each repetition left out in turn.</summary>
    /// <exception cref="InputException">The trials will not do.</exception>
    public static Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel = default
    ) => plan.Routine.Fit(plan, trials, current, tuning, cancel);
}
