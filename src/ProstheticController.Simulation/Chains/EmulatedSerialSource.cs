using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.SerialText;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.SerialText;

namespace ProstheticController.Simulation.Chains;

internal sealed class EmulatedSerialSource : EmulatedSource
{
    /// <summary>A board's numbers are passed on as they are, so this one prints them in the profile's unit.</summary>
    public override SensorScale ScaleFor(ChainPlan plan, Profile profile) =>
        new((profile.Unit ?? Unit.Millivolt).Volts(), StatesUnit: false);

    /// <summary>The electrodes are in the columns that the address names, and any others hold 0.</summary>
    public override ISensor Open(EmulatedChain chain)
    {
        SensorLayout layout = chain.Profile.Layout;
        int[] columns = SerialAddress.From(chain.Plan.Source.At(Anywhere)).Columns
            ?? [.. Enumerable.Range(1, layout.Channels)];
        (layout with { Channels = columns.Length }).RequireMatch(layout, $"{chain.Plan.Source}");
        EmulatedEmg emg = chain.Sample(layout with { Channels = columns.Max() }, (counts, line) =>
        {
            for (int channel = 0; channel < counts.Length; channel++)
            {
                line[columns[channel] - 1] = counts[channel];
            }
        });
        SerialEmulator board = chain.Own(new SerialEmulator(new(emg)));
        return new SerialKind().OpenSource(chain.Plan.Source.At(board.Port), null, chain.Profile);
    }
}
