using System.Text.Json;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;

namespace ProstheticController.Service;

/// <summary>Why the muscles do not drive the limb, and what to do. Programs read these names, so they are only ever added to.</summary>
/// <param name="Hazard">The gate's, as in the usage log; <c>none</c> while waiting or stopped.</param>
/// <param name="CanOpen">A request to open the hand would be granted.</param>
internal sealed record HoldView(string Hazard, string Cause, string[] WaysOut, bool CanOpen)
{
    /// <summary>Null while the muscles drive.</summary>
    public static HoldView? Of(ControlLoop loop, Sighting seen)
    {
        if (Hold.Of(seen.Snapshot, seen.Decision, loop.SensorStatus) is not { } hold)
        {
            return null;
        }

        string[] opening =
            WhyNeverOpens(loop, seen) is not null ? []
            : loop.IsStopped ? ["to let go, arm it and hold Open hand on the home screen"]
            : loop.IsHandLocked ? ["to let go, unlock the hand and hold Open hand on the home screen"]
            : ["to let go, hold Open hand on the home screen"];
        return new(
            JsonNamingPolicy.SnakeCaseLower.ConvertName($"{seen.Snapshot.Command.Hazard}"),
            hold.Cause,
            [.. hold.WaysOut, .. opening],
            WhyNotOpen(loop, seen) is null
        );
    }

    /// <summary>The cause and the remedy; null if the hand can be opened now.</summary>
    public static string? WhyNotOpen(ControlLoop loop, Sighting seen) =>
        WhyNeverOpens(loop, seen)
        ?? (
            loop.IsStopped ? "the limb is stopped; arm it first"
            : loop.IsHandLocked ? "the hand is locked; unlock it first"
            : null
        );

    /// <summary>For a terminal, which has a verb for opening.</summary>
    public string WaysInWords() => string.Join("; ", WaysOut) + (CanOpen ? ", or run 'prosthetic open'" : "");

    /// <summary>What neither arming nor unlocking would mend.</summary>
    private static string? WhyNeverOpens(ControlLoop loop, Sighting seen) =>
        !loop.Tuning.LimbJoints.Has(Limb.Hand) ? "this limb has no hand; name one among the output's joints"
        : loop.Tuning.AllJoints[Limb.Hand].MaxSpeed == 0 ? "the hand is allowed no speed; raise joints.hand.max_speed"
        : seen.Snapshot.OutputFailure is not null ? "the limb does not answer; check its cable, switch and battery"
        : null;
}
