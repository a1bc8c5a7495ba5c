using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Dynamixel;

/// <summary>Dynamixel servos on one bus. Each gets no goal until its joint first moves.</summary>
internal sealed class DynamixelOutput(string path, DynamixelWiring wiring) : IActuator
{
    private volatile DynamixelLink? _link;
    private int?[] _goals = [];

    public string Description =>
        $"Dynamixel servos on {path} ({string.Join(", ", wiring.Servos.Select(servo => Limb.Spoken(servo.Joint)))})";

    public string? Notice => _link?.Notice;

    public bool HasHandMotor => wiring.Servos.Any(servo => servo.Joint == Limb.Hand);

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        Dispose();
        (_link, _goals) = (new DynamixelLink(path, wiring), new int?[wiring.Servos.Count]);
        foreach ((BusServo servo, float position) in wiring.Servos.Zip(_link.Found))
        {
            believed[servo.Joint] = position;
        }

        return believed;
    }

    public void Write(in Command command)
    {
        DynamixelLink link = _link ?? throw new InvalidOperationException("Connect comes before Write.");
        (LimbValues positions, int count) = (command.LimbPositions, command.LimbJointCount);
        int? GoalOf(BusServo servo, int at) =>
            servo.Joint < count && (_goals[at] is not null || positions[servo.Joint] != link.Found[at])
                ? servo.CountAt(positions[servo.Joint])
                : null;
        link.Send(_goals = [.. wiring.Servos.Select(GoalOf)]);
    }

    /// <summary>Null while there is no link, and the controller's last feedback then grows stale.</summary>
    public Feedback? Feel() => _link?.Feel();

    public void Dispose()
    {
        _link?.Dispose();
        _link = null;
    }
}
