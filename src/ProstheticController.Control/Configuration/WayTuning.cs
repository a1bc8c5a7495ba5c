using ProstheticController.Control.Movement;

namespace ProstheticController.Control.Configuration;

/// <summary>What overrules a joint's gain and threshold in one of its two ways. Null leaves the joint's own.</summary>
internal readonly record struct WayTuning(double? Gain = null, double? Threshold = null)
{
    /// <summary>In the joint's own words, such as <c>opening_gain</c>.</summary>
    public static IEnumerable<Parameter<JointTuning>> ParametersOf(int joint) =>
        ((int[])[-1, 1]).SelectMany(way => (Parameter<JointTuning>[])[GainOf(joint, way), ThresholdOf(joint, way)]);

    public static Parameter<JointTuning> GainOf(int joint, int way) =>
        Overruling("gain", joint, way, own => own.Gain, (own, value) => own with { Gain = value });

    public static Parameter<JointTuning> ThresholdOf(int joint, int way) =>
        Overruling("threshold", joint, way, own => own.Threshold, (own, value) => own with { Threshold = value });

    /// <summary>It has the range and the unit of the parameter that it overrules.</summary>
    private static Parameter<JointTuning> Overruling(
        string name,
        int joint,
        int way,
        Func<WayTuning, double?> get,
        Func<WayTuning, double, WayTuning> with
    )
    {
        Parameter<JointTuning> both = JointTuning.Parameters.Single(parameter => parameter.Name == name);
        return both with
        {
            Name = $"{Limb.NameOf(joint, way)}_{name}",
            Label = $"{SettingSchema.Capitalised(Limb.NameOf(joint, way))} {both.Label.ToLowerInvariant()}",
            Help = $"Overrules {name} for {Limb.MotionOf(joint, way)}.",
            Get = t => get(t.Towards(way)) ?? both.Get(t),
            With = (t, v) => way < 0 ? t with { Falling = with(t.Falling, v) } : t with { Rising = with(t.Rising, v) },
            Follows = (name, t => get(t.Towards(way)) is not null),
        };
    }
}
