using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Myo;
using ProstheticController.Simulation.Emulators.Bluetooth;
using ProstheticController.Simulation.Emulators.Myo;

namespace ProstheticController.Simulation.Chains;

internal sealed class EmulatedMyoSource : EmulatedSource
{
    public override bool IsRadio => true;

    public override SensorScale ScaleFor(ChainPlan plan, Profile profile) =>
        new(EmulatedMyo.VoltsPerCount, StatesUnit: false) { Converter = (sbyte.MinValue, sbyte.MaxValue, 1) };

    public override ISensor Open(EmulatedChain chain)
    {
        MyoSetup.Layout.RequireMatch(chain.Profile.Layout, "Myo");
        var myo = new EmulatedMyo(new(chain.Sample(MyoSetup.Layout))) { AskedInterval = chain.Plan.RadioInterval };
        EmulatedRadio radio = chain.Own(new EmulatedRadio(socket: null, myo, options: ""));
        var kind = new MyoKind { BusAddress = radio.BusAddress };
        return kind.OpenSource(chain.Plan.Source.At(myo.Address), null, chain.Profile);
    }
}
