using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Service;

/// <summary>Tells the wearer by a buzz of what the tuning asks for. The loop learns of each one before it begins.</summary>
internal sealed class Buzzes(ControlLoop loop, IBuzzer buzzer)
{
    /// <summary>The force is told again when it has risen by this much. The strongest buzz stands for the other.</summary>
    private const float ForceStepN = 1;
    private const float StrongN = 15;

    /// <summary>A poor link can hold the limb again and again, and buzzing shakes the electrodes.</summary>
    private static readonly TimeSpan BetweenFaults = TimeSpan.FromSeconds(30);

    /// <summary>No movement starts during a buzz, so those of the grasp leave this much time between them.</summary>
    private static readonly TimeSpan BetweenTouches = TimeSpan.FromMilliseconds(700);

    /// <summary>The most that a radio takes to deliver the order, and then the samples.</summary>
    private static readonly TimeSpan OnTheWay = TimeSpan.FromMilliseconds(100);

    private readonly GripNews _grips = new();
    private (bool IsDriving, ChannelSet Failed, int? CuedStep) _before;
    private (bool IsOnObject, float ForceN, int Warnings) _told;
    private (TimeSpan Faults, TimeSpan Touches) _quietUntil;

    /// <param name="batteryWarnings">How often the wearer should have been warned of it so far.</param>
    public void Take(Sighting seen, ExerciseView? exercise, int batteryWarnings = 0)
    {
        (Command command, ChannelSet failed, TimeSpan now) = (
            seen.Snapshot.Command,
            seen.Decision.Faults.Failed,
            seen.Snapshot.At
        );
        int? cued =
            exercise is { Phase: Phase.Running, Prompt: { Now: true } prompt } && !Motions.IsStill(prompt.Label)
                ? prompt.Step
                : null;
        bool isFault = command.IsDriving
            ? !failed.Without(_before.Failed).IsEmpty
            : _before.IsDriving && Hold.IsByFault(command);
        if (isFault && now >= _quietUntil.Faults && Give(new(BuzzCause.Fault)))
        {
            _quietUntil.Faults = now + BetweenFaults;
        }

        if (batteryWarnings != _told.Warnings && Give(new(BuzzCause.Battery)))
        {
            _told.Warnings = batteryWarnings;
        }

        if (
            seen.Snapshot.Decision is { } decision
            && (_grips.Take(decision) is not null || decision.Sites is { Attempt.Counted: true })
        )
        {
            Give(new(BuzzCause.Change));
        }

        if (cued is not null && cued != _before.CuedStep)
        {
            Give(new(BuzzCause.Cue));
        }

        TellOfGrasp(seen.Decision.Touching != 0, GraspView.ForceOf(seen.Decision) ?? 0, now);
        _before = (command.IsDriving, failed, cued);
    }

    private void TellOfGrasp(bool isOnObject, float forceN, TimeSpan now)
    {
        _told.ForceN = Math.Min(_told.ForceN, forceN);
        Buzz? due =
            now < _quietUntil.Touches ? null
            : isOnObject != _told.IsOnObject ? new(isOnObject ? BuzzCause.Contact : BuzzCause.Release)
            : isOnObject && forceN > _told.ForceN + ForceStepN ? new(BuzzCause.Force, Math.Min(1, forceN / StrongN))
            : null;
        if (due is { } buzz)
        {
            _quietUntil.Touches = Give(buzz) ? now + BetweenTouches : now;
            (_told.IsOnObject, _told.ForceN) = (isOnObject, forceN);
        }
    }

    /// <summary>Returns whether it was given.</summary>
    private bool Give(Buzz buzz)
    {
        if (!loop.Tuning.Buzz.Tells(buzz.Cause) || !buzzer.IsReady)
        {
            return false;
        }

        if (buzzer.ShakesElectrodes)
        {
            loop.ExpectShaking(buzz.Length + OnTheWay);
        }

        buzzer.Buzz(buzz);
        return true;
    }
}
