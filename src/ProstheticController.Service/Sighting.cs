using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;

namespace ProstheticController.Service;

/// <summary>What was last seen of the loop.</summary>
/// <param name="Decision">The latest that the snapshot's profile made.</param>
/// <param name="Event">The latest whole motion, in words.</param>
public sealed record Sighting(Snapshot Snapshot, Decision Decision = default, string? Event = null)
{
    public static Sighting Before(ControlLoop loop) =>
        new(default(Snapshot) with { Profile = loop.Profile, Tuning = loop.Tuning });

    public string Motion => Snapshot.Motion(Decision);

    public string? Label => Decision.Verdict is { } best ? Snapshot.Profile.Labels[best.Label] : null;

    public Sighting After(in Snapshot next) =>
        new(
            next,
            next.Decision ?? (ReferenceEquals(next.Profile, Snapshot.Profile) ? Decision : default),
            next.Decision is { Event: not null } found
                ? $"{found.ExplainEvent(next.Profile, next.Tuning)}, at {next.At.TotalSeconds:0.0} s"
                : Event
        );

    internal static SensorView SensorOf(ControlLoop loop)
    {
        SensorStatus sensor = loop.SensorStatus;
        return new(
            loop.Sensor.Description,
            loop.Sensor.Simulation is not null,
            sensor is { Problem: null, Connections: > 0 },
            sensor.Link(),
            loop.Profile.Layout.Channels,
            loop.Profile.Layout.RateHz,
            sensor.MeasuredRateHz,
            sensor.LostFrames,
            sensor.BatteryPercent
        );
    }

    internal Dictionary<string, JointView> Joints() =>
        Limb
            .Joints.Index()
            .ToDictionary(
                joint => joint.Item,
                joint => new JointView(
                    Short(Decision.Intent[joint.Index]),
                    Short(Snapshot.Command.Velocities[joint.Index]),
                    Short(Snapshot.Command.Positions[joint.Index])
                )
            );

    internal ElectrodeView[] Electrodes() =>
        [
            .. Enumerable
                .Range(0, Snapshot.Profile.Layout.Channels)
                .Select(channel => new ElectrodeView(
                    channel + 1,
                    Decision.Faults.Failed.Contains(channel),
                    Snapshot.Profile.UnusedChannels.Contains(channel) ? "left out of this profile"
                        : Snapshot.Profile.IsBlank && !Decision.Faults.Failed.Contains(channel) ? "not yet calibrated"
                        : Decision.Faults[channel].Explain()
                )),
        ];

    /// <summary>Adding zero turns −0 into 0.</summary>
    internal static double Short(float value) => Math.Round(value, 4) + 0.0;
}
