using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Control;

/// <summary>States and faults as people are told them.</summary>
public static class PlainWords
{
    private const double PoorLoss = 0.08;

    /// <summary>Programs read these, so they never change.</summary>
    public static string Name(this ControlState state) =>
        state switch
        {
            ControlState.Waiting => "waiting",
            ControlState.Active => "active",
            ControlState.Degraded => "degraded",
            ControlState.Holding => "holding",
            ControlState.Stopped => "stopped",
            _ => throw new ArgumentOutOfRangeException(nameof(state)),
        };

    /// <summary>Why the limb is not moving as usual; empty while it is, or is stopped.</summary>
    public static string Reason(this Snapshot snapshot, Decision decision) => snapshot.Reason(decision, sensor: null);

    /// <summary>The class that moves the limb, or else the joints that move, or else rest. What the limb lacks is left out.</summary>
    public static string Motion(this Snapshot snapshot, Decision decision) =>
        snapshot.Command.IsOpening && snapshot.Command.LimbVelocities != default ? Motions.HandOpen
        : !snapshot.Command.IsDriving ? Motions.Rest
        : decision.Motion is { } motion ? PartMade(snapshot.Profile.Labels[motion], snapshot.Tuning)
        : snapshot.Command.LimbVelocities == default ? Motions.Rest
        : string.Join(
            ' ',
            Limb.Names.Index()
                .Where(joint => snapshot.Command.LimbVelocities[joint.Index] != 0)
                .Select(joint => $"{joint.Item}{(snapshot.Command.LimbVelocities[joint.Index] > 0 ? '+' : '-')}")
        );

    /// <inheritdoc cref="Reason(Snapshot, Decision)"/>
    internal static string Reason(this Snapshot snapshot, Decision decision, SensorStatus? sensor) =>
        snapshot.Command.State == ControlState.Stopped ? ""
        : snapshot.Command.IsOpening ? "opening the hand without muscles"
        : Hold.Of(snapshot, decision, sensor) is { } hold ? hold.Reason
        : decision.HandLocked ? ""
        : string.Join(
            "; ",
            Limb.Names.Index()
                .Where(joint => decision.LimbAwaited[joint.Index] != 0)
                .Select(joint =>
                    $"the {joint.Item} stays until the wearer takes it up, towards {Limb.MotionOf(joint.Index, (int)(decision.LimbAwaited[joint.Index] * snapshot.Tuning.AllJoints[joint.Index].Direction))}"
                )
        );

    /// <summary>Continues a sentence that ends in a motion. Empty if the limb can make it.</summary>
    internal static string ExplainLack(this JointSet limb, string motion) =>
        limb.LackedFor(motion) is [_, ..] lacked
            ? $", but the limb has no {string.Join(" or ", lacked).Replace('_', ' ')}"
            : "";

    public static string Link(this SensorStatus sensor) =>
        sensor switch
        {
            { Problem: { } problem } => $"no usable signal: {InputException.Printable(problem)}",
            { Connections: 0 } => "connecting",
            _ => "connected",
        };

    /// <summary>How much the link loses, and what to do about it. Null until that is known.</summary>
    internal static string? LinkQuality(this SensorStatus sensor) =>
        sensor.RecentLoss switch
        {
            null => null,
            < 0.005 => "good",
            < PoorLoss and double share =>
                $"fair: {Math.Max(1, 100 * share):0} % of the signal is lost, and short gaps are bridged",
            double share =>
                $"poor: {100 * share:0} % of the signal is lost, so the limb may pause; bring the sensor and the controller closer, and check the battery",
        };

    internal static bool IsLinkPoor(this SensorStatus sensor) => sensor.RecentLoss >= PoorLoss;

    public static string Explain(this Hazard hazard) => hazard == Hazard.None ? "" : Hold.For(hazard).Cause;

    public static string Outputs(this Profile profile) =>
        string.Join(", and ", Scheme.AllOf(profile).Select(scheme => scheme.Summary));

    /// <inheritdoc cref="WholeMotionScheme.Explain"/>
    public static string ExplainEvent(this Decision decision, Profile profile, Tuning tuning) =>
        WholeMotionScheme.Explain(decision, profile, tuning);

    /// <summary>Empty if all is well.</summary>
    public static string Explain(this ElectrodeFaults faults) =>
        string.Join(
            "; ",
            faults
                .Failed.ToArray()
                .GroupBy(channel => faults[channel])
                .Select(alike =>
                    $"electrode{(alike.Count() > 1 ? "s" : "")} {string.Join(", ", alike.Select(channel => channel + 1))}: {alike.Key.Explain()}"
                )
        );

    public static string Explain(this ElectrodeFault fault) =>
        fault switch
        {
            ElectrodeFault.None => "working",
            ElectrodeFault.LostSamples => "samples are being lost",
            ElectrodeFault.FlatLine => "no signal, as from a broken lead",
            ElectrodeFault.Saturation => "saturated",
            ElectrodeFault.MainsHum => "mains hum, as from poor skin contact",
            ElectrodeFault.Noise => "noisy, as when lifted off the skin",
            ElectrodeFault.MotionArtefact => "moving on the skin",
            ElectrodeFault.Buzz => "buzzing, as beside a phone",
            ElectrodeFault.Bridged => "joined to a neighbour, as by sweat",
            _ => throw new ArgumentOutOfRangeException(nameof(fault)),
        };

    /// <param name="failure">The decoder's exception, if it threw.</param>
    public static string Explain(this Fallback fallback, Exception? failure) =>
        fallback switch
        {
            Fallback.None => "",
            Fallback.InferenceFailed =>
                $"the network failed ({InputException.Printable(failure?.Message ?? "its scores were not numbers")}); falling back on the covariance decoder",
            Fallback.DeadlinesMissed =>
                "the network keeps missing its deadline; falling back on the covariance decoder",
            Fallback.CompositeFailed =>
                $"no whole motion is recognised: their network failed ({InputException.Printable(failure?.Message ?? "")})",
            Fallback.NoAcceleration => "no whole motion is recognised: the sensor is sending no acceleration",
            _ => throw new ArgumentOutOfRangeException(nameof(fallback)),
        };

    private static string PartMade(string label, Tuning tuning) =>
        tuning.SuitsLimb(label)
            ? label
            : string.Join('+', Motions.Parts(tuning.MotionOf(label)).Where(tuning.LimbJoints.CanMake));
}
