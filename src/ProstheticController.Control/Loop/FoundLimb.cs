using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Control.Loop;

internal static class FoundLimb
{
    /// <summary>Connects the actuator. A hand without a motor of its own is taken to be as closed as its fingers are.</summary>
    public static LimbValues Find(this IActuator actuator, LimbValues believed, Tuning tuning, string grip)
    {
        LimbValues found = actuator.ConnectLimb(believed);
        if (tuning.LimbJoints.HasFingers && !actuator.HasHandMotor && found != believed)
        {
            LimbValues places = found;
            foreach (int digit in Limb.Digits)
            {
                places[digit] = tuning.AllJoints[digit].Mounted(found[digit]);
            }

            found[Limb.Hand] = tuning.GripNamed(grip).ClosureOf(places, tuning.LimbJoints);
        }

        return found;
    }
}
