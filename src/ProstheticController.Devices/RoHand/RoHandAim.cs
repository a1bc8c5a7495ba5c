using ProstheticController.Devices.Hands;
using ProstheticController.Safety;

namespace ProstheticController.Devices.RoHand;

/// <summary>
/// Chooses a ROHand's targets and speeds. Frequent targets shake and heat it, so a moving finger gets its speed and a
/// target some way ahead, and nothing more until it nears that. No target passes the gate's leeway. It does no I/O.
/// </summary>
internal sealed class RoHandAim(Pose found, Command first)
{
    /// <summary>The hand would go on to its last target if the cable broke, so none leads a finger by more.</summary>
    public const double MostLeadDegrees = 25;

    /// <summary>A target is renewed when this share of the leeway is left.</summary>
    private const double LeftShare = 0.25;

    /// <summary>A speed is renewed when it is wrong by this factor.</summary>
    private const double SpeedSlack = 1.4;

    private const double SlowestDegreesPerS = 5;

    /// <summary>A finger that has fallen behind makes that up in about this time.</summary>
    private const double CatchUpS = 0.5;

    private readonly Fingers _fingers = new(found, first);
    private Pose _wanted = found;
    private Pose _leeway;

    public Pose Targets { get; private set; } = found;

    /// <summary>In degrees a second. 0 stands for the hand's fastest.</summary>
    public Pose Speeds { get; private set; }

    /// <param name="stalled">A bit for each motor that is stalled where it is.</param>
    public void Follow(in Command command, Pose present, int stalled)
    {
        (Pose wanted, Pose gated) = (_fingers.Follow(command, present, stalled), Pose.Of(command.LimbPositions));
        (Pose allowed, Pose velocities) = (Pose.Of(command.LimbLeeway), Pose.Of(command.LimbVelocities));

        // A finger that is not where the gate has it, as a stalled one, is not going anywhere.
        Pose leeway = Pose.From(motor => wanted[motor] == gated[motor] ? allowed[motor] : 0);
        Pose next = Pose.From(motor =>
            Math.Clamp(
                Goal(motor),
                Math.Min(Targets[motor], present[motor] - MostLeadDegrees),
                Math.Max(Targets[motor], present[motor] + MostLeadDegrees)
            )
        );
        Pose speeds = Pose.From(motor =>
            velocities[motor] == 0
                ? Speeds[motor]
                : Math.Max(SlowestDegreesPerS, Math.Abs(velocities[motor]))
                    + (Math.Max(0, Math.Sign(velocities[motor]) * (wanted[motor] - present[motor])) / CatchUpS)
        );
        IEnumerable<int> motors = Enumerable.Range(0, Pose.Motors);
        Targets = motors.Any(IsDue) ? next : Targets;
        Speeds = motors.Any(motor =>
            speeds[motor] > SpeedSlack * Speeds[motor] || Speeds[motor] > SpeedSlack * speeds[motor]
        )
            ? speeds
            : Speeds;
        (_wanted, _leeway) = (wanted, leeway);

        // One that has run a little ahead stops where it is, since coming back could let go of what it has met.
        double Goal(int motor)
        {
            (double goal, int way) = (
                wanted[motor] + leeway[motor],
                Math.Sign(leeway[motor] != 0 ? leeway[motor] : _leeway[motor])
            );
            return (stalled & (1 << motor)) != 0 ? goal
                : way != 0 ? way * Math.Max(way * goal, Math.Min(way * present[motor], way * Targets[motor]))
                : wanted[motor] == _wanted[motor] ? Targets[motor]
                : goal;
        }

        bool IsDue(int motor) =>
            leeway[motor] == 0
                ? next[motor] != Targets[motor]
                : (Targets[motor] - wanted[motor]) / leeway[motor] is < LeftShare or > 1.5;
    }
}
