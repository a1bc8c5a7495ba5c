using System.Text.Json;
using System.Text.Json.Nodes;

namespace ProstheticController.Service.Usage;

/// <summary>
/// Joins two logs of one day. What two boards counted adds up, and of what one board counted, seen earlier and later,
/// the later stands. So nothing is dropped, and nothing counts twice however often a backup goes to and fro.
/// </summary>
internal static class UsageMerge
{
    public static UsageDay Of(UsageDay own, UsageDay brought)
    {
        Dictionary<string, JsonObject> tallies = TalliesOf(own)
            .Concat(TalliesOf(brought))
            .GroupBy(each => each.Key, each => each.Value)
            .ToDictionary(alike => alike.Key, alike => alike.Aggregate((one, other) => Combined(one, other, Math.Max)));
        UsageDay sum = tallies
            .Values.Aggregate((one, other) => Combined(one, other, (x, y) => x + y))
            .Deserialize(ServiceJson.Of<UsageDay>())!;
        tallies.Remove(own.Tally ?? "");
        return sum.Copy() with { Tally = own.Tally, Brought = tallies.Count > 0 ? tallies : null };
    }

    /// <summary>The same figures, made ready for this board to count on in a tally of its own.</summary>
    public static UsageDay CountedOn(UsageDay day, string tally) =>
        day with
        {
            Tally = tally,
            Brought = TalliesOf(day).Where(each => each.Key != tally).ToDictionary(),
        };

    private static IEnumerable<KeyValuePair<string, JsonObject>> TalliesOf(UsageDay day)
    {
        JsonObject sum = JsonSerializer.SerializeToNode(day.Figures(), ServiceJson.Of<UsageDay>())!.AsObject();
        Dictionary<string, JsonObject> brought = day.Brought ?? [];
        return brought.Append(
            new(day.Tally ?? "", brought.Values.Aggregate(sum, (left, part) => Combined(left, part, (x, y) => x - y)))
        );
    }

    /// <summary>Figure by figure, where one that is missing is 0.</summary>
    private static JsonObject Combined(JsonObject? one, JsonObject? other, Func<double, double, double> combine) =>
        new(
            from name in (one ?? []).Concat(other ?? []).Select(each => each.Key).Distinct()
            select KeyValuePair.Create(name, Combined(one?[name], other?[name], combine))
        );

    private static JsonNode? Combined(JsonNode? one, JsonNode? other, Func<double, double, double> combine)
    {
        static double Number(JsonNode? node) => node?.GetValueKind() == JsonValueKind.Number ? (double)node : 0;
        return (one ?? other)?.GetValueKind() switch
        {
            JsonValueKind.Object => Combined(one as JsonObject, other as JsonObject, combine),
            JsonValueKind.Number => Math.Round(combine(Number(one), Number(other)), 1),
            JsonValueKind.False when other?.GetValueKind() == JsonValueKind.True => true,
            _ => (one ?? other)?.DeepClone(),
        };
    }
}
