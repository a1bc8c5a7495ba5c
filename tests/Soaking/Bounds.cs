namespace ProstheticController.Tests.Soaking;

/// <summary>What one joint may do, in the oracle's own terms.</summary>
internal readonly record struct Bounds(double Speed, double Acceleration, double Low, double High)
{
    public Bounds Within(Bounds hardware) =>
        new(
            Math.Min(Speed, hardware.Speed),
            Math.Min(Acceleration, hardware.Acceleration),
            Math.Clamp(Low, hardware.Low, hardware.High),
            Math.Clamp(High, hardware.Low, hardware.High)
        );

    public Bounds Or(Bounds other) =>
        new(
            Math.Max(Speed, other.Speed),
            Math.Max(Acceleration, other.Acceleration),
            Math.Min(Low, other.Low),
            Math.Max(High, other.High)
        );
}
