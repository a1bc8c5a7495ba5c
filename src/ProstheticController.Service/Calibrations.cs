using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Loop;
using ProstheticController.Service.Port;

namespace ProstheticController.Service;

/// <summary>Turns what the port and the button ask for into a calibration or a check-in, and starts it.</summary>
internal sealed class Calibrations(ControlLoop loop, WearerSetup setup, ExerciseRunner exercises)
{
    private const string Button = "the button";

    /// <exception cref="InputException">The order cannot be carried out.</exception>
    /// <exception cref="Refusal">Not now.</exception>
    public void Start(CalibrationOrder order, string by)
    {
        RequireUnlocked(order.Kind == CalibrationKind.Guided);
        Begin(order, by, isButton: false);
    }

    /// <inheritdoc cref="Start"/>
    public void CheckIn(CheckInOrder order, string by)
    {
        RequireUnlocked(order.Guided);
        Begin(order, by, isButton: false);
    }

    public void StartByButton() =>
        exercises.ShowFailure(() => Begin(new CalibrationOrder(CalibrationKind.Guided), Button, isButton: true));

    public void CheckInByButton() =>
        exercises.ShowFailure(() => Begin(new CheckInOrder(Guided: true), Button, isButton: true));

    private void Begin(CalibrationOrder order, string by, bool isButton) =>
        exercises.Start(
            (profile, tuning) =>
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
                return new CuedRoutine(
                    profile,
                    setup.IsWearers ? plan : plan with { Basis = CalibrationBasis.NewWearer }
                );
            },
            by,
            arms: isButton
        );

    private void Begin(CheckInOrder order, string by, bool isButton) =>
        exercises.Start(
            (profile, tuning) =>
            {
                setup.RequireWearers();
                return new CuedRoutine(profile, CheckInRoutine.Plan(profile, tuning, order.Guided, order.Motions));
            },
            by,
            arms: isButton
        );

    private void RequireUnlocked(bool isGuided)
    {
        if (isGuided && loop.IsHandLocked)
        {
            throw Refusal.Conflict("a guided calibration moves the hand, which is locked; unlock it first");
        }
    }
}
