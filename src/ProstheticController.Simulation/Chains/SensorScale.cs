using ProstheticController.Signals;

namespace ProstheticController.Simulation.Chains;

/// <summary>What a sensor's driver makes of a voltage at the skin.</summary>
/// <param name="StatesUnit">The driver knows the size of a count, so its numbers are converted to a profile's unit.</param>
internal sealed record SensorScale(double VoltsPerCount, bool StatesUnit)
{
    /// <summary>What it reads for no signal.</summary>
    public float Zero { get; init; }

    /// <summary>Its rails, and the step between two readings. Null if it is taken to have neither.</summary>
    public (float Least, float Most, float Step)? Converter { get; init; }

    /// <summary>Its wiring says that the electrodes give envelopes.</summary>
    public bool HasEnvelopes { get; init; }

    public float Counts(float millivolts)
    {
        float counts = Zero + (float)(millivolts * Unit.Millivolt.Volts() / VoltsPerCount);
        return Converter is (float least, float most, float step)
            ? Math.Clamp(step * MathF.Round(counts / step), least, most)
            : counts;
    }

    /// <summary>As the samples reach a profile that has this unit.</summary>
    public float[] Delivered(float[] millivolts, Unit? unit)
    {
        float factor = StatesUnit && unit is { } wanted ? (float)(VoltsPerCount / wanted.Volts()) : 1;
        return Array.ConvertAll(millivolts, sample => factor * Counts(sample));
    }
}
