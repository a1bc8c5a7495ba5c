using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Pwm;

public sealed class PwmKind : IOutputKind, IConfigurableKind
{
    public string Name => "pwm";

    public void Check(Settings settings) => PwmWiring.Read(settings);

    public IActuator OpenOutput(Address address, Settings? settings)
    {
        address.Expect("pwm", hasTarget: false);
        return new PwmOutput(Drives(settings));
    }

    public void SafeOff(Address address, Settings? settings)
    {
        string[] problems =
        [
            .. Drives(settings)
                .Select(drive => Try(drive, drive.Cut, "off"))
                .Where(finding => finding.IsProblem)
                .Select(finding => finding.Text),
        ];
        if (problems.Length > 0)
        {
            throw new IOException(string.Join(". ", problems));
        }
    }

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile) =>
        address is not null && settings is not null
            ? Drives(settings)
                .Select(drive =>
                    Try(
                        drive,
                        () =>
                        {
                            drive.Examine();
                            drive.Port?.RequireRouted();
                        },
                        $"{drive.Description} is ready"
                    )
                )
            :
            [
                new Finding(
                    Name,
                    PwmPort.Chips.Any()
                        ? $"chips: {string.Join(", ", PwmPort.Chips)}"
                        : "no chip; on a Pi, dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4 adds one"
                ),
            ];

    JointSet IOutputKind.JointsOf(Address address, Settings? settings) =>
        settings is null ? JointSet.Usual : JointSet.Of(PwmWiring.Read(settings).Select(drive => drive.Joint));

    private static IReadOnlyList<IJointDrive> Drives(Settings? settings) =>
        settings is not null && PwmWiring.Read(settings) is [_, ..] drives
            ? drives
            : throw new InputException(
                "the pwm output has no wiring",
                "give --config a file with a pwm section, as in examples/servos.jsonc"
            );

    private Finding Try(IJointDrive drive, Action act, string success)
    {
        using (drive)
        {
            Finding finding = Finding.Of(Name, act, success);
            return finding with { Text = $"{Limb.Names[drive.Joint]}: {finding.Text}" };
        }
    }
}
