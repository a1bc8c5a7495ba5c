using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.AbilityHand;
using ProstheticController.Devices.Bridge;
using ProstheticController.Devices.Buzzers;
using ProstheticController.Devices.Current;
using ProstheticController.Devices.Dynamixel;
using ProstheticController.Devices.Files;
using ProstheticController.Devices.GForce;
using ProstheticController.Devices.Gpio;
using ProstheticController.Devices.Lsl;
using ProstheticController.Devices.Myo;
using ProstheticController.Devices.Power;
using ProstheticController.Devices.Pwm;
using ProstheticController.Devices.RoHand;
using ProstheticController.Devices.SerialText;
using ProstheticController.Devices.Trigno;
using ProstheticController.Simulation;

namespace ProstheticController.Service;

/// <summary>Every source and output that can be named. A new device adds one entry here.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<IDeviceKind> Kinds { get; } =
    [
        new SimulatedWearerKind(),
        new FileKind(),
        new GForceKind(),
        new MyoKind(),
        new TrignoKind(),
        new SerialKind(),
        new LslKind(),
        new VirtualHandKind(),
        new PwmKind(),
        new AbilityHandKind(),
        new RoHandKind(),
        new DynamixelKind(),
        new BridgeKind(),
        new GpioKind(),
        new Ina219Kind(),
        new BuzzerKind(),
        new PowerKind(),
    ];

    public static IEnumerable<IConfigurableKind> Configurable => Kinds.OfType<IConfigurableKind>();

    public static ISensor OpenSource(Config config, Profile profile)
    {
        var address = new Address(config.Source);
        return Find<ISourceKind>(address, "source").OpenSource(address, config.Section(address.Kind), profile);
    }

    public static IActuator OpenOutput(Config config)
    {
        var address = new Address(config.Output);
        IActuator limb = Find<IOutputKind>(address, "output").OpenOutput(address, config.Section(address.Kind));
        limb = config.Wiring(Ina219.Section) is { } sensors ? new SensedOutput(limb, Ina219.AllIn(sensors)) : limb;
        return config.Gpio is { EnablePin: not null } gpio ? new EnabledOutput(limb, gpio) : limb;
    }

    /// <summary>An unknown output is left for <see cref="OpenOutput"/> to refuse, since a replay needs none.</summary>
    public static JointSet JointsOf(Config config)
    {
        var address = new Address(config.Output);
        IOutputKind? kind = Kinds.OfType<IOutputKind>().FirstOrDefault(each => each.Name == address.Kind);
        return kind?.JointsOf(address, config.Section(address.Kind)) ?? JointSet.Usual;
    }

    /// <exception cref="InputException">No device in that role has the name.</exception>
    public static TKind Find<TKind>(Address address, string role)
        where TKind : class, IDeviceKind
    {
        string[] names = [.. Kinds.OfType<TKind>().Select(kind => kind.Name)];
        return Kinds.OfType<TKind>().FirstOrDefault(kind => kind.Name == address.Kind)
            ?? throw (
                names.Contains("file") && File.Exists(address.ToString())
                    ? new InputException(
                        $"{address}: is no source as it stands",
                        "write file: before a recording's path"
                    )
                    : new InputException(
                        $"there is no {role} {InputException.Quote(address.Kind)}",
                        Spelling.Remedy(address.Kind, names)
                    )
            );
    }
}
