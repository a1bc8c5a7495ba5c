using System.Collections.Immutable;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Recordings;
using ProstheticController.Safety;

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
        new(
            "rejection",
            0,
            1,
            "",
            "A motion with less confidence than this is taken as rest.",
            t => t.Rejection,
            (t, v) => t with { Rejection = v }
        ),
        new(
            "ramp_ms",
            0,
            2000,
            "ms",
            "How long a motion must last to reach its full speed.",
            t => t.RampMs,
            (t, v) => t with { RampMs = v }
        ),
        new(
            "max_failed_electrodes",
            0,
            8,
            "",
            "With more failed than this, or than half of them, the limb holds.",
            t => t.MaxFailedElectrodes,
            (t, v) => t with { MaxFailedElectrodes = v }
        ),
        new(
            "degraded_speed",
            0.1,
            1,
            "",
            "Each failed electrode multiplies every speed by this.",
            t => t.DegradedSpeed,
            (t, v) => t with { DegradedSpeed = v }
        ),
        new(
            "event_ms",
            0,
            2000,
            "ms",
            "How long a joint moves after a whole motion that is bound to it.",
            t => t.EventMs,
            (t, v) => t with { EventMs = v }
        ),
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

    /// <summary>The defaults for a profile. A regressor has Ameri's threshold and gain.</summary>
    public static Tuning For(Profile profile)
    {
        if (profile.Regression is null)
        {
            return new Tuning();
        }

        var joint = new JointTuning(Gain: 0.36, Threshold: 0.25)
        {
            ByPosition = DecoderKind.Named(profile.Decoder).GivesPositions,
        };
        return new Tuning { Joints = [.. Limb.Joints.Select(_ => joint)] };
    }

    public string MotionOf(string label) => Assignments.GetValueOrDefault(label, label);

    public string ActionOf(string compositeLabel, Profile profile) =>
        Events.GetValueOrDefault(compositeLabel) ?? EventAction.DefaultFor(compositeLabel, profile.IsContinuous);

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
        settings.Allow([
            .. Parameters.Select(parameter => parameter.Name),
            "substitution",
            "joints",
            profile.Regression is null ? "motions" : "dofs",
            .. profile.Composite is null ? [] : (string[])["events"],
        ]);
        Tuning changed = Parameters.Aggregate(this, (tuning, parameter) => parameter.Read(tuning, settings));
        if (settings.Text("substitution") is { } way)
        {
            changed = changed with { Substitution = ReadSubstitution(settings, way) };
        }

        foreach ((string name, Settings section) in settings.Section("joints")?.Allow(Limb.Joints).Sections() ?? [])
        {
            int joint = Limb.Joints.IndexOf(name);
            changed = changed with { Joints = changed.Joints.SetItem(joint, Joints[joint].With(section)) };
        }

        Settings? motions = settings.Section("motions")?.Allow(profile.Labels);
        foreach (string label in motions?.Names ?? [])
        {
            changed = changed with { Assignments = changed.Assignments.SetItem(label, ReadMotion(motions!, label)) };
        }

        Settings? events = settings.Section("events")?.Allow(profile.Composite!.Labels);
        foreach (string label in events?.Names ?? [])
        {
            changed = changed with { Events = changed.Events.SetItem(label, ReadAction(events!, label)) };
        }

        return profile.Regression is { } regression && settings.Section("dofs") is { } dofs
            ? changed.WithDofs(dofs, regression.Dofs)
            : changed;
    }

    private Tuning WithDofs(Settings settings, string[] dofs)
    {
        ImmutableDictionary<string, string> joints = DofJoints;
        string[] choices = [.. Limb.Joints, "none"];
        foreach (string dof in settings.Allow(dofs).Names)
        {
            string joint = settings.Text(dof) ?? "none";
            joints = choices.Contains(joint)
                ? joints.SetItem(dof, joint)
                : throw settings.Error(dof, $"is {InputException.Quote(joint)}; {Spelling.Remedy(joint, choices)}");
        }

        return
            dofs.GroupBy(dof => joints.GetValueOrDefault(dof, dof))
                .FirstOrDefault(joint => joint.Key != "none" && joint.Count() > 1)
                is { } shared
            ? throw settings.Error(
                shared.Last(),
                $"moves {shared.Key}, as {shared.First()} does; give one of them another joint, or none"
            )
            : this with
            {
                DofJoints = joints,
            };
    }

    private static Substitution ReadSubstitution(Settings settings, string way)
    {
        Dictionary<string, Substitution> ways = Enum.GetValues<Substitution>()
            .ToDictionary(each => each.ToString().ToLowerInvariant());
        return ways.TryGetValue(way, out Substitution chosen)
            ? chosen
            : throw settings.Error(
                "substitution",
                $"is {InputException.Quote(way)}; {Spelling.Remedy(way, ways.Keys)}"
            );
    }

    private static string ReadAction(Settings events, string label)
    {
        string action = Motions.Canonical(events.Text(label) ?? EventAction.None);
        return EventAction.Parse(action) is not null
            ? action
            : throw events.Error(
                label,
                $"is {InputException.Quote(action)}, which is no action; {Spelling.Remedy(action, EventAction.Names)}"
            );
    }

    private static string ReadMotion(Settings motions, string label)
    {
        string motion = Motions.Canonical(motions.Text(label) ?? Motions.Rest);
        if (label == Motions.Rest && motion != Motions.Rest)
        {
            throw motions.Error(label, "cannot be given a motion, since relaxing must stop the limb; remove it");
        }

        return Motions.Parts(motion).Except(Motions.All).FirstOrDefault() is { } unknown
            ? throw motions.Error(
                label,
                $"is {InputException.Quote(unknown)}, which is no motion; {Spelling.Remedy(unknown, Motions.All)}"
            )
            : motion;
    }
}
