using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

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

    internal bool IsHandOpen =>
        StepTuning.OpeningWaysOf(Snapshot.Tuning) is var ways
        && Snapshot
            .Tuning.AllJoints.Index()
            .All(joint =>
                ways[joint.Index] == 0
                || joint.Item.MaxSpeed == 0
                || ways[joint.Index]
                    * (
                        (ways[joint.Index] < 0 ? joint.Item.MinPosition : joint.Item.MaxPosition)
                        - Snapshot.Command.LimbPositions[joint.Index]
                    )
                    < 1e-4
            );

    /// <summary>No sensor feels everything, so any hand may that is not fully open.</summary>
    internal bool MayHoldSomething => Decision.Touching != 0 || !IsHandOpen;

    /// <summary>The joints that <see cref="Label"/> would move, and the limb lacks.</summary>
    internal string[] LackedJoints =>
        Label is { } label ? Snapshot.Tuning.LimbJoints.LackedFor(Snapshot.Tuning.MotionOf(label)) : [];

    /// <summary>Without a calibration the step knows only of lost samples, so the electrodes' contact is added.</summary>
    internal ElectrodeFaults Faults =>
        Enumerable
            .Range(0, Snapshot.Profile.Layout.Channels)
            .Where(channel => !Decision.Faults.Failed.Contains(channel))
            .Aggregate(Decision.Faults, (faults, channel) => faults.With(channel, Contact?.Faults[channel] ?? default));

    /// <summary>Those, or if there are none, the latest of the last half minute.</summary>
    internal ElectrodeFaults RecentFaults =>
        Faults.Failed.IsEmpty && Snapshot.At - LatestFaults.At < TimeSpan.FromSeconds(30)
            ? LatestFaults.Faults
            : Faults;

    /// <summary>The latest attempts to switch under this profile, newest first.</summary>
    internal SwitchView[] Switches { get; private init; } = [];

    /// <summary>Null unless the profile is blank. Each sighting hands the watch on, and keeps what it said then.</summary>
    private (ContactWatch Watch, ElectrodeFaults Faults, bool HasJudged)? Contact { get; init; }

    private (TimeSpan At, ElectrodeFaults Faults) LatestFaults { get; init; }

    public Sighting After(in Snapshot next) =>
        new(
            next,
            next.Decision ?? (ReferenceEquals(next.Profile, Snapshot.Profile) ? Decision : default),
            next.Decision is { Event: not null } found
                    ? $"{found.ExplainEvent(next.Profile, next.Tuning)}, at {next.At.TotalSeconds:0.0} s"
                : ReferenceEquals(next.Profile, Snapshot.Profile) ? Event
                : null
        )
        {
            Contact = ContactAfter(next),
            LatestFaults = Decision.Faults.Failed.IsEmpty ? LatestFaults : (Snapshot.At, Decision.Faults),
            Switches = SwitchView.After(ReferenceEquals(next.Profile, Snapshot.Profile) ? Switches : [], next),
        };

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
        )
        {
            LinkQuality = sensor.LinkQuality(),
            VoltsPerUnit = loop.Profile.Unit?.Volts() ?? sensor.VoltsPerUnit,
        };
    }

    /// <summary>Why the limb is not moving as usual. A misplaced band does not restrain a limb that is being led.</summary>
    internal string Reason(ControlLoop loop, FitView? fit)
    {
        string? restraint = Snapshot.Command.IsDriving && loop.Supervision is null ? fit?.Restraint() : null;
        return string.Join(
            "; ",
            new[] { restraint, Snapshot.Reason(Decision, loop.SensorStatus) }.Where(each => each is [_, ..])
        );
    }

    internal Dictionary<string, JointView> Joints() =>
        Snapshot.Tuning.LimbJoints.Shown.Numbers.ToDictionary(
            joint => Limb.Names[joint],
            joint => new JointView(
                Short(Decision.LimbIntent[joint]),
                Short(Snapshot.Command.LimbVelocities[joint]),
                Short(Snapshot.Command.LimbPositions[joint])
            )
        );

    internal ElectrodeView[] Electrodes()
    {
        (ElectrodeFaults faults, ChannelSet spare) = (Faults, Snapshot.Profile.SpareChannels());
        string wellness =
            !Snapshot.Profile.IsBlank ? ElectrodeFault.None.Explain()
            : Contact is { HasJudged: true } ? "no sign of bad contact"
            : "not yet checked";
        return
        [
            .. Enumerable
                .Range(0, Snapshot.Profile.Layout.Channels)
                .Select(channel => new ElectrodeView(
                    channel + 1,
                    faults.Failed.Contains(channel),
                    Snapshot.Profile.UnusedChannels.Contains(channel) ? "left out of this profile"
                        : spare.Contains(channel) ? "not needed by this profile"
                        : faults.Failed.Contains(channel) ? faults[channel].Explain()
                        : wellness
                )),
        ];
    }

    /// <summary>Adding zero turns −0 into 0.</summary>
    internal static double Short(float value) => Math.Round(value, 4) + 0.0;

    private (ContactWatch, ElectrodeFaults, bool)? ContactAfter(in Snapshot next)
    {
        if (!next.Profile.IsBlank)
        {
            return null;
        }

        ContactWatch watch =
            Contact is { } known && Snapshot.Profile.Layout == next.Profile.Layout
                ? known.Watch
                : new(next.Profile.Layout, next.Profile.KnownSignal);
        for (int frame = 0; frame < next.Samples.Count; frame++)
        {
            watch.Push(next.Samples[frame], Activity.Unknown);
        }

        return (watch, watch.Faults, watch.HasJudged);
    }
}
