using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Devices.Dynamixel;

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
            Pins = [0, 1, 2, 3, 4, 5, 6],
            HasPort = true,
        },
        new("analogue", "a commercial hand's analogue inputs, on the firmware bridge", "bridge", "bridge", "analogue")
        {
            Pins = [0, 1, 2, 3],
            HasPort = true,
        },
        new("abilityhand", "a PSYONIC Ability Hand", "abilityhand") { HasPort = true },
        new("rohand", "an OYMotion ROHand", "rohand") { HasPort = true },
        new("dynamixel", "Dynamixel servos of the X series, by their ids", "dynamixel", "dynamixel", "servos")
        {
            Pins = [.. Enumerable.Range(0, DynamixelWiring.HighestId + 1)],
            HasPort = true,
            ChannelName = "id",
            UsualJoints = "hand=1",
            Fixed = new() { ["protocol"] = 2, ["baud"] = 57_600 },
        },
        new("bento", "a Bento Arm, whose Dynamixel servos speak Protocol 1.0", "dynamixel", "dynamixel", "servos")
        {
            Pins = [.. Enumerable.Range(0, DynamixelWiring.HighestId + 1)],
            HasPort = true,
            ChannelName = "id",
            UsualJoints = "shoulder=1,elbow=2,forearm=3,wrist=4,hand=5",
            Fixed = new() { ["protocol"] = 1, ["baud"] = 1_000_000 },
        },
        new("virtual", "a hand on the screen", "virtual"),
    ];

    /// <summary>What a builder calls each of its channels, in order.</summary>
    public int[] Pins { get; private init; } = [];

    public bool HasPort { get; private init; }

    /// <summary>The answer that is offered; null for a hand on the first pin.</summary>
    public string? UsualJoints { get; private init; }

    private string ChannelName { get; init; } = "channel";

    /// <summary>The settings of its section that are not asked about, and that an earlier config for the same protocol overrules.</summary>
    private JsonObject Fixed { get; init; } = [];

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
                || !Control.Movement.Limb.Names.Contains(joint)
                || !int.TryParse(number, out int pin)
                || !Pins.Contains(pin)
                || channels.ContainsValue(Array.IndexOf(Pins, pin))
                || !channels.TryAdd(joint, Array.IndexOf(Pins, pin))
            )
            {
                throw new InputException(
                    $"{InputException.Quote(pair)} is no joint with a pin of its own",
                    $"write it as hand={Pins[0]}, with joints among {string.Join(", ", Control.Movement.Limb.Names)} and pins from {Pins[0]} to {Pins[^1]}"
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
            joints[joint]![ChannelName] = channel;
        }

        JsonObject section = Place.Skip(1).Reverse().Aggregate(joints, (inner, name) => new() { [name] = inner });
        bool isAsBefore = JsonNode.DeepEquals((earlier?[Place[0]] as JsonObject)?["protocol"], Fixed["protocol"]);
        return isAsBefore ? section : MergePatch.Apply(Fixed, section);
    }
}
