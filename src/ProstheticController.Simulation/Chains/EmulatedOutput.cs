using ProstheticController.Control;
using ProstheticController.Devices;
using ProstheticController.Devices.AbilityHand;
using ProstheticController.Devices.Bridge;
using ProstheticController.Devices.Dynamixel;
using ProstheticController.Devices.RoHand;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.AbilityHand;
using ProstheticController.Simulation.Emulators.Dynamixel;
using ProstheticController.Simulation.Emulators.RoHand;

namespace ProstheticController.Simulation.Chains;

/// <summary>Joins a limb's driver to its emulator. The driver of any other kind is never called.</summary>
internal static class EmulatedOutput
{
    /// <summary>For each kind, its driver, and what starts its emulator and gives that one's port.</summary>
    private static readonly (IOutputKind Kind, Func<EmulatedChain, string> Start)[] All =
    [
        (new AbilityHandKind(), chain => PortIn(chain.Own(new AbilityHandEmulator(OptionsFor(chain))).Output)),
        (new RoHandKind(), StartRoHand),
        (new DynamixelKind(), StartServos),
        (new BridgeKind(), chain => chain.SharedPort ?? EmulatedBridge.StartAsLimb(chain)),
    ];

    /// <summary>Only Linux has the emulators' transports.</summary>
    public static bool Has(string kind) => OperatingSystem.IsLinux() && All.Any(each => each.Kind.Name == kind);

    /// <summary>A virtual hand stands in for a limb that has no emulator.</summary>
    public static IActuator Open(EmulatedChain chain)
    {
        (Address output, var standIn) = (chain.Plan.Output, new VirtualHandKind());
        if (!Has(output.Kind))
        {
            return output.Kind == standIn.Name ? standIn.OpenOutput(output, null) : new VirtualHand();
        }

        (IOutputKind kind, Func<EmulatedChain, string> start) = All.Single(each => each.Kind.Name == output.Kind);
        return kind.OpenOutput(output.At(start(chain)), chain.Plan.OutputWiring);
    }

    private static string StartRoHand(EmulatedChain chain)
    {
        int node = RoHandKind.NodeOf(chain.Plan.Output.At(EmulatedSource.Anywhere));
        return PortIn(chain.Own(new RoHandEmulator(OptionsFor(chain), node: node)).Output);
    }

    /// <summary>Each of the wiring's servos starts in the middle of its own travel.</summary>
    private static string StartServos(EmulatedChain chain)
    {
        IEnumerable<BusServo> wired = chain.Plan.OutputWiring is { } wiring ? DynamixelWiring.Read(wiring).Servos : [];
        var servos = wired.ToDictionary(servo => (int)servo.Id, servo => new EmulatedServo(servo.CountAt(0.5f)));
        return PortIn(chain.Own(new DynamixelEmulator(path: null, servos, orders: chain.Orders)).Output);
    }

    private static EmulatorOptions OptionsFor(EmulatedChain chain) =>
        new(new EmulatedEmg(SimulatedWearer.DefaultLayout)) { Orders = chain.Orders };

    private static string PortIn(string address) => new Address(address).Target;
}
