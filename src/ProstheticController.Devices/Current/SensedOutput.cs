using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Current;

/// <summary>An output with current sensors on some of its motors. One that fails does not stop the limb.</summary>
internal sealed class SensedOutput(IActuator limb, Ina219[] sensors) : IActuator
{
    public string Description => limb.Description;

    public string? Notice =>
        limb.Notice ?? sensors.Select(sensor => sensor.Problem).FirstOrDefault(problem => problem is not null);

    public bool HasHandMotor => limb.HasHandMotor;

    public bool StopsItself(int joint) => limb.StopsItself(joint);

    public JointValues Connect(JointValues believed) => limb.Connect(believed);

    public LimbValues ConnectLimb(LimbValues believed) => limb.ConnectLimb(believed);

    public void Write(in Command command) => limb.Write(command);

    public Feedback Feel() =>
        sensors.Aggregate(limb.Feel() ?? Feedback.Of([]), (all, sensor) =>
            all with
            {
                Joints = all.Joints.SetItem(sensor.Joint, sensor.Feel()),
            }
        );

    public void Dispose() => BestEffort.Run([limb.Dispose, .. sensors.Select(sensor => (Action)sensor.Dispose)]);
}
