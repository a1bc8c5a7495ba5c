using ProstheticController.Safety;

namespace ProstheticController.Control.Configuration;

/// <summary>How intent becomes one joint's movement. <see cref="Parameters"/> explains each value.</summary>
public sealed record JointTuning(
    double Gain = 1,
    double Threshold = 0.1,
    double Direction = 1,
    double MaxSpeed = 1.5,
    double MaxAcceleration = 8,
    double MinPosition = 0,
    double MaxPosition = 1
)
{
    public static IReadOnlyList<Parameter<JointTuning>> Parameters { get; } =
    [
        new("gain", "Gain", 0, 5, "ranges/s", "Speed at full intent.", t => t.Gain, (t, v) => t with { Gain = v }),
        new(
            "threshold",
            "Threshold",
            0,
            0.95,
            "",
            "Intent below this moves nothing.",
            t => t.Threshold,
            (t, v) => t with { Threshold = v }
        ),
        new(
            "direction",
            "Direction",
            -1,
            1,
            "",
            "1, or -1 to reverse the joint.",
            t => t.Direction,
            (t, v) => t with { Direction = v }
        ),
        new(
            "max_speed",
            "Top speed",
            0,
            5,
            "ranges/s",
            "The gate lets nothing faster through.",
            t => t.MaxSpeed,
            (t, v) => t with { MaxSpeed = v }
        ),
        new(
            "max_acceleration",
            "Top acceleration",
            0.1,
            100,
            "ranges/s²",
            "Limits speeding up; braking is immediate.",
            t => t.MaxAcceleration,
            (t, v) => t with { MaxAcceleration = v }
        ),
        new(
            "min_position",
            "Lowest position",
            0,
            1,
            "range",
            "The low end of travel.",
            t => t.MinPosition,
            (t, v) => t with { MinPosition = v }
        ),
        new(
            "max_position",
            "Highest position",
            0,
            1,
            "range",
            "The high end of travel.",
            t => t.MaxPosition,
            (t, v) => t with { MaxPosition = v }
        ),
    ];

    /// <summary>A regressor's estimate says where the joint should be, rather than how fast it should move.</summary>
    public bool ByPosition { get; init; }

    /// <summary>The joint stays where it is, whatever is asked of it. A hand can still be opened without muscles.</summary>
    internal bool IsLocked { get; init; }

    public JointLimits Limits => new((float)MaxSpeed, (float)MaxAcceleration, (float)MinPosition, (float)MaxPosition);

    /// <summary>For a negative intent, such as opening the hand. Reversing the joint does not exchange the two ways.</summary>
    internal WayTuning Falling { get; init; }

    /// <summary>For a positive intent, such as closing the hand.</summary>
    internal WayTuning Rising { get; init; }

    /// <summary>
    /// Ameri's mapping, which every scheme uses: nothing up to the threshold, then a straight line to the gain. Both are
    /// those of the intent's own way.
    /// </summary>
    public float Velocity(float intent)
    {
        (double gain, double threshold) = (GainTowards(intent), ThresholdTowards(intent));
        return (float)(
            Direction * gain * Math.CopySign(Math.Max(0, Math.Abs(intent) - threshold) / (1 - threshold), intent)
        );
    }

    /// <summary>Spreads −1 to 1 over the travel.</summary>
    public float Position(float intent) => (float)double.Lerp(MinPosition, MaxPosition, (1 + (Direction * intent)) / 2);

    /// <summary>Those that every joint has, and then those of this joint's two ways.</summary>
    internal static Parameter<JointTuning>[] ParametersOf(int joint) =>
        [.. Parameters, .. WayTuning.ParametersOf(joint)];

    /// <summary>Goes between a digit's place in a grip and its position, which differ if it is reversed.</summary>
    internal float Mounted(float place) => Direction < 0 ? 1 - place : place;

    internal WayTuning Towards(float intent) => intent < 0 ? Falling : Rising;

    internal double GainTowards(float intent) => Towards(intent).Gain ?? Gain;

    internal double ThresholdTowards(float intent) => Towards(intent).Threshold ?? Threshold;

    internal JointTuning With(Settings settings, int joint)
    {
        Parameter<JointTuning>[] parameters = ParametersOf(joint);
        settings.Allow([.. parameters.Select(parameter => parameter.Name), "by_position", "locked"]);
        JointTuning changed = parameters.Aggregate(this, (tuning, parameter) => parameter.Read(tuning, settings));
        changed = changed with
        {
            ByPosition = settings.Flag("by_position") ?? ByPosition,
            IsLocked = settings.Flag("locked") ?? IsLocked,
        };
        if (Math.Abs(changed.Direction) != 1)
        {
            throw settings.Error("direction", $"is {changed.Direction}", "give 1 or -1");
        }

        return changed.MinPosition <= changed.MaxPosition
            ? changed
            : throw settings.Error(
                "min_position",
                $"is {changed.MinPosition}, above max_position",
                $"give {changed.MaxPosition} or less"
            );
    }
}
