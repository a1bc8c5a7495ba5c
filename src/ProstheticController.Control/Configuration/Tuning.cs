using System.Collections.Immutable;
using ProstheticController.Control.Intending;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Sensing;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Recordings;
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

    /// <summary>In the order of <see cref="Limb.Names"/>.</summary>
    public ImmutableArray<JointTuning> AllJoints { get; init; } = [.. Limb.Names.Select(_ => new JointTuning())];

    /// <summary>A view of those of <see cref="Limb.Joints"/>.</summary>
    public ImmutableArray<JointTuning> Joints
    {
        get => AllJoints[..Limb.Joints.Length];
        init => AllJoints = [.. value.Take(AllJoints.Length), .. AllJoints.Skip(value.Length)];
    }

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

    /// <summary>The shipped ones, and then the prosthetist's own.</summary>
    internal ImmutableArray<GripShape> Grips { get; init; } = GripShape.Shipped;

    internal GraspTuning Grasp { get; init; } = new();

    internal BuzzTuning Buzz { get; init; } = BuzzTuning.Usual;

    internal TwoSiteTuning TwoSite { get; init; } = new();

    /// <summary>The defaults of the profile's scheme.</summary>
    public static Tuning For(Profile profile) => Scheme.Of(profile).DefaultTuning;

    /// <summary>On a limb with fingers, a label such as <c>point_grip</c> closes the hand in that grip.</summary>
    public string MotionOf(string label) =>
        Assignments.GetValueOrDefault(label)
        ?? (
            LimbJoints.HasFingers
            && !Motions.IsKnown(label)
            && Grips.FirstOrDefault(grip => label == $"{grip.Name}_grip") is { } named
                ? Motions.GripPrefix + named.Name
                : label
        );

    public string ActionOf(string compositeLabel, Profile profile) =>
        new ActionBinding(profile).MeaningOf(compositeLabel, this);

    /// <summary>Where joints are taken to be when nothing tells: midway, or as near as their travel allows.</summary>
    public JointValues StartPositions() => LimbStartPositions().First;

    /// <summary>The same for every joint. The digits are half closed in the first grip.</summary>
    public LimbValues LimbStartPositions()
    {
        LimbValues positions = LimbValues.All(Limb.Midway);
        foreach ((int index, JointTuning joint) in AllJoints.Index())
        {
            positions[index] = Math.Clamp(
                Limb.Digits.Contains(index) && LimbJoints.Has(index)
                    ? joint.Mounted(Grips[0].At(index, Limb.Midway))
                    : Limb.Midway,
                joint.Limits.MinPosition,
                joint.Limits.MaxPosition
            );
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
            GripSettings.Section,
            GraspTuning.Group.Name,
            BuzzTuning.Group.Name,
            TwoSiteSettings.Section,
            .. bindings.Select(binding => binding.Section),
        ]);
        Tuning changed = Parameters.Aggregate(this, (tuning, parameter) => parameter.Read(tuning, settings));
        changed = changed with { Adaptation = settings.Flag("adaptation") ?? Adaptation };
        changed = changed with
        {
            Grasp = GraspTuning.Group.Read(settings, Grasp),
            Buzz = BuzzTuning.Group.Read(settings, Buzz),
        };
        changed = changed with { TwoSite = TwoSiteSettings.Read(settings.Section(TwoSiteSettings.Section), TwoSite) };
        if (settings.Text("substitution") is { } way)
        {
            changed = changed with { Substitution = ReadSubstitution(settings, way) };
        }

        foreach ((string name, Settings section) in settings.Section("joints")?.Allow(Limb.Names).Sections() ?? [])
        {
            int joint = Limb.Names.IndexOf(name);
            changed = changed with
            {
                AllJoints = changed.AllJoints.SetItem(joint, AllJoints[joint].With(section, joint)),
            };
        }

        changed = changed with { Grips = GripSettings.Read(settings.Section(GripSettings.Section), Grips) };
        changed = bindings.Aggregate(changed, (tuning, binding) =>
            settings.Section(binding.Section) is { } section ? binding.Read(section, tuning) : tuning
        );
        GripSettings.RequireChosen(settings, changed);
        return changed;
    }

    /// <summary>One that has been removed is taken for the first. It allocates nothing.</summary>
    internal GripShape GripNamed(string name) => GripShape.Find(Grips, name) ?? Grips[0];

    /// <summary>The lowest of the limits on each finger's force; null if there is none. It allocates nothing.</summary>
    internal double? ForceLimitIn(string grip) =>
        Math.Min(
            Math.Min(Grasp.MaxForceN, GripNamed(grip).MaxForceN),
            Grasp.IsGentle ? Grasp.GentleForceN : GraspTuning.UnlimitedN
        )
            is < GraspTuning.UnlimitedN
                and double limit
            ? limit
            : null;

    /// <summary>A grip's place in the short list, from 1. One that is not in it comes just after its end.</summary>
    internal int NumberOf(string grip) =>
        1 + Grips.Where(each => each.IsListed).TakeWhile(each => each.Name != grip).Count();

    /// <summary>For a replay, which has no output to say what its limb is: that has every joint that the profile moves.</summary>
    internal Tuning OnLimbFor(Profile profile)
    {
        Tuning onAny = this with { LimbJoints = JointSet.Every };
        bool Moves(int joint) =>
            new ActionBinding(profile).Actions(this).Any(action => action.LimbDirections[joint] != 0)
            || TwoSite.Order.Contains(joint)
            || (
                profile.Sites is null
                && (Scheme.Of(profile).CanMove(joint, 1, onAny) || Scheme.Of(profile).CanMove(joint, -1, onAny))
            );
        return LimbJoints == JointSet.Usual && JointSet.Every.Further.Where(Moves).ToArray() is [_, ..] further
            ? this with
            {
                LimbJoints = JointSet.Of([.. LimbJoints.Numbers, .. further]),
            }
            : this;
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
