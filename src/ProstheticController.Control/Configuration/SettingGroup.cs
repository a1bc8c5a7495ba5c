using System.Text.Json.Nodes;

namespace ProstheticController.Control.Configuration;

/// <summary>A section of the tuning that holds only switches and numbers.</summary>
internal sealed record SettingGroup<T>(string Name, string Label, Toggle<T>[] Toggles, Parameter<T>[] Numbers)
{
    /// <param name="tuning">The settings that may have this section.</param>
    /// <exception cref="InputException">One of them is wrong.</exception>
    public T Read(Settings tuning, T current)
    {
        if (tuning.Section(Name) is not { } own)
        {
            return current;
        }

        own.Allow([.. Toggles.Select(each => each.Name), .. Numbers.Select(each => each.Name)]);
        current = Toggles.Aggregate(current, (read, each) =>
            own.Flag(each.Name) is { } isOn ? each.With(read, isOn) : read
        );
        return Numbers.Aggregate(current, (read, each) => each.Read(read, own));
    }

    public JsonObject Write(T values) =>
        SettingSchema.Object([
            .. Toggles.Select(each => (each.Name, (JsonNode?)each.Get(values))),
            .. Numbers.Select(each => (each.Name, (JsonNode?)each.Get(values))),
        ]);

    public (string Name, JsonNode? Schema) Schema() =>
        (
            Name,
            SettingSchema.Properties(
                Label,
                [
                    .. Toggles.Select(each => SettingSchema.Flag(each.Name, each.Label, each.Help)),
                    .. Numbers.Select(SettingSchema.Number),
                ]
            )
        );
}
