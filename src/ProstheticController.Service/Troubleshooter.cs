using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Safety;
using ProstheticController.Service.Port;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Service;

/// <summary>The one thing for a wearer to do about a hand that misbehaves. Programs read these names.</summary>
/// <param name="Step">
/// <c>arm</c>, <c>limb</c>, <c>sensor</c>, <c>interference</c>, <c>reseat</c>, <c>charge</c>, <c>closer</c>, <c>unlock</c>, <c>finish</c>, <c>relax</c>, <c>check_in</c> or <c>calibrate</c>.
/// </param>
/// <param name="Electrode">The one to reseat, from 1.</param>
/// <param name="BlackBox">The name of the one that was saved, if any was.</param>
internal sealed record Help(string Step, string Finding, string Remedy, int? Electrode = null, string? BlackBox = null);

/// <summary>Goes through what can be wrong, from what stops the limb outright to what only makes it worse.</summary>
internal static class Troubleshooter
{
    private const int FlatBatteryPercent = 10;

    /// <param name="looksBack">An electrode that failed a moment ago counts too, since a loose one comes and goes.</param>
    public static Help Examine(Controller controller, bool looksBack)
    {
        (ControlLoop loop, Sighting seen) = (controller.Loop, controller.Seen);
        SensorStatus sensor = loop.SensorStatus;
        ElectrodeFaults faults = looksBack ? seen.RecentFaults : seen.Faults;
        int[] loose = [.. faults.Failed.ToArray().Where(channel => faults[channel] != ElectrodeFault.LostSamples)];
        return seen.Snapshot.OutputFailure is not null
                ? new("limb", "the limb does not answer", "check its cable, its switch and its battery")
            : sensor is not { Problem: null, Connections: > 0 }
                ? new(
                    "sensor",
                    $"nothing usable comes from the electrodes ({sensor.Problem ?? "they have not connected yet"})",
                    "switch them off and on again"
                )
            : seen.Snapshot.Command.Hazard == Hazard.Interference && Hold.Of(seen.Snapshot, seen.Decision) is { } hold
                ? new("interference", hold.Cause, string.Join(", ", hold.WaysOut))
            : loose.Length > 2 && 2 * loose.Length > loop.Profile.Layout.Channels
                ? new(
                    "reseat",
                    "most electrodes have lost contact",
                    "take the band or socket off, wipe the skin, and put it on again firmly"
                )
            : loose is [int first, ..]
                ? new(
                    "reseat",
                    $"electrode {first + 1} {(seen.Faults.Failed.Contains(first) ? "has" : "has just had")} bad contact",
                    "press it onto the skin, and move any sleeve or hair from under it",
                    first + 1
                )
            : sensor.BatteryPercent <= FlatBatteryPercent
                ? new("charge", $"the band's battery is at {sensor.BatteryPercent} %", "charge it")
            : controller.Power?.View is { Low: true } or { UnderVoltage: true }
                ? new("charge", "the controller is short of power", "put down what you hold, and charge it")
            : sensor.IsLinkPoor()
                ? new(
                    "closer",
                    "the radio link is losing much of the signal",
                    "carry the controller on the same side as the band, and nearer to it"
                )
            : seen.Faults.Failed.ToArray() is [int lossy, ..]
                ? new(
                    "sensor",
                    $"electrode {lossy + 1} is losing samples",
                    "check its cable or its battery, and switch the electrodes off and on again",
                    lossy + 1
                )
            : controller.Exercises.View is { Phase: Phase.Running or Phase.Fitting } exercise
                ? new(
                    "finish",
                    $"the limb is kept still for {(exercise.Kind == "calibration" ? "a calibration" : "a test or a game")}{(exercise.Paused ? ", which is paused" : "")}",
                    "go on with it, or end it by pressing Stop and then Arm"
                )
            : loop.IsStopped ? new("arm", "the limb is stopped", "arm it, and relax for a moment")
            : loop.IsHandLocked ? new("unlock", "the hand is locked", "unlock it")
            : Hold.IsByFault(seen.Snapshot.Command) && seen.Snapshot.Command.Hazard != Hazard.MisplacedBand
                ? new(
                    "relax",
                    Hold.For(seen.Snapshot.Command.Hazard).Cause,
                    string.Join(", ", Hold.For(seen.Snapshot.Command.Hazard).WaysOut)
                )
            : ProfileView.Of(loop, controller.Setup.IsWearers).CheckInMotions is [_, ..]
                ? new(
                    "check_in",
                    "the electrodes and the link are fine, so the band may sit differently today",
                    "check in, which takes 15 to 30 seconds"
                )
            : new(
                "calibrate",
                "the electrodes and the link are fine, so the profile may not suit you today",
                "calibrate"
            );
    }
}
