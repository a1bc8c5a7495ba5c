using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Trigno;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators.Trigno;

namespace ProstheticController.Simulation.Chains;

internal sealed class EmulatedTrignoSource : EmulatedSource
{
    public override SensorScale ScaleFor(ChainPlan plan, Profile profile) => new(VoltsPerCount: 1, StatesUnit: true);

    /// <summary>The base has a sensor in each slot that the address names.</summary>
    public override ISensor Open(EmulatedChain chain)
    {
        SensorLayout layout = chain.Profile.Layout;
        int[] slots = TrignoAddress.From(chain.Plan.Source.At(Anywhere)).Sensors
            ?? [.. Enumerable.Range(1, Math.Min(layout.Channels, TrignoAddress.Slots))];
        (layout with { Channels = slots.Length }).RequireMatch(layout, "Trigno");
        TrignoEmulator utility = chain.Own(
            new TrignoEmulator(new(chain.Sample(layout)), new(slots, TrignoEmulator.OwnRateFor(layout.RateHz)))
        );
        return new TrignoKind().OpenSource(
            chain.Plan.Source.At(new Address(utility.Source).Target),
            null,
            chain.Profile
        );
    }
}
