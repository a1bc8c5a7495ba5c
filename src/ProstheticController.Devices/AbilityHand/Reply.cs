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

    /// <summary>The limited motors in plain words, if any.</summary>
    public string? Notice =>
        MotorNames.Where((_, motor) => (Limited & (1 << motor)) != 0).ToArray() is [_, ..] names
            ? $"stalled or hot: {string.Join(", ", names)}; move the hand the other way, or let it cool"
            : null;
}
