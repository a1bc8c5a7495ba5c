using System.Text.Json.Nodes;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Schemes;
using static ProstheticController.Control.Configuration.SettingSchema;

namespace ProstheticController.Control.Configuration;

/// <summary>A tuning in the form that <see cref="Tuning.With"/> reads, and the schema of that form.</summary>
public static class TuningJson
{
    /// <summary>Every setting that applies to the profile. A label that has no motion is null, and so is a number that follows another.</summary>
    public static JsonObject Of(Tuning tuning, Profile profile) =>
        Of(
            tuning,
            profile,
            tuning.LimbJoints.Shown,
            tuning.LimbJoints.HasFingers || !tuning.Grips.SequenceEqual(GripShape.Shipped)
        );

    /// <summary>The same, with the joints that the limb lacks and the grips that it cannot make.</summary>
    internal static JsonObject Whole(Tuning tuning, Profile profile) =>
        Of(tuning, profile, JointSet.Every, hasGrips: true);

    private static JsonObject Of(Tuning tuning, Profile profile, JointSet joints, bool hasGrips)
    {
        JsonObject json = Object(Tuning.Parameters.Select(each => (each.Name, (JsonNode?)each.Get(tuning))));
        json["substitution"] = Name(tuning.Substitution);
        json["adaptation"] = tuning.Adaptation;
        json["joints"] = Object(
            from joint in joints.Numbers
            let own = tuning.AllJoints[joint]
            select (
                Limb.Names[joint],
                (JsonNode?)Object([
                    .. JointTuning.ParametersOf(joint).Select(each => (each.Name, (JsonNode?)each.Own(own))),
                    ("by_position", own.ByPosition),
                    ("locked", own.IsLocked),
                ])
            )
        );
        json[GraspTuning.Group.Name] = GraspTuning.Group.Write(tuning.Grasp);
        json[BuzzTuning.Group.Name] = BuzzTuning.Group.Write(tuning.Buzz);
        if (hasGrips)
        {
            json[GripSettings.Section] = GripSettings.Write(tuning.Grips);
        }

        foreach (Binding binding in Binding.AllOf(profile))
        {
            json[binding.Section] = Object(
                binding.Names.Select(name => (name, (JsonNode?)binding.MeaningOf(name, tuning)))
            );
        }

        foreach ((string section, JsonObject values) in Scheme.Of(profile).OwnSettings(tuning))
        {
            json[section] = values;
        }

        return json;
    }

    /// <summary>A copy without the labels, DoFs and events that only other profiles have.</summary>
    public static JsonObject ApplicableTo(Profile profile, JsonObject settings)
    {
        JsonObject copy = settings.DeepClone().AsObject();
        foreach (string section in Scheme.BindingSections)
        {
            if (Binding.AllOf(profile).FirstOrDefault(binding => binding.Section == section) is not { } binding)
            {
                copy.Remove(section);
            }
            else if (copy[section] is JsonObject bound)
            {
                Array.ForEach([.. bound.Select(each => each.Key).Except(binding.Names)], name => bound.Remove(name));
            }
        }

        return copy;
    }

    /// <summary>JSON Schema, with each label as <c>title</c>, each number's unit as <c>x-unit</c>, and as <c>x-follows</c> the number whose value it has while it is null.</summary>
    public static JsonObject Schema(Profile profile, HardwareLimits limits) =>
        Schema(profile, limits, limits.Clamp(Tuning.For(profile)));

    /// <summary>The same, where the choices are those of a tuning's grips.</summary>
    internal static JsonObject Schema(Profile profile, HardwareLimits limits, Tuning tuning)
    {
        static (string, JsonNode?) ByPosition() =>
            Flag(
                "by_position",
                "Control by position",
                "A regressor's estimate says where the joint should be, not how fast it should move."
            );
        (string, JsonNode?) Joint(int joint) =>
            (
                Limb.Names[joint],
                Properties(
                    Capitalised(Limb.Spoken(joint)),
                    [
                        .. limits.ParametersOf(joint).Select(Number),
                        ByPosition(),
                        Flag("locked", "Locked", "The joint stays where it is, and switching passes over it."),
                    ]
                )
            );
        (string, JsonNode?)[] settings =
        [
            .. Tuning.Parameters.Select(Number),
            (
                "substitution",
                Choice(
                    "Stand-in for a failed electrode",
                    "How to decode without a failed electrode.",
                    Enum.GetValues<Substitution>().Select(Name)
                )
            ),
            Flag(
                "adaptation",
                "Adaptation",
                "Learn during wear how the band sits and how the contractions have changed."
            ),
            ("joints", Properties("Joints", limits.LimbJoints.Shown.Numbers.Select(Joint))),
            limits.Grasp.Schema(),
            BuzzTuning.Group.Schema(),
            .. Of(tuning, profile).ContainsKey(GripSettings.Section)
                ? [(GripSettings.Section, GripSettings.Schema())]
                : ((string, JsonNode?)[])[],
            .. Binding
                .AllOf(profile)
                .Select(binding =>
                    (
                        binding.Section,
                        (JsonNode?)Properties(
                            binding.Label,
                            binding.Names.Select(name => (name, (JsonNode?)Text(binding)))
                        )
                    )
                ),
            .. Scheme.Of(profile).OwnSchemas(tuning).Select(own => (own.Name, (JsonNode?)own.Schema)),
        ];
        return Properties("Tuning", settings);

        // Motions can be joined by +, so these are no closed list. The profile names them, so they have no label.
        JsonObject Text(Binding binding) =>
            new()
            {
                ["type"] = Strings(["string", "null"]),
                ["description"] = binding.Help,
                ["examples"] = Strings(binding.Choices.Where(choice => Suits(choice, limits.LimbJoints.Shown))),
            };
    }

    /// <summary>The choice is no joint that the limb lacks, and no motion of one.</summary>
    private static bool Suits(string choice, JointSet limb) =>
        limb.CanMake(choice) && (!Limb.Names.Contains(choice) || limb.Names.Contains(choice));

    private static string Name(Substitution way) => way.ToString().ToLowerInvariant();
}
