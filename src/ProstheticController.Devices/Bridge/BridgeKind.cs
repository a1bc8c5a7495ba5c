using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Checking;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Bridge;

/// <summary>A microcontroller that runs firmware-bridge, on a serial port.</summary>
public sealed class BridgeKind : ISourceKind, IOutputKind, IConfigurableKind
{
    public string Name => "bridge";

    public void Check(Settings settings) => _ = new BridgeWiring(settings);

    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        new BridgeSensor(PortOf(address), new BridgeWiring(settings));

    public IActuator OpenOutput(Address address, Settings? settings) =>
        new BridgeOutput(PortOf(address), new BridgeWiring(settings).Joints)
        {
            Currents = new BridgeWiring(settings).Currents,
        };

    public void SafeOff(Address address, Settings? settings)
    {
        using var share = new LinkShare(PortOf(address));
        WiredServo[] bearing =
        [
            .. new BridgeWiring(settings)
                .Joints.OfType<WiredServo>()
                .Where(servo => !servo.Range.LetsGoOf(servo.Joint)),
        ];
        if (bearing.Length == 0)
        {
            share.Link.Ask(BridgeMessage.Cut, BridgeLink.FirstAnswerPatience);
            return;
        }

        // One drive switches the others off. With no more, the bridge then locks itself.
        OutputSetting[] found = share.Link.Hold(new BridgeWiring(settings).Joints, BridgeLink.FirstAnswerPatience);
        IEnumerable<OutputSetting> kept = found.Select(
            (setting, channel) => bearing.Any(servo => servo.Channel == channel) ? setting : default
        );
        share.Link.Ask(BridgeMessage.Drive, BridgeLink.FirstAnswerPatience, OutputSetting.Pack(kept));
    }

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        if (address is null)
        {
            yield break;
        }

        string port = PortOf(address);
        using var share = new LinkShare(port);
        BridgeReport report = share.Link.Latest(BridgeLink.FirstAnswerPatience);
        yield return new(
            Name,
            $"{port} answers, and samples {report.Layout}; outputs: {string.Join(", ", report.Outputs)}"
        );

        share.Link.Await(_ => share.Link.Pace.IsKnown, BridgeLink.FirstAnswerPatience);
        if (share.Link.Pace.Problem is { } wrongRate)
        {
            yield return new(Name, wrongRate, IsProblem: true);
        }

        var wiring = new BridgeWiring(settings);
        foreach (CurrentInput sensor in wiring.Currents)
        {
            yield return sensor.Input < report.Layout.Channels
                ? new(Name, $"the {Limb.Spoken(sensor.Joint)} draws {sensor.AmpsIn([report]):0.00} A")
                : new(
                    Name,
                    $"it does not sample A{sensor.Input}, the current of the {Limb.Spoken(sensor.Joint)}; flash it with CHANNELS={sensor.Input + 1}",
                    IsProblem: true
                );
        }

        if (profile is not null && !wiring.ElectrodesIn(report).Matches(profile.Layout))
        {
            yield return new(
                Name,
                $"as a source it has {wiring.ElectrodesIn(report)}, but the profile is for {profile.Layout}; "
                    + "fit a profile on it, or flash it with another CHANNELS",
                IsProblem: true
            );
        }

        if (profile is not null && !wiring.HasEnvelopes && report.Samples.Max() < -BridgeReport.MidScaleCounts / 2)
        {
            yield return new(
                Name,
                "every input is near 0 V, where raw EMG rests near 2.5 V; check the electrodes' power, "
                    + "or if they give envelopes, add \"electrodes\": \"envelope\" to the config's bridge section",
                IsProblem: true
            );
        }

        if (wiring.Joints.Any(joint => joint.Channel >= OutputSetting.Outputs))
        {
            yield return new(
                Name,
                $"its further servos: {string.Join(", ", share.Link.AskFurther(BridgeLink.FirstAnswerPatience))}"
            );
        }

        if (wiring.Joints.OfType<WiredAnalogue>().Any())
        {
            share.Link.RequireAnalogue(BridgeLink.FirstAnswerPatience);
            yield return new(Name, "its firmware has analogue lines");
        }
    }

    SensorLayout ISourceKind.AskLayout(Address address, SensorLayout wanted)
    {
        using var share = new LinkShare(PortOf(address));
        return share.Link.Latest(BridgeLink.FirstAnswerPatience).Layout;
    }

    SensorRange? ISourceKind.RangeOf(Address address, Settings? settings, Profile profile) =>
        new BridgeWiring(settings).HasEnvelopes
            ? new(0, 2 * BridgeReport.MidScaleCounts, IsEnvelope: true)
            : new(-BridgeReport.MidScaleCounts, BridgeReport.MidScaleCounts);

    JointSet IOutputKind.JointsOf(Address address, Settings? settings) =>
        JointSet.Of(new BridgeWiring(settings).Joints.Select(wiring => wiring.Joint));

    private static string PortOf(Address address)
    {
        address.Expect("bridge:///dev/PORT", hasTarget: true);
        return address.Target;
    }
}
