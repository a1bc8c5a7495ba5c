using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Simulation;

/// <summary>A made-up clinical electrode, which rectifies and smooths what it hears, and fails as such electrodes do.</summary>
internal sealed class EnvelopeElectrode(double rateHz)
{
    /// <summary>Of each of its two stages of smoothing.</summary>
    private const double SmoothingMs = 60;

    /// <summary>It gives nothing for a muscle at rest.</summary>
    private const double DeadBandMv = 0.01;

    /// <summary>The top of its output, as the size of the muscles' signal that reaches it.</summary>
    private const float FullScaleMv = 0.6f;

    private readonly double _freshShare = 1 - Math.Exp(-1000 / (SmoothingMs * rateHz));
    private (double First, double Second) _stages;
    private long _frames;

    /// <param name="heardMv">The muscles' signal, without any offset.</param>
    public float Next(double heardMv, ElectrodeFault fault)
    {
        double turn = Math.Tau * _frames++ / rateHz;
        double size = fault switch
        {
            // Off the skin, it hears the mains, by more or less as it moves.
            ElectrodeFault.MainsHum or ElectrodeFault.Noise or ElectrodeFault.MotionArtefact => FullScaleMv
                * (0.5 + (0.25 * Math.Sin(0.7 * turn)) + (0.15 * Math.Sin(1.9 * turn))),
            _ => Math.Abs(heardMv),
        };
        _stages.First = double.Lerp(_stages.First, size, _freshShare);
        _stages.Second = double.Lerp(_stages.Second, _stages.First, _freshShare);
        return fault switch
        {
            ElectrodeFault.Saturation => FullScaleMv,
            ElectrodeFault.FlatLine => 0,
            ElectrodeFault.LostSamples => float.NaN,
            _ => (float)Math.Clamp(_stages.Second - DeadBandMv, 0, FullScaleMv),
        };
    }
}
