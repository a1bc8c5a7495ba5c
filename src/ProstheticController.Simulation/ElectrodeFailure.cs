using MathNet.Numerics.Distributions;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Simulation;

/// <summary>Does to one channel's samples what a fault would.</summary>
/// <param name="offset">What the channel reads for no signal.</param>
/// <param name="typical">Its usual RMS, to which the fault is scaled.</param>
public sealed class ElectrodeFailure(ElectrodeFault fault, float offset, float typical, double rateHz, int seed)
{
    private readonly Random _random = new(seed);
    private long _frames;

    internal ElectrodeFault Fault => fault;

    public static IReadOnlyDictionary<string, ElectrodeFault> Names { get; } =
        new Dictionary<string, ElectrodeFault>
        {
            ["saturation"] = ElectrodeFault.Saturation,
            ["flat"] = ElectrodeFault.FlatLine,
            ["nan"] = ElectrodeFault.LostSamples,
            ["mains"] = ElectrodeFault.MainsHum,
            ["noise"] = ElectrodeFault.Noise,
            ["artefact"] = ElectrodeFault.MotionArtefact,
        };

    /// <exception cref="InputException">There is none of that name.</exception>
    public static ElectrodeFault Named(string name) =>
        Names.TryGetValue(name, out ElectrodeFault fault)
            ? fault
            : throw new InputException(
                $"there is no fault {InputException.Quote(name)}",
                Spelling.Remedy(name, [.. Names.Keys])
            );

    public float Spoil(float sample)
    {
        double turn = Math.Tau * _frames++ / rateHz;
        return (float)(
            fault switch
            {
                ElectrodeFault.Saturation => offset + Math.Clamp(200 * (sample - offset), -12 * typical, 12 * typical),
                ElectrodeFault.FlatLine => offset,
                ElectrodeFault.LostSamples => double.NaN,
                ElectrodeFault.MainsHum => sample + (10 * typical * Math.Sin(50.2 * turn)),
                ElectrodeFault.Noise => Normal.Sample(_random, offset, 8 * typical),
                ElectrodeFault.MotionArtefact => sample
                    + (typical * ((20 * Math.Sin(2.3 * turn)) + (10 * Math.Sin(7.1 * turn)))),
                _ => sample,
            }
        );
    }
}
