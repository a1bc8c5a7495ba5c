using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ProstheticController.Control.Configuration;

/// <summary>JSON merge patches (RFC 7396), and the dotted names by which people address a part of one.</summary>
public static class MergePatch
{
    private const int Deepest = 8;

    /// <exception cref="InputException">It is no JSON object.</exception>
    public static JsonObject Parse(string text)
    {
        try
        {
            JsonNode? json = JsonNode.Parse(
                text,
                documentOptions: new() { AllowDuplicateProperties = false, MaxDepth = Deepest }
            );

            // Writing it out finds what parsing leaves for later, such as half a character.
            return json?.ToJsonString() is ['{', ..] ? json.AsObject() : throw new JsonException("it is not an object");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                $"the change cannot be read ({error.Message.TrimEnd('.')})",
                "send a JSON object, such as {\"rejection\": 0.8}",
                error
            );
        }
    }

    /// <summary>Returns a copy of the target with the patch applied: null removes, and objects merge.</summary>
    public static JsonObject Apply(JsonObject? target, JsonObject patch)
    {
        JsonObject merged = target?.DeepClone().AsObject() ?? [];
        foreach ((string name, JsonNode? value) in patch)
        {
            if (value is null)
            {
                merged.Remove(name);
            }
            else
            {
                merged[name] = value is JsonObject section
                    ? Apply(merged[name] as JsonObject, section)
                    : value.DeepClone();
            }
        }

        return merged;
    }

    /// <summary>Every value that is not an object, with the names that lead to it.</summary>
    public static IEnumerable<(string[] Path, JsonNode? Value)> Leaves(JsonObject json) =>
        json.SelectMany(member =>
            member.Value is JsonObject section
                ? Leaves(section).Select(leaf => ((string[])[member.Key, .. leaf.Path], leaf.Value))
                : [([member.Key], member.Value)]
        );

    /// <summary>The patch that sets each value.</summary>
    public static JsonObject Setting(IEnumerable<(string[] Path, JsonNode? Value)> leaves)
    {
        JsonObject patch = [];
        foreach ((string[] path, JsonNode? value) in leaves)
        {
            path[..^1].Aggregate(patch, (section, name) => (section[name] ??= new JsonObject()).AsObject())[path[^1]] =
                value?.DeepClone();
        }

        return patch;
    }

    /// <summary>The values whose dotted name is this one, or begins with it. An empty name selects them all.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static (string[] Path, JsonNode? Value)[] Select(JsonObject json, string name) =>
        Leaves(json)
            .Where(leaf => name.Length == 0 || $"{Dotted(leaf.Path)}.".StartsWith($"{name}.", StringComparison.Ordinal))
            .ToArray()
            is [_, ..] found
            ? found
            : throw new InputException(
                $"there is no setting {InputException.Quote(name)}",
                Spelling.Nearest(name, Leaves(json).Select(leaf => Dotted(leaf.Path))) is { } nearest
                    ? $"did you mean '{nearest}'?"
                    : "'get' lists them"
            );

    /// <summary>One setting and a value as a person types it: a number, a flag, a word, or <c>default</c>.</summary>
    /// <exception cref="InputException">The name is not that of one setting.</exception>
    public static (string[] Path, JsonNode? Value) Typed(JsonObject json, string name, string value) =>
        (
            // A new name makes a new grip.
            (name.Split('.') is var grip && GripSettings.IsPath(grip) ? grip : null)
                ?? Select(json, name).Select(leaf => leaf.Path).FirstOrDefault(path => Dotted(path) == name)
                ?? throw new InputException(
                    $"{InputException.Quote(name)} is a group of settings",
                    "name one of those that 'get' lists"
                ),
            value switch
            {
                "default" => null,
                "true" or "false" => (JsonNode)(value == "true"),
                _ when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                        && double.IsFinite(number) => (JsonNode)number,
                _ => (JsonNode)value,
            }
        );

    public static string Dotted(string[] path) => string.Join('.', path);

    public static string Line((string[] Path, JsonNode? Value) leaf) =>
        $"{InputException.Printable(Dotted(leaf.Path))} {Shown(leaf.Value)}";

    /// <summary>A value as <see cref="Typed"/> takes it.</summary>
    public static string Shown(JsonNode? value) => InputException.Printable(value?.ToString() ?? "default");
}
