using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Service.State;

/// <param name="Path">The names that lead to the setting.</param>
/// <param name="FromDefault">It had not been set through the port.</param>
public sealed record SettingChange(string[] Path, JsonNode? From, JsonNode? To, bool FromDefault)
{
    /// <summary>A restored backup does not set it, and its value is not given.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool ToDefault { get; init; }

    /// <summary>A setting that only one side has, such as a grip's, is null on the other.</summary>
    internal static IEnumerable<SettingChange> Between(JsonObject before, JsonObject after)
    {
        static Dictionary<string, (string[] Path, JsonNode? Value)> Named(JsonObject json) =>
            MergePatch.Leaves(json).ToDictionary(leaf => string.Join('\n', leaf.Path));
        (var old, var fresh) = (Named(before), Named(after));
        return from name in old.Keys.Union(fresh.Keys)
            let change = new SettingChange(
                (old.ContainsKey(name) ? old : fresh)[name].Path,
                old.GetValueOrDefault(name).Value?.DeepClone(),
                fresh.GetValueOrDefault(name).Value?.DeepClone(),
                FromDefault: false
            )
            where !JsonNode.DeepEquals(change.From, change.To)
            select change;
    }
}

/// <param name="Undoes">The revision that this one took back.</param>
public sealed record Revision(int Number, DateTimeOffset At, string By, SettingChange[] Changes, int? Undoes);

/// <param name="Overrides">The settings that overrule the config file's.</param>
/// <param name="RegressorOverrides">A regressor's gains and thresholds, which mean other speeds than a classifier's.</param>
/// <param name="History">Newest first.</param>
public sealed record TuningBook(int Revision, JsonObject Overrides, JsonObject RegressorOverrides, Revision[] History)
{
    internal const int LongestHistory = 500;

    internal static TuningBook Untouched => new(0, [], [], []);

    /// <summary>
    /// By a profile's id, what has been set in place of the levels that its calibration found. A profile that is not
    /// listed goes by <see cref="Overrides"/>, where the releases kept them.
    /// </summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Dictionary<string, JsonObject>? ProfileOverrides { get; init; }
}
