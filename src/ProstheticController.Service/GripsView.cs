using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;

namespace ProstheticController.Service;

/// <summary>The grips that the wearer can choose. Programs read these names, so they are only ever added to.</summary>
/// <param name="Listed">The short list, in the order in which the button goes through it.</param>
/// <param name="Obstacle">Why none can be chosen just now; null if one can.</param>
internal sealed record GripsView(string[] Listed, string? Obstacle)
{
    /// <summary>Null for a limb without fingers.</summary>
    public static GripsView? Of(ControlLoop loop, Sighting seen) =>
        loop.Tuning.LimbJoints.HasFingers
            ? new(
                [.. loop.Tuning.Grips.Where(grip => grip.IsListed).Select(grip => grip.Name)],
                WhyNotChange(loop, seen)
            )
            : null;

    /// <summary>The cause and the remedy; null if the grip may change.</summary>
    /// <param name="isLed">The limb is to show it, and so does not wait for the muscles.</param>
    public static string? WhyNotChange(ControlLoop loop, Sighting seen, bool isLed = false) =>
        !loop.Tuning.LimbJoints.Has(Limb.Hand) ? "this limb has no hand; name one among the output's joints"
        : loop.IsStopped ? "the limb is stopped; arm it first"
        : loop.IsHandLocked || loop.Tuning.AllJoints[Limb.Hand].IsLocked ? "the hand is locked; unlock it first"
        : loop.Supervision is not null ? "a calibration or test is under way; let it finish, or cancel it"
        : !GripChoice.IsFree(seen.Snapshot.Command, loop.Tuning, seen.Decision.Touching != 0)
            ? "the hand may be holding something; open it first"
        : !isLed && !seen.Snapshot.Command.IsDriving ? "the limb is being held still; choose again once it moves"
        : null;
}
