using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Simulation;

/// <summary>A limb without mass or motors, which is always just where it was sent.</summary>
public sealed class VirtualHand : IActuator
{
    private readonly Lock _lock = new();
    private (JointValues Positions, Grip Grip) _pose = (JointValues.All(Limb.Midway), Grip.Power);

    public string Description => "virtual hand";

    /// <summary>Any thread may read it.</summary>
    public (JointValues Positions, Grip Grip) Pose
    {
        get
        {
            lock (_lock)
            {
                return _pose;
            }
        }
    }

    public JointValues Connect(JointValues believed) => believed;

    public void Write(in Command command)
    {
        lock (_lock)
        {
            _pose = command.JointCount == 0 ? _pose : (command.Positions, command.Grip);
        }
    }

    public void Dispose() { }
}
