using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Bridge;

/// <summary>The config file's <c>bridge</c> section.</summary>
public sealed class BridgeWiring
{
    /// <summary>Ten bits over 5 V, behind electrodes with a gain of 1000.</summary>
    public const double UsualVoltsPerCount = 5.0 / 1024 / 1000;

    private static readonly string[] Drives = ["servos", "motors", "analogue"];

    private readonly List<JointWiring> _joints = [];

    /// <exception cref="InputException">Anything in the section is wrong.</exception>
    internal BridgeWiring(Settings? section)
    {
        section?.Allow(["volts_per_count", "electrodes", "supply_volts", "current", .. Drives]);
        VoltsPerCount = section?.Number("volts_per_count", 1e-9, 1e-2) ?? UsualVoltsPerCount;
        HasEnvelopes = section?.Text("electrodes") switch
        {
            null or "raw" => false,
            "envelope" => true,
            string other => throw section.Error(
                "electrodes",
                $"is {InputException.Quote(other)}",
                "give raw or envelope"
            ),
        };

        double supplyVolts = section?.Number("supply_volts", 3, 5.5) ?? 5;
        Add(section?.Section("servos"), WiredServo.Read);
        Add(section?.Section("motors"), WiredMotor.Read);
        Add(section?.Section("analogue"), (joint, lines) => WiredAnalogue.Read(joint, lines, supplyVolts));
        foreach ((string name, Settings sensor) in section?.Section("current")?.Allow(Limb.Names).Sections() ?? [])
        {
            var input = CurrentInput.Read(Limb.Names.IndexOf(name), sensor, supplyVolts);
            Currents.Add(
                Currents.Exists(other => other.Input == input.Input)
                    ? throw sensor.Error("input", "is also another sensor's", "give each its own")
                    : input
            );
        }

        // Servos have pins of their own, so this guess can never start a motor.
        if (Drives.All(drive => section?.Section(drive) is null))
        {
            _joints.AddRange(Limb.Joints.Select((_, joint) => new WiredServo(joint, Channel: joint, PulseRange.Usual)));
        }
    }

    /// <summary>At the skin.</summary>
    internal double VoltsPerCount { get; }

    /// <summary>An envelope rises from 0 V, while raw EMG swings about half the supply.</summary>
    internal bool HasEnvelopes { get; }

    internal IReadOnlyList<JointWiring> Joints => _joints;

    internal List<CurrentInput> Currents { get; } = [];

    /// <summary>The electrodes are on the inputs before the first current sensor's.</summary>
    internal SensorLayout ElectrodesIn(BridgeReport report) =>
        new(Currents.Select(sensor => sensor.Input).Append(report.Layout.Channels).Min(), report.Layout.RateHz);

    private void Add(Settings? joints, Func<int, Settings, JointWiring> read)
    {
        foreach ((string name, Settings settings) in joints?.Allow(Limb.Names).Sections() ?? [])
        {
            JointWiring wiring = read(Limb.Names.IndexOf(name), settings);
            if (_joints.Find(other => other.Joint == wiring.Joint) is { } rival)
            {
                throw joints!.Error(
                    name,
                    $"has a {(rival is WiredServo ? "servo" : "motor")} too",
                    "keep only one way of driving it"
                );
            }

            if (_joints.Find(other => other.Channel == wiring.Channel) is { } taken)
            {
                throw settings.Error(
                    "channel",
                    $"is also that of {Limb.Names[taken.Joint]}",
                    "give each joint its own"
                );
            }

            if (
                _joints.Find(other =>
                    wiring is not WiredServo && other.Channel == wiring.Channel + OutputSetting.Outputs
                ) is
                { } borrower
            )
            {
                throw settings.Error(
                    "channel",
                    $"needs the pin that the {borrower.Name} on channel {borrower.Channel} has",
                    "move one of them"
                );
            }

            _joints.Add(wiring);
        }
    }
}
