using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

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

    /// <summary>The new profile leaves out an electrode that the one in use has.</summary>
    internal bool LosesElectrodes { get; init; }

    /// <summary>Fits in closed form, and judges the result on each repetition left out in turn.</summary>
    /// <exception cref="InputException">The trials will not do.</exception>
    public static Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel = default
    )
    {
        Draft draft = plan.Routine.Fit(plan, trials, current, tuning, cancel);
        return draft with
        {
            LosesElectrodes = draft.Profile?.UnusedChannels.Except(current.UnusedChannels).Any() ?? false,
        };
    }

    /// <summary>Takes account of the electrodes that were given up during the recording, and are silent in it.</summary>
    internal Draft Without(ChannelSet givenUp)
    {
        // Renewing a part of a profile cannot take an electrode out of the rest of it.
        int[] stillUsed = [.. givenUp.ToArray().Except(Profile?.UnusedChannels ?? givenUp.ToArray())];
        return stillUsed is [int first, ..]
            ? new(
                Plan,
                Trials,
                null,
                null,
                [
                    $"electrode {first + 1} has no good contact, and the profile in use needs it; mend its contact and calibrate again",
                ]
            )
            : this;
    }
}
