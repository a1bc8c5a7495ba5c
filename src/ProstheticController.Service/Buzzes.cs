using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Service;

/// <summary>Has an armband buzz as each motion is cued, as a grip is chosen, and when a fault holds or slows the limb.</summary>
internal sealed class Buzzes(IBuzzer armband)
{
    /// <summary>A poor link can hold the limb again and again, and buzzing shakes the electrodes.</summary>
    private static readonly TimeSpan BetweenFaults = TimeSpan.FromSeconds(30);

    private readonly GripNews _grips = new();
    private (bool IsDriving, ChannelSet Failed, int? CuedStep) _before;
    private TimeSpan _quietUntil;

    public void Take(Sighting seen, ExerciseView? exercise)
    {
        (Command command, ChannelSet failed) = (seen.Snapshot.Command, seen.Decision.Faults.Failed);
        int? cued =
            exercise is { Phase: Phase.Running, Prompt: { Now: true } prompt } && !Motions.IsStill(prompt.Label)
                ? prompt.Step
                : null;
        bool isHeld = _before.IsDriving && Hold.IsByFault(command);
        bool isNewGrip = seen.Snapshot.Decision is { } decision && _grips.Take(decision) is not null;
        if (isNewGrip || (cued is not null && cued != _before.CuedStep))
        {
            armband.Buzz(BuzzCause.Cue);
        }
        else if (
            (isHeld || (command.IsDriving && !failed.Without(_before.Failed).IsEmpty))
            && seen.Snapshot.At >= _quietUntil
        )
        {
            armband.Buzz(BuzzCause.Fault);
            _quietUntil = seen.Snapshot.At + BetweenFaults;
        }

        _before = (command.IsDriving, failed, cued);
    }
}
