namespace ProstheticController.Signals;

public enum CovarianceForm
{
    /// <summary>The matrix logarithm. It decodes best, but every feature depends on every channel.</summary>
    Logarithm,

    /// <summary>Log variances and Fisher-transformed correlations, so that a channel can be left out.</summary>
    Pairwise,
}

/// <summary>
/// Describes a window by the upper triangle of its transformed channel covariance, and then, band by band, each
/// channel's log power. In these terms a change of effort is a shift, and motions part along straight lines.
/// </summary>
public sealed class CovarianceFeatures : IFeatures
{
    private const int Bands = 4;
    private const double LowestHz = 20;

    // Shares of the window's mean power that are added before a logarithm, so that dead, bridged or too few
    // samples leave it finite.
    private const double Ridge = 1e-4;
    private const double BandFloor = 1e-5;

    /// <summary>Likewise keeps the transform of a perfect correlation finite.</summary>
    private const double MostCorrelation = 0.99;

    /// <summary>The least power that a window is taken to have, as a share of the calibration's.</summary>
    private const double Silence = 1e-9;

    private readonly int _channels;
    private readonly double _scale;
    private readonly BandPowers _bands;
    private readonly double[] _covariance;
    private readonly SymmetricLogarithm? _logarithm;

    /// <param name="typicalPower">The mean square of the calibration signal; dividing by it removes the unit.</param>
    public CovarianceFeatures(
        SensorLayout layout,
        FrontEndSettings settings,
        double typicalPower,
        CovarianceForm form = CovarianceForm.Logarithm
    )
    {
        int length = layout.FramesIn(settings.WindowMs);
        _channels = layout.Channels;
        _scale = 1 / (typicalPower * length);
        _covariance = new double[_channels * _channels];
        _logarithm = form == CovarianceForm.Logarithm ? new SymmetricLogarithm(_channels) : null;
        _bands = new BandPowers([.. Enumerable.Range(0, Bands + 1).Select(EdgeHz)], length, layout.RateHz);

        // Edges evenly spaced in √frequency leave the lowest band a few terms even in a short window.
        double EdgeHz(int edge) =>
            Math.Pow(
                double.Lerp(Math.Sqrt(LowestHz), Math.Sqrt(settings.TopHz(layout.RateHz)), (double)edge / Bands),
                2
            );
    }

    public static int CountFor(int channels) => (channels * (channels + 1) / 2) + (Bands * channels);

    /// <summary>For each feature, the channels that it is about, and its band or −1.</summary>
    public static (int First, int Second, int Band)[] Subjects(int channels) =>
        [
            .. from first in Enumerable.Range(0, channels)
            from second in Enumerable.Range(first, channels - first)
            select (first, second, -1),
            .. from band in Enumerable.Range(0, Bands)
            from channel in Enumerable.Range(0, channels)
            select (channel, channel, band),
        ];

    public void Compute(Window window, Span<float> features)
    {
        double meanPower = Silence;
        for (int i = 0; i < _channels; i++)
        {
            for (int j = i; j < _channels; j++)
            {
                _covariance[(i * _channels) + j] = _covariance[(j * _channels) + i] =
                    _scale * ShortVectors.Dot(window[i], window[j]);
            }

            meanPower += _covariance[i * (_channels + 1)] / _channels;
        }

        for (int i = 0; i < _channels; i++)
        {
            _covariance[i * (_channels + 1)] += Ridge * meanPower;
        }

        if (_logarithm is null)
        {
            TransformPairs(features);
        }
        else
        {
            _logarithm.Compute(_covariance, features);
        }

        MeasureBands(window, BandFloor * meanPower, features[(_channels * (_channels + 1) / 2)..]);
    }

    private void TransformPairs(Span<float> features)
    {
        for (int i = 0, at = 0; i < _channels; i++)
        {
            double variance = _covariance[i * (_channels + 1)];
            features[at++] = (float)Math.Log(variance);
            for (int j = i + 1; j < _channels; j++)
            {
                double correlation =
                    _covariance[(i * _channels) + j] / Math.Sqrt(variance * _covariance[j * (_channels + 1)]);
                features[at++] = (float)Math.Atanh(MostCorrelation * correlation);
            }
        }
    }

    private void MeasureBands(Window window, double floor, Span<float> features)
    {
        Span<double> powers = stackalloc double[Bands];
        for (int channel = 0; channel < _channels; channel++)
        {
            _bands.Measure(window[channel], powers);
            for (int band = 0; band < Bands; band++)
            {
                features[(band * _channels) + channel] = (float)Math.Log((_scale * powers[band]) + floor);
            }
        }
    }
}
