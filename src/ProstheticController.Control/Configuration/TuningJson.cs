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
    public static JsonObject Of(Tuning tuning, Profile profile)
    {
        JsonObject json = Object(Tuning.Parameters.Select(each => (each.Name, (JsonNode?)each.Get(tuning))));
        json["substitution"] = Name(tuning.Substitution);
        json["adaptation"] = tuning.Adaptation;
        json["joints"] = Object(
            tuning.Joints.Select(
                (own, joint) =>
                    (
                        Limb.Joints[joint],
                        (JsonNode?)Object([
                            .. JointTuning.ParametersOf(joint).Select(each => (each.Name, (JsonNode?)each.Own(own))),
                            ("by_position", own.ByPosition),
                        ])
                    )
            )
        );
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
    public static JsonObject Schema(Profile profile, HardwareLimits limits)
    {
        static (string, JsonNode?) Flag(string name, string label, string help) =>
            (
                name,
                new JsonObject
                {
                    ["type"] = "boolean",
                    ["title"] = label,
                    ["description"] = help,
                }
            );
        static (string, JsonNode?) ByPosition() =>
            Flag(
                "by_position",
                "Control by position",
                "A regressor's estimate says where the joint should be, not how fast it should move."
            );
        (string, JsonNode?) Joint(string name, int joint) =>
            (name, Properties(Capitalised(name), [.. limits.ParametersOf(joint).Select(Number), ByPosition()]));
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
            ("joints", Properties("Joints", Limb.Joints.Select(Joint))),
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
            .. Scheme.Of(profile).OwnSchemas.Select(own => (own.Name, (JsonNode?)own.Schema)),
        ];
        return Properties("Tuning", settings);

        // Motions can be joined by +, so these are no closed list. The profile names them, so they have no label.
        static JsonObject Text(Binding binding) =>
            new()
            {
                ["type"] = Strings(["string", "null"]),
                ["description"] = binding.Help,
                ["examples"] = Strings(binding.Choices),
            };
    }

    private static string Name(Substitution way) => way.ToString().ToLowerInvariant();
}
