using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Port;

namespace ProstheticController.Service.Exercising;

/// <summary>Turns what the port and the button ask for into the cues that the wearer is to follow.</summary>
internal sealed class CalibrationCues(WearerSetup setup)
{
    /// <summary>Only some of a draft's motions. Its recordings of the others are kept.</summary>
    /// <exception cref="InputException">They are not among those that were recorded.</exception>
    public static CuedRoutine Again(Draft draft, IReadOnlyList<string> labels, Profile profile) =>
        labels.Count > 0 && labels.All(draft.Plan.Labels.Contains)
            ? new(profile, draft.Plan, draft.Trials.Trials.Where(trial => !labels.Contains(trial.Label)))
            : throw new InputException(
                $"name some of the motions that were recorded: {string.Join(", ", draft.Plan.Labels)}"
            );

    /// <exception cref="InputException">The order cannot be carried out.</exception>
    /// <exception cref="Refusal">It builds on a profile that is not the wearer's.</exception>
    public CuedRoutine For(CalibrationOrder order, Profile profile, Tuning tuning)
    {
        if (order.Basis == CalibrationBasis.BuildOn || order.Redo is [_, ..])
        {
            setup.RequireWearers();
        }

        var choices = new CalibrationChoices(order.Kind, order.Motions, order.Repetitions, order.HoldS)
        {
            Basis = order.Basis,
            Redone = order.Redo,
            Positions = order.Positions,
            VariesEffort = order.VariesEffort ?? false,
            Signal = order.Signal,
        };
        var plan = CalibrationPlan.From(choices, profile, tuning);
        return new(profile, setup.IsWearers ? plan : plan with { Basis = CalibrationBasis.NewWearer });
    }

    /// <inheritdoc cref="For(CalibrationOrder, Profile, Tuning)"/>
    public CuedRoutine For(CheckInOrder order, Profile profile, Tuning tuning)
    {
        setup.RequireWearers();
        return new(profile, CheckInRoutine.Plan(profile, tuning, order.Guided, order.Motions));
    }
}
