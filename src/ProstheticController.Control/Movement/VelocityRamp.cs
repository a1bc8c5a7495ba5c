using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>
/// Simon's (2011) velocity ramp: a motion earns its speed by lasting, so a stray decision barely moves the limb,
/// while rest is never delayed.
/// </summary>
/// <remarks>
/// It counts for each way of each joint rather than for each class, so that adding a second motion to one under way
/// does not slow the first.
/// </remarks>
internal sealed class VelocityRamp
{
    private readonly int[] _counters = new int[2 * JointValues.Capacity];

    public JointValues Velocities(in JointValues intent, MotionMap map, float speed = 1)
    {
        JointValues velocities = default;
        for (int joint = 0; joint < map.Tuning.Joints.Length; joint++)
        {
            int falling = Count(ref _counters[2 * joint], intent[joint] < 0, map.RampSteps);
            int rising = Count(ref _counters[(2 * joint) + 1], intent[joint] > 0, map.RampSteps);
            velocities[joint] =
                speed
                * map.Tuning.Joints[joint].Velocity(intent[joint])
                * (intent[joint] < 0 ? falling : rising)
                / map.RampSteps;
        }

        return velocities;
    }

    private static int Count(ref int counter, bool decided, int steps) =>
        counter = Math.Clamp(counter + (decided ? 1 : -2), 0, steps);
}
