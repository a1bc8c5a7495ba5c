using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Devices.Bridge;

/// <summary>The config file's <c>bridge</c> section.</summary>
public sealed class BridgeWiring
{
    /// <summary>Ten bits over 5 V, behind electrodes with a gain of 1000.</summary>
    public const double UsualVoltsPerCount = 5.0 / 1024 / 1000;

    private readonly List<JointWiring> _joints = [];

    /// <exception cref="InputException">Anything in the section is wrong.</exception>
    internal BridgeWiring(Settings? section)
    {
        section?.Allow("volts_per_count", "servos", "motors");
        VoltsPerCount = section?.Number("volts_per_count", 1e-9, 1e-2) ?? UsualVoltsPerCount;
        Add(section?.Section("servos"), WiredServo.Read);
        Add(section?.Section("motors"), WiredMotor.Read);

        // Servos have pins of their own, so this guess can never start a motor.
        if (section?.Section("servos") is null && section?.Section("motors") is null)
        {
            _joints.AddRange(Limb.Joints.Select((_, joint) => new WiredServo(joint, Channel: joint, PulseRange.Usual)));
        }
    }

    /// <summary>At the skin.</summary>
    internal double VoltsPerCount { get; }

    internal IReadOnlyList<JointWiring> Joints => _joints;

    private void Add(Settings? joints, Func<int, Settings, JointWiring> read)
    {
        foreach ((string name, Settings settings) in joints?.Allow(Limb.Joints).Sections() ?? [])
        {
            JointWiring wiring = read(Limb.Joints.IndexOf(name), settings);
            if (_joints.Exists(other => other.Joint == wiring.Joint))
            {
                throw joints!.Error(name, "has a servo too; keep either the servo or the motor");
            }

            if (_joints.Find(other => other.Channel == wiring.Channel) is { } taken)
            {
                throw settings.Error("channel", $"is also that of {Limb.Joints[taken.Joint]}; give each joint its own");
            }

            _joints.Add(wiring);
        }
    }
}
