using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.GForce;
using ProstheticController.Simulation.Emulators.Bluetooth;
using ProstheticController.Simulation.Emulators.GForce;

namespace ProstheticController.Simulation.Chains;

internal sealed class EmulatedGForceSource : EmulatedSource
{
    public override bool IsRadio => true;

    public override SensorScale ScaleFor(ChainPlan plan, Profile profile)
    {
        var setup = new GForceSetup(AddressIn(plan), profile);
        float step = setup.GainFor(setup.Formats[0]);
        return new(setup.VoltsPerCount, StatesUnit: true)
        {
            Zero = MathF.ScaleB(ArmbandConverter.Zero, setup.DeliveredBits - 8),
            Converter = (0, (1 << setup.DeliveredBits) - step, step),
        };
    }

    public override ISensor Open(EmulatedChain chain)
    {
        Address address = AddressIn(chain.Plan);
        var setup = new GForceSetup(address, chain.Profile);
        setup.Layout.RequireMatch(chain.Profile.Layout, "gForce");
        var armband = new EmulatedArmband(
            address.Target,
            new(chain.Sample(setup.Layout)),
            new() { AskedInterval = chain.Plan.RadioInterval }
        );
        EmulatedRadio radio = chain.Own(new EmulatedRadio(socket: null, armband, options: ""));
        return new GForceKind { BusAddress = radio.BusAddress }.OpenSource(address, null, chain.Profile);
    }

    private static Address AddressIn(ChainPlan plan) => plan.Source.At(GForceEmulator.DeviceAddress);
}
