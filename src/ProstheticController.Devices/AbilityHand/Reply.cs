using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.AbilityHand;

/// <param name="Limited">A bit for each motor that the hand's stall or heat protection is holding back.</param>
internal sealed record Reply(Pose Pose, byte Limited)
{
    private static readonly string[] MotorNames =
    [
        "index finger",
        "middle finger",
        "ring finger",
        "little finger",
        "thumb",
        "thumb rotator",
    ];

    /// <summary>Empty if the reply has speeds in their place.</summary>
    public double[] CurrentsA { get; init; } = [];

    /// <summary>Each digit's sensors together; null if the reply has none.</summary>
    public double[]? ForcesN { get; init; }

    public HandReading Reading => new(Pose, Limited, CurrentsA, ForcesN);

    /// <summary>The limited motors in plain words, if any.</summary>
    public string? Notice =>
        MotorNames.Where((_, motor) => (Limited & (1 << motor)) != 0).ToArray() is [_, ..] names
            ? $"stalled or hot: {string.Join(", ", names)}; move the hand the other way, or let it cool"
            : null;
}
