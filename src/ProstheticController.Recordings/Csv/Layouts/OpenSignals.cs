using System.Text.Json;
using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>PLUX's OpenSignals, for BITalino and biosignalsplux. A comment describes each device in JSON, and their columns stand side by side.</summary>
internal static class OpenSignals
{
    public static CsvTable? Describe(CsvTop top)
    {
        if (
            top.Comments is not [var title, var json, ..]
            || !title.Contains("OpenSignals", StringComparison.OrdinalIgnoreCase)
        )
        {
            return null;
        }

        try
        {
            using JsonDocument devices = JsonDocument.Parse(json.TrimStart('#'));
            (string Name, string? Sensor, double? RateHz)[] found =
            [
                .. devices
                    .RootElement.EnumerateObject()
                    .Select(device => device.Value)
                    .OrderBy(device => device.TryGetProperty("position", out JsonElement place) ? place.GetDouble() : 0)
                    .SelectMany(ColumnsOf),
            ];
            bool namesEmg = found.Any(column => IsEmg(column.Sensor));
            return found.Length == 0
                ? null
                : new(
                    "OpenSignals text",
                    [
                        .. found.Select(
                            (column, at) =>
                                new Column(at, column.Name, "", column.RateHz)
                                {
                                    Meaning = IsEmg(column.Sensor) ? Meaning.Emg : Meaning.Unknown,
                                    Objection =
                                        column.Sensor is null ? Objection.OfTheLayout
                                        : IsEmg(column.Sensor)
                                        || (!namesEmg && column.Sensor.Split('/')[0] is "RAW" or "CUSTOM")
                                            ? null
                                        : new($"is from a sensor of type {InputException.Quote(column.Sensor)}"),
                                }
                        ),
                    ],
                    top.First
                );
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            // Its columns can still be judged by their content.
            return null;
        }
    }

    private static bool IsEmg(string? sensor) => sensor?.Contains("EMG", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The counter and the digital pins come first, and then a column for each sensor.</summary>
    private static IEnumerable<(string, string?, double?)> ColumnsOf(JsonElement device)
    {
        string[] Texts(string name) =>
            [.. device.GetProperty(name).EnumerateArray().Select(each => each.GetString() ?? "")];
        (string[] names, string[] sensors) = (Texts("column"), Texts("sensor"));
        double? rateHz = Remarks.Rate(device.GetProperty("sampling rate").ToString());
        return names.Select(
            (name, at) => (name, sensors.ElementAtOrDefault(at - (names.Length - sensors.Length)), rateHz)
        );
    }
}
