using ProstheticController.Signals;

namespace ProstheticController.Devices.SerialText;

/// <summary>What is made of a rate that no crystal keeps.</summary>
internal static class SketchRate
{
    /// <summary>
    /// A loop with delay(10) in it takes up to a millisecond more for reading and printing. The nearest mistakes, such
    /// as delay(4) for delay(5), are twice as far off.
    /// </summary>
    public const double Tolerance = 0.1;

    /// <summary>A sketch that keeps time by micros() is this near, even as measured through an adapter's bursts.</summary>
    private const double Meant = 0.02;

    private static readonly double[] RoundRatesHz = [50, 100, 200, 250, 500, 1000, 2000, 4000];

    public static RateCheck Check(double expectedHz, TimeProvider time) => RateCheck.Quick(expectedHz, Tolerance, time);

    public static bool Suits(double measuredHz, double profileHz) => IsWithin(Tolerance, measuredHz, profileHz);

    /// <summary>The rate for a new profile: a round one if that seems meant, or else two digits of what was measured.</summary>
    public static double Nominal(double measuredHz)
    {
        double allowedHz = Math.Clamp(measuredHz, SensorLayout.MinEnvelopeRateHz, SensorLayout.MaxRateHz);
        double rateHz = Suits(measuredHz, allowedHz) ? allowedHz : measuredHz;
        double stepHz =
            rateHz < 100 ? 1
            : rateHz < 1000 ? 10
            : 100;
        return RoundRatesHz.FirstOrDefault(
            round => IsWithin(Meant, rateHz, round),
            Math.Round(rateHz / stepHz) * stepHz
        );
    }

    public static string Mismatch(SerialAddress address, double measuredHz, double profileHz) =>
        $"{address.Path}: the board sends {measuredHz:0} Hz, but the profile is for {profileHz:0.###} Hz; "
        + "put the sketch's rate back, or calibrate anew";

    private static bool IsWithin(double share, double rateHz, double ofHz) => Math.Abs(rateHz - ofHz) <= share * ofHz;
}
