using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Exercises;

/// <summary>How the wearer steers something on a screen while the limb is held still.</summary>
internal static class VirtualLimb
{
    /// <summary>The limb's joints that the profile moves both ways, in the order given.</summary>
    public static int[] Steerable(Profile profile, Tuning tuning, params int[] order)
    {
        var scheme = Scheme.Of(profile);
        return
        [
            .. order
                .Where(tuning.LimbJoints.Has)
                .Where(joint => scheme.CanMove(joint, 1, tuning) && scheme.CanMove(joint, -1, tuning)),
        ];
    }

    /// <summary>The speed that the wearer would give a joint. How its motor is mounted does not change the way.</summary>
    public static float Speed(Scheme scheme, in Decision decision, Tuning tuning, int joint)
    {
        JointTuning own = tuning.AllJoints[joint];
        float velocity =
            scheme.PlacesJoint(own) && decision.LimbWanted != default
                ? own.Velocity(decision.LimbIntent[joint])
                : decision.LimbWanted[joint];
        return (float)(own.Direction * Math.Clamp(velocity, -own.MaxSpeed, own.MaxSpeed));
    }
}
