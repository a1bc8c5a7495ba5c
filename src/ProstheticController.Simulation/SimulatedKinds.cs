using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Simulation;

public sealed class SimulatedWearerKind : IRawSourceKind
{
    /// <summary>About as many as people with intact hands make.</summary>
    private const double UsualBursts = 0.35;

    /// <summary>As large as a contraction.</summary>
    private const double InterferenceMv = 0.2;

    public string Name => "sim";

    bool IRawSourceKind.GivesRawEmg(Address address) => address.Text("signal") != SignalKind.Envelope.Name;

    public ISensor OpenSource(Address address, Settings? settings, Profile profile)
    {
        address.Expect(
            "sim or sim?person=N&seed=N&signal=envelope&turn=DEGREES&mirrored=on&bursts=SHARE&idle=on&fault=NAME&channels=3,4&interference=NAME&from=S&until=S",
            hasTarget: false,
            [
                "person",
                "seed",
                "signal",
                "turn",
                "mirrored",
                "bursts",
                "idle",
                "fault",
                "channels",
                "interference",
                "from",
                "until",
            ]
        );
        int person = address.Number<int>("person") ?? 0;
        int seed = address.Number<int>("seed") ?? SimulatedWearer.LiveSeed;
        SignalKind signal = address.Text("signal") is { } name ? SignalKind.Named(name) : profile.SignalKind;
        signal.RequireRate(profile.Layout.RateHz);
        var wearer = new SimulatedWearer(profile.Layout, signal, person, seed, address.Number<int>("turn") ?? 0)
        {
            ReleaseBursts = address.Number<double>("bursts") ?? UsualBursts,
            IsMirrored = address.Switch("mirrored") ?? false,
        };
        (double fromS, double untilS) = (
            address.Number<double>("from") ?? 3,
            address.Number<double>("until") ?? double.PositiveInfinity
        );
        Mishap? mishap = address.Text("fault") is not { } fault
            ? null
            : new Mishap(
                ElectrodeFailure.Named(fault),
                ChannelSet.Parse(address.Text("channels") ?? "1", profile.Layout.Channels),
                fromS,
                untilS
            );
        IEnumerable<string> labels = Routine.LabelsFor(profile);
        return new SimulatedSensor(
            wearer,
            address.Switch("idle") ?? true ? labels.Append(Motions.Idle) : labels,
            mishap
        )
        {
            Disturbed = address.Text("interference") is { } kind
                ? (new(Disturbance.Named(kind), profile.Layout, signal.IsSmooth, InterferenceMv, seed), fromS, untilS)
                : null,
        };
    }
}

public sealed class VirtualHandKind : IOutputKind
{
    public string Name => "virtual";

    public IActuator OpenOutput(Address address, Settings? settings)
    {
        JointSet joints = JointsIn(address);
        return address.Text("object") is not { } thing ? new VirtualHand()
            : !joints.Has(Limb.Hand) ? throw address.Error("give it a hand to hold the object with")
            : new VirtualHand
            {
                Palm = new(Thing.Parse(thing, address.Error)),
                Fingers = Grasp.Fingers.Remove(Limb.Hand).Where(joints.Has).DefaultIfEmpty(Limb.Hand).ToArray(),
            };
    }

    /// <summary>It has no motors.</summary>
    public void SafeOff(Address address, Settings? settings) { }

    JointSet IOutputKind.JointsOf(Address address, Settings? settings) => JointsIn(address);

    private static JointSet JointsIn(Address address)
    {
        address.Expect("virtual or virtual?joints=hand,wrist&object=egg", hasTarget: false, "joints", "object");
        return address.Text("joints") is { } names ? JointSet.Parse(names, address.Error) : JointSet.Usual;
    }
}
