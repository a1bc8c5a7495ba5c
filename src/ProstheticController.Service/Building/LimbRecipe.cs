using System.Text.Json.Nodes;

namespace ProstheticController.Service.Building;

/// <summary>One of the limbs that <c>setup</c> can write a config for.</summary>
/// <param name="Kind">Of its output.</param>
/// <param name="Place">The section of the config that holds its joints; none if it has no wiring to tell.</param>
internal sealed record LimbRecipe(string Name, string Description, string Kind, params string[] Place)
{
    public static IReadOnlyList<LimbRecipe> All { get; } =
    [
        new("servos", "hobby servos on the board's GPIO 12 and 13", "pwm", "pwm", "servos") { Pins = [12, 13] },
        new("pca9685", "hobby servos on a PCA9685", "pwm", "pwm", "pca9685", "servos")
        {
            Pins = [.. Enumerable.Range(0, 16)],
        },
        new("bridge", "hobby servos on the firmware bridge", "bridge", "bridge", "servos")
        {
            Pins = [0, 1, 2, 3],
            HasPort = true,
        },
        new("analogue", "a commercial hand's analogue inputs, on the firmware bridge", "bridge", "bridge", "analogue")
        {
            Pins = [0, 1, 2, 3],
            HasPort = true,
        },
        new("abilityhand", "a PSYONIC Ability Hand", "abilityhand") { HasPort = true },
        new("rohand", "an OYMotion ROHand", "rohand") { HasPort = true },
        new("virtual", "a hand on the screen", "virtual"),
    ];

    /// <summary>What a builder calls each of its channels, in order.</summary>
    public int[] Pins { get; private init; } = [];

    public bool HasPort { get; private init; }

    /// <exception cref="InputException">There is none of that name.</exception>
    public static LimbRecipe Named(string name) =>
        All.FirstOrDefault(each => each.Name == name)
        ?? throw new InputException(
            $"there is no limb {InputException.Quote(name)}",
            Spelling.Remedy(name, [.. All.Select(each => each.Name)])
        );

    /// <summary>Reads a list such as <c>hand=12,forearm=13</c>, and gives each joint its channel.</summary>
    /// <exception cref="InputException">It is no such list.</exception>
    public Dictionary<string, int> ChannelsOf(string joints)
    {
        Dictionary<string, int> channels = [];
        foreach (string pair in joints.Split(',', StringSplitOptions.TrimEntries))
        {
            if (
                pair.Split('=', StringSplitOptions.TrimEntries) is not [string joint, string number]
                || !Control.Movement.Limb.Joints.Contains(joint)
                || !int.TryParse(number, out int pin)
                || !Pins.Contains(pin)
                || channels.ContainsValue(Array.IndexOf(Pins, pin))
                || !channels.TryAdd(joint, Array.IndexOf(Pins, pin))
            )
            {
                throw new InputException(
                    $"{InputException.Quote(pair)} is no joint with a pin of its own",
                    $"write it as hand={Pins[0]}, with joints among {string.Join(", ", Control.Movement.Limb.Joints)} and pins from {Pins[0]} to {Pins[^1]}"
                );
            }
        }

        return channels;
    }

    /// <summary>A joint that is wired as before keeps its other settings, such as the ends of a servo's travel.</summary>
    public JsonObject Wiring(Dictionary<string, int> channels, JsonNode? earlier)
    {
        var known = Place.Aggregate(earlier, (node, name) => (node as JsonObject)?[name]) as JsonObject;
        JsonObject joints = [];
        foreach ((string joint, int channel) in channels)
        {
            joints[joint] = known?[joint]?.DeepClone() as JsonObject ?? [];
            joints[joint]!["channel"] = channel;
        }

        return Place.Skip(1).Reverse().Aggregate(joints, (inner, name) => new() { [name] = inner });
    }
}
