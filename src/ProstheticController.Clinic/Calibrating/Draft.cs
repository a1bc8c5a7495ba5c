using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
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

    /// <summary>The electrodes that were given up during the recording.</summary>
    internal ChannelSet GivenUp { get; init; }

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
            Review = draft is { Review: { } review, Profile: not null } ? Coach.Advise(review, draft) : draft.Review,
            LosesElectrodes = draft.Profile?.UnusedChannels.Except(current.UnusedChannels).Any() ?? false,
        };
    }

    /// <summary>The review as people are shown it.</summary>
    internal CalibrationReview? ReviewBeside(Profile current) =>
        Review?.Lacking([.. Scheme.MotionsOf(current).Except(Scheme.MotionsOf(Profile ?? current))]);

    /// <summary>Fits the recordings again without some motions, which the new profile then lacks.</summary>
    /// <exception cref="InputException">It cannot do without them.</exception>
    internal Func<Tuning, CancellationToken, Draft> Dropping(string[] motions, Profile current)
    {
        string[] recorded = [.. Plan.Labels.Except([.. Plan.Routine.Always, Motions.Idle])];
        if (motions is [] || motions.Except(recorded).Any() || !recorded.Except(motions).Any())
        {
            throw new InputException(
                $"drop some of the motions that were recorded, but not all: {string.Join(", ", recorded)}"
            );
        }

        CalibrationPlan plan = Plan with
        {
            Labels = [.. Plan.Labels.Except(motions)],
            Redone = [.. Plan.Redone.Except(motions)],
            Dropped = [.. Plan.Dropped, .. motions],
        };
        TrialList trials = Trials with { Trials = [.. Trials.Trials.Where(trial => !motions.Contains(trial.Label))] };
        return (tuning, cancel) => Fit(plan, trials, current, tuning, cancel).Without(GivenUp);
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
            {
                GivenUp = givenUp,
            }
            : this with
            {
                GivenUp = givenUp,
            };
    }
}
