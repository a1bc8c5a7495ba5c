namespace ProstheticController.Simulation;

/// <summary>
/// Noise of unit power with the spectrum of surface EMG, after Shwedyk (1977): one high-pass pole and two low-pass
/// ones, which put the peak near 70 Hz.
/// </summary>
internal sealed class Muscle
{
    private readonly double _slow;
    private readonly double _fast;
    private readonly double _scale = 1;
    private double _drift;
    private double _once;
    private double _twice;

    public Muscle(double rateHz, Random random)
    {
        _slow = 1 - Math.Exp(-Math.Tau * (40 + (20 * random.NextDouble())) / rateHz);
        _fast = 1 - Math.Exp(-Math.Tau * (100 + (50 * random.NextDouble())) / rateHz);

        // The impulse response, which has died away within a second, gives the power that white noise would have.
        _scale = 1 / Math.Sqrt(Enumerable.Range(0, (int)rateHz).Sum(at => Math.Pow(Shape(at == 0 ? 1 : 0), 2)));
    }

    public double Shape(double white)
    {
        _drift += _slow * (white - _drift);
        _once += _fast * (white - _drift - _once);
        _twice += _fast * (_once - _twice);
        return _scale * _twice;
    }
}
