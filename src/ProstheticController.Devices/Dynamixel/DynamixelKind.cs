using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Dynamixel;

internal sealed class DynamixelKind : IOutputKind, IConfigurableKind
{
    public string Name => "dynamixel";

    public void Check(Settings settings) => DynamixelWiring.Read(settings);

    public IActuator OpenOutput(Address address, Settings? settings) =>
        new DynamixelOutput(PathOf(address), WiringOf(settings));

    /// <summary>A servo that bears a load is left holding. One that does not answer keeps no other from being switched off.</summary>
    public void SafeOff(Address address, Settings? settings)
    {
        DynamixelWiring wiring = WiringOf(settings);
        using var bus = new ServoBus(PathOf(address), wiring);
        Finding[] problems =
        [
            .. wiring
                .Servos.Where(servo => servo.LetsGo)
                .Select(servo => Finding.Of(Name, () => bus.SetTorque(servo, isOn: false), ""))
                .Where(finding => finding.IsProblem),
        ];
        if (problems.Length > 0)
        {
            throw new IOException(string.Join(". ", problems.Select(problem => problem.Text)));
        }
    }

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        if (address is null)
        {
            yield break;
        }

        (string path, DynamixelWiring wiring) = (PathOf(address), WiringOf(settings));
        using var bus = new ServoBus(path, wiring);
        foreach (BusServo servo in wiring.Servos)
        {
            yield return Examine(path, bus, servo);
        }

        if (wiring.Protocol == 1)
        {
            yield return new(
                Name,
                "Protocol 1.0 has no watchdog, so after a crash each servo finishes its last small step, and holds"
            );
        }
    }

    JointSet IOutputKind.JointsOf(Address address, Settings? settings) =>
        settings is null
            ? JointSet.Usual
            : JointSet.Of(DynamixelWiring.Read(settings).Servos.Select(servo => servo.Joint));

    private static string PathOf(Address address)
    {
        address.Expect("dynamixel:///dev/serial/by-id/NAME", hasTarget: true);
        return address.Target;
    }

    private static DynamixelWiring WiringOf(Settings? settings) =>
        settings is not null && DynamixelWiring.Read(settings) is { Servos.Count: > 0 } wiring
            ? wiring
            : throw new InputException(
                "the dynamixel output has no servos",
                "give --config a file with a dynamixel section, as in examples/bento-arm.jsonc"
            );

    private Finding Examine(string path, ServoBus bus, BusServo servo)
    {
        try
        {
            (float position, ServoHealth health) = (DynamixelLink.Find(path, bus, servo), bus.HealthOf(servo));
            return health.NoticeOf(servo) is { } notice
                ? new(Name, notice, IsProblem: true)
                : new(
                    Name,
                    $"{servo.Name} is at {bus.CountOf(servo)}, which is {100 * position:0} % of its travel, and {health.Celsius} °C"
                );
        }
        catch (IOException error)
        {
            return new(Name, error.Message, IsProblem: true);
        }
    }
}
