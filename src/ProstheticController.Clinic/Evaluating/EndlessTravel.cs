using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>
/// Keeps a replay's joints from the ends of their travel. The recorded person saw no limb and never turned back, so a
/// joint would soon stand at its end, and hide both the right movements and the wrong ones.
/// </summary>
internal sealed class EndlessTravel(ControlStep step)
{
    private static readonly JointLimits[] Unlimited =
    [
        .. Limb.Names.Select(_ => new JointLimits(float.MaxValue, float.MaxValue, 0, 1)),
    ];

    private readonly Scheme _scheme = Scheme.Of(step.Profile);

    /// <summary>Call it after each decision. Puts back midway any joint that the next could take to its end.</summary>
    public void MakeRoom()
    {
        Command current = step.Gate.Current;
        LimbValues positions = current.LimbPositions;
        for (int joint = 0; joint < Limb.Names.Length; joint++)
        {
            JointTuning own = step.Tuning.AllJoints[joint];
            double room = Math.Min(positions[joint] - own.MinPosition, own.MaxPosition - positions[joint]);

            // A joint that follows a position would only run back to it.
            if (room <= own.MaxSpeed * step.Period.TotalSeconds && !_scheme.PlacesJoint(own))
            {
                positions[joint] = (float)((own.MinPosition + own.MaxPosition) / 2);
            }
        }

        if (!current.IsDriving || positions == current.LimbPositions)
        {
            return;
        }

        // The fresh gate stands still. An instant without limits gives it the old one's speeds, grip and state, so that
        // no joint has to gather speed again.
        step.Restore(current.State, positions, handLocked: null, awaited: null);
        Request asBefore = new(current.LimbVelocities, TimeSpan.FromMicroseconds(1), atRest: false, current.GripName)
        {
            Degraded = current.State == ControlState.Degraded,
        };
        step.Gate.Step(asBefore, Unlimited, Hazard.None, dataAge: TimeSpan.Zero, current.IssuedAt);
    }
}
