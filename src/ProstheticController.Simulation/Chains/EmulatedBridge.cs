using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Bridge;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bridge;

namespace ProstheticController.Simulation.Chains;

/// <summary>A bridge as the sensor, as the limb, or as both. Its current sensors read no current.</summary>
internal sealed class EmulatedBridge : EmulatedSource
{
    private const int MidScale = BridgeReport.MidScaleCounts;

    /// <summary>For a limb that does not share the sensor's bridge. Returns its port.</summary>
    public static string StartAsLimb(EmulatedChain chain)
    {
        float[] idle = IdleInputs(new(chain.Plan.OutputWiring));
        return Start(chain, new(SimulatedWearer.DefaultLayout with { Channels = idle.Length }, idle), chain.Orders);
    }

    public override SensorScale ScaleFor(ChainPlan plan, Profile profile)
    {
        var wiring = new BridgeWiring(plan.SourceWiring);
        return new(wiring.VoltsPerCount, StatesUnit: true)
        {
            HasEnvelopes = wiring.HasEnvelopes,
            Converter = wiring.HasEnvelopes ? (0, (2 * MidScale) - 1, 1) : (-MidScale, MidScale - 1, 1),
        };
    }

    public override ISensor Open(EmulatedChain chain)
    {
        (SensorLayout wanted, var wiring) = (chain.Profile.Layout, new BridgeWiring(chain.Plan.SourceWiring));
        int[] currents = [.. wiring.Currents.Select(sensor => sensor.Input)];
        int electrodes = currents.DefaultIfEmpty(Math.Min(wanted.Channels, BridgeReport.MostChannels)).Min();
        var layout = new SensorLayout(electrodes, Math.Round(wanted.RateHz));
        layout.RequireMatch(wanted, "bridge");

        (float[] idle, int inputs) = (IdleInputs(wiring), currents.Select(input => input + 1).Append(electrodes).Max());
        EmulatedEmg emg = chain.Sample(layout with { Channels = inputs }, (counts, scan) =>
        {
            idle.AsSpan(0, inputs).CopyTo(scan);
            for (int input = 0; input < electrodes; input++)
            {
                scan[input] = counts[input] - (wiring.HasEnvelopes ? MidScale : 0);
            }
        });
        string port = Start(chain, emg, chain.Plan.IsOneDevice ? chain.Orders : null);
        chain.SharedPort = chain.Plan.IsOneDevice ? port : null;
        return new BridgeKind().OpenSource(chain.Plan.Source.At(port), chain.Plan.SourceWiring, chain.Profile);
    }

    private static float[] IdleInputs(BridgeWiring wiring)
    {
        float[] counts = new float[BridgeReport.MostChannels];
        wiring.Currents.ForEach(sensor => counts[sensor.Input] = (float)sensor.ZeroCounts);
        return counts;
    }

    private static string Start(EmulatedChain chain, EmulatedEmg emg, OrderLog? orders) =>
        new Address(chain.Own(new BridgeEmulator(new(emg) { Orders = orders })).Address).Target;
}
