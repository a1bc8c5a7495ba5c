using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>Vicon Nexus's export. Under the title Devices come the rate, the devices, their outputs and the units. Other tables may follow.</summary>
internal static class Vicon
{
    public static CsvTable? Describe(CsvTop top)
    {
        int title = Array.FindIndex(top.Rows, row => row.Cells is ["Devices"]);
        if (
            title < 0
            || top.Rows[(title + 1)..]
                is not [
                    { Cells: [var rate] },
                    var devices,
                    { Cells: ["Frame", "Sub Frame", ..] names },
                    var units,
                    _,
                    ..,
                ]
        )
        {
            return null;
        }

        // Each device is named once, above its first column.
        bool SaysEmg(int cell) =>
            $"{devices.Cells.Take(cell + 1).LastOrDefault(name => name.Length > 0)} {names[cell]}".Contains(
                "emg",
                StringComparison.OrdinalIgnoreCase
            );
        bool namesEmg = Enumerable.Range(0, names.Length).Any(SaysEmg);
        Column Amended(Column column) =>
            column.Index == 1 ? column with { Objection = Objection.OfTheLayout }
            : !column.MayBeEmg ? column
            : column with
            {
                Unit = units[column.Index],
                RateHz = Remarks.Rate(rate),
                Objection = namesEmg && !SaysEmg(column.Index) ? new("is from another device") : null,
            };
        return new("Vicon CSV", [.. CsvHeader.Named(names, [units]).Select(Amended)], title + 5) { EndsAtTitle = true };
    }
}
