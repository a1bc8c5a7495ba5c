using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Pwm;

/// <summary>Reads the config file's <c>pwm</c> section, and makes sure that nothing in it is used twice.</summary>
internal sealed class PwmWiring
{
    private readonly List<IJointDrive> _drives = [];
    private readonly List<(PwmPort Port, int Joint)> _ports = [];
    private readonly HashSet<(int? Chip, int Pin)> _pins = [];
    private readonly HashSet<int> _boardChannels = [];

    public static IReadOnlyList<IJointDrive> Read(Settings pwm)
    {
        var wiring = new PwmWiring();
        pwm.Allow("servos", "motors", "pca9685");
        wiring.Add(pwm.Section("servos"), wiring.ReadServo);
        wiring.Add(pwm.Section("motors"), wiring.ReadMotor);
        if (pwm.Section("pca9685")?.Allow("bus", "address", "oscillator_hz", "servos") is { } pca)
        {
            var board = new Pca9685Board(
                I2cChip.BusIn(pca),
                I2cChip.AddressIn(pca, usual: 0x40, 0x40, 0x7F),
                pca.Number("oscillator_hz", 20e6, 30e6) ?? 25e6
            );
            wiring.Add(pca.Section("servos"), (joint, servo) => wiring.ReadBoardServo(joint, servo, board));
        }

        return wiring._drives;
    }

    private void Add(Settings? joints, Func<int, Settings, IJointDrive> read)
    {
        foreach ((string name, Settings settings) in joints?.Allow(Limb.Names).Sections() ?? [])
        {
            int joint = Limb.Names.IndexOf(name);
            _drives.Add(
                _drives.Find(drive => drive.Joint == joint) is { } taken
                    ? throw joints!.Error(
                        name,
                        $"already has a {taken.Description}",
                        "give each joint one servo or motor"
                    )
                    : read(joint, settings)
            );
        }
    }

    private Servo ReadServo(int joint, Settings servo)
    {
        servo.Allow([.. PwmPort.SettingNames, .. PulseRange.SettingNames]);
        var range = PulseRange.Read(servo);
        return new Servo(
            joint,
            range,
            new HardwarePulses(Claim(PwmPort.Read(servo), joint, servo), range.LetsGoOf(joint))
        );
    }

    private Servo ReadBoardServo(int joint, Settings servo, Pca9685Board board)
    {
        int channel = servo.Allow(["channel", .. PulseRange.SettingNames]).Whole("channel", 0, 15)
            ?? throw servo.Error("channel", "is missing", "give the board's channel, from 0 to 15");
        var range = PulseRange.Read(servo);
        board.HoldsALoad |= !range.LetsGoOf(joint);
        return _boardChannels.Add(channel)
            ? new Servo(joint, range, new Pca9685Pulses(board, channel, range.LetsGoOf(joint)))
            : throw servo.Error("channel", "is also another servo's", "give each its own");
    }

    private Motor ReadMotor(int joint, Settings motor)
    {
        var wiring = MotorWiring.Read(motor);
        Claim(wiring.Port, joint, motor);
        foreach (int pin in wiring.Pins)
        {
            if (!_pins.Add((wiring.GpioChip, pin)))
            {
                throw motor.Error("*_pin", $"uses GPIO {pin} a second time", "give each its own");
            }
        }

        return new Motor(joint, wiring, TimeProvider.System);
    }

    private PwmPort Claim(PwmPort port, int joint, Settings settings)
    {
        if (_ports.FindIndex(other => other.Port.MayBe(port)) is >= 0 and int taken)
        {
            throw settings.Error(
                "channel",
                $"is also that of {Limb.Names[_ports[taken].Joint]}",
                "give each joint its own"
            );
        }

        _ports.Add((port, joint));
        return port;
    }
}
