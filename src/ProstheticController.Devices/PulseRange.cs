using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices;

/// <summary>How a joint's positions map to its servo's pulses.</summary>
/// <param name="MinUs">The pulse at position 0. It is the longer of the two for a servo mounted the other way.</param>
/// <param name="MaxUs">The pulse at position 1.</param>
/// <param name="StartPosition">Where the servo is taken to be at start-up, since it cannot tell.</param>
internal sealed record PulseRange(int MinUs, int MaxUs, float? StartPosition)
{
    public static readonly string[] SettingNames = ["min_pulse_us", "max_pulse_us", "start_position", Load.Setting];

    private const int ShortestUs = 400;
    private const int LongestUs = 2600;

    /// <summary>A pulse that is read back has been rounded, by a PCA9685 to 5 µs.</summary>
    private const double RoundingUs = 5;

    /// <inheritdoc cref="Load.LetsGo"/>
    private bool? LetsGo { get; init; }

    public static PulseRange Usual { get; } = new(MinUs: 1000, MaxUs: 2000, StartPosition: null);

    /// <param name="shortestUs">With <paramref name="longestUs"/>, what the device can send.</param>
    public static PulseRange Read(Settings servo, int shortestUs = ShortestUs, int longestUs = LongestUs)
    {
        var range = new PulseRange(
            servo.Whole("min_pulse_us", shortestUs, longestUs) ?? Usual.MinUs,
            servo.Whole("max_pulse_us", shortestUs, longestUs) ?? Usual.MaxUs,
            (float?)servo.Number("start_position", 0, 1)
        )
        {
            LetsGo = servo.Flag(Load.Setting),
        };
        return range.MinUs != range.MaxUs
            ? range
            : throw servo.Error("max_pulse_us", "equals min_pulse_us", "give the pulses at the two ends of travel");
    }

    public bool LetsGoOf(int joint) => Load.LetsGo(joint, LetsGo);

    public int PulseUs(float position) => (int)Math.Round(double.Lerp(MinUs, MaxUs, position));

    public float NearestPosition(double pulseUs) => (float)Math.Clamp((pulseUs - MinUs) / (MaxUs - MinUs), 0, 1);

    /// <summary>Null for a pulse outside this servo's travel.</summary>
    public float? PositionOf(double pulseUs)
    {
        float position = NearestPosition(pulseUs);
        return Math.Abs(PulseUs(position) - pulseUs) <= RoundingUs ? position : null;
    }
}
