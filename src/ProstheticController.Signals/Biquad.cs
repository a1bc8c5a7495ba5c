using NWaves.Filters.Base;
using NWaves.Filters.Butterworth;
using NWaves.Filters.Fda;

namespace ProstheticController.Signals;

/// <summary>One second-order filter section, scaled so that a0 is 1.</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public static IEnumerable<Biquad> HighPass(int order, double cornerHz, double rateHz) =>
        Sections(DesignFilter.IirHpTf(cornerHz / rateHz, PrototypeButterworth.Poles(order)));

    public static IEnumerable<Biquad> LowPass(int order, double cornerHz, double rateHz) =>
        Sections(DesignFilter.IirLpTf(cornerHz / rateHz, PrototypeButterworth.Poles(order)));

    public static Biquad Notch(double centreHz, double quality, double rateHz) =>
        From(DesignFilter.IirNotch(centreHz / rateHz, quality));

    private static IEnumerable<Biquad> Sections(TransferFunction whole) => DesignFilter.TfToSos(whole).Select(From);

    private static Biquad From(TransferFunction section)
    {
        (double[] b, double[] a) = (section.Numerator, section.Denominator);
        return new Biquad(Scaled(b, 0), Scaled(b, 1), Scaled(b, 2), Scaled(a, 1), Scaled(a, 2));

        double Scaled(double[] terms, int i) => terms.ElementAtOrDefault(i) / a[0];
    }
}
