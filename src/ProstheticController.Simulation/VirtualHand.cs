using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Simulation;

/// <summary>A limb without mass or motors, which is always just where it was sent.</summary>
public sealed class VirtualHand : IActuator
{
    private readonly Lock _lock = new();
    private (JointValues Positions, Grip Grip) _pose = (JointValues.All(Limb.Midway), Grip.Power);
    private LimbValues? _positions;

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

    /// <summary>Without an object it can tell nothing.</summary>
    internal Palm? Palm { get; init; }

    /// <summary>Those that close on the object.</summary>
    internal int[] Fingers { get; init; } = [Limb.Hand];

    public JointValues Connect(JointValues believed) => believed;

    public void Write(in Command command)
    {
        lock (_lock)
        {
            _pose = command.JointCount == 0 ? _pose : (command.Positions, command.Grip);
        }

        _positions = command.JointCount == 0 ? _positions : command.LimbPositions;
    }

    Feedback? IActuator.Feel()
    {
        if (Palm is not { } palm || _positions is not { } at)
        {
            return null;
        }

        palm.Press(Fingers.Select(joint => (joint, (double)at[joint])));
        JointFeedback Told(int joint) => new() { Position = at[joint], ForceN = (float)palm.ForceAt(joint, at[joint]) };
        return Feedback.Of(Fingers.Select(joint => (joint, Told(joint)))) with { Object = palm.View };
    }

    public void Dispose() { }
}
