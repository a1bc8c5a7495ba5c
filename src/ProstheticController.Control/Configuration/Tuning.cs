using System.Collections.Immutable;
using ProstheticController.Control.Intending;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Sensing;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Control.Configuration;

/// <summary>How decisions become movement. <see cref="Parameters"/> explains each number.</summary>
public sealed record Tuning(
    double Rejection = 0.7,
    double RampMs = 200,
    double MaxFailedElectrodes = 2,
    double DegradedSpeed = 0.75,
    double EventMs = 500
)
{
    public static IReadOnlyList<Parameter<Tuning>> Parameters { get; } =
    [
        IntentSettings.Rejection,
        VelocityRamp.Duration,
        ElectrodeWatch.MostFailed,
        ElectrodeWatch.DegradedSpeed,
        WholeMotionStage.Duration,
        IntentSettings.ReleaseGuard,
        IntentSettings.PatternTolerance,
        ContractionLimit.Longest,
        IntentSettings.UnfamiliarMargin,
        MisfitGuard.Speed,
        IntentSettings.Responsiveness,
    ];

    /// <summary>How to decode without a failed channel. On held-out repetitions, refitting served every decoder best.</summary>
    public Substitution Substitution { get; init; } = Substitution.Refit;

    /// <summary>In the order of <see cref="Limb.Joints"/>.</summary>
    public ImmutableArray<JointTuning> Joints { get; init; } = [.. Limb.Joints.Select(_ => new JointTuning())];

    /// <summary>The motion that a label makes, where that is not the motion of the same name.</summary>
    public ImmutableDictionary<string, string> Assignments { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The joint that a regressor's DoF moves, where that is not the joint of the same name.</summary>
    public ImmutableDictionary<string, string> DofJoints { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The action that a whole motion is bound to, where that is not its default.</summary>
    public ImmutableDictionary<string, string> Events { get; init; } = ImmutableDictionary<string, string>.Empty;

    internal double Responsiveness { get; init; } = IntentSettings.UsualResponsiveness;

    internal double ReleaseGuardMs { get; init; } = IntentSettings.UsualGuardMs;

    internal double PatternTolerance { get; init; } = IntentSettings.UsualTolerance;

    internal double LongestContractionS { get; init; } = 12;

    internal double UnfamiliarMargin { get; init; } = 0.25;

    internal double MisplacedSpeed { get; init; }

    /// <summary>The decoder uses what the learner has learnt during wear.</summary>
    internal bool Adaptation { get; init; } = true;

    /// <summary>The joints that the limb has. It is no setting: it comes from the output, by <see cref="HardwareLimits"/>.</summary>
    internal JointSet LimbJoints { get; init; }

    internal TwoSiteTuning TwoSite { get; init; } = new();

    /// <summary>The defaults of the profile's scheme.</summary>
    public static Tuning For(Profile profile) => Scheme.Of(profile).DefaultTuning;

    public string MotionOf(string label) => Assignments.GetValueOrDefault(label, label);

    public string ActionOf(string compositeLabel, Profile profile) =>
        new ActionBinding(profile).MeaningOf(compositeLabel, this);

    /// <summary>Where joints are taken to be when nothing tells: midway, or as near as their travel allows.</summary>
    public JointValues StartPositions()
    {
        JointValues positions = JointValues.All(Limb.Midway);
        foreach ((int index, JointTuning joint) in Joints.Index())
        {
            positions[index] = Math.Clamp(Limb.Midway, joint.Limits.MinPosition, joint.Limits.MaxPosition);
        }

        return positions;
    }

    /// <summary>Returns this tuning with the given settings changed.</summary>
    /// <exception cref="InputException">Any of the settings is wrong.</exception>
    public Tuning With(Settings settings, Profile profile)
    {
        Binding[] bindings = Binding.AllOf(profile);
        settings.Allow([
            .. Parameters.Select(parameter => parameter.Name),
            "substitution",
            "adaptation",
            "joints",
            TwoSiteSettings.Section,
            .. bindings.Select(binding => binding.Section),
        ]);
        Tuning changed = Parameters.Aggregate(this, (tuning, parameter) => parameter.Read(tuning, settings));
        changed = changed with { Adaptation = settings.Flag("adaptation") ?? Adaptation };
        changed = changed with { TwoSite = TwoSiteSettings.Read(settings.Section(TwoSiteSettings.Section), TwoSite) };
        if (settings.Text("substitution") is { } way)
        {
            changed = changed with { Substitution = ReadSubstitution(settings, way) };
        }

        foreach ((string name, Settings section) in settings.Section("joints")?.Allow(Limb.Joints).Sections() ?? [])
        {
            int joint = Limb.Joints.IndexOf(name);
            changed = changed with { Joints = changed.Joints.SetItem(joint, Joints[joint].With(section, joint)) };
        }

        return bindings.Aggregate(changed, (tuning, binding) =>
            settings.Section(binding.Section) is { } section ? binding.Read(section, tuning) : tuning
        );
    }

    /// <summary>The limb has every joint that the label moves. So it has for a label that moves none.</summary>
    internal bool SuitsLimb(string label) => LimbJoints.CanMake(MotionOf(label));

    private static Substitution ReadSubstitution(Settings settings, string way)
    {
        Dictionary<string, Substitution> ways = Enum.GetValues<Substitution>()
            .ToDictionary(each => each.ToString().ToLowerInvariant());
        return ways.TryGetValue(way, out Substitution chosen)
            ? chosen
            : throw settings.Error("substitution", $"is {InputException.Quote(way)}", Spelling.Remedy(way, ways.Keys));
    }
}
