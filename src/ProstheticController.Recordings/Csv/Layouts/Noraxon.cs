namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>Noraxon MR's export. A row of keys and a row of values come first. Those name the person, so only the rate and unit are taken.</summary>
internal static class Noraxon
{
    public static CsvTable? Describe(CsvTop top)
    {
        static int Find(TextRow row, string key) =>
            Array.FindIndex(row.Cells, cell => cell.Equals(key, StringComparison.OrdinalIgnoreCase));
        int start = Array.FindIndex(top.Rows, row => Find(row, "begin_time") >= 0 && Find(row, "frequency") >= 0);
        if (
            start < 0
            || top.Rows[start..] is not [var keys, var values, var names, _, ..]
            || Column.Headed(0, names[0]).Meaning != Meaning.Time
        )
        {
            return null;
        }

        string Value(string key) => values[Find(keys, key)];
        double? rateHz = Remarks.Rate(Value("frequency"));
        string unit =
            Column.IsUnit(Value("units")) || Judging.ColumnNames.IsOtherUnit(Value("units")) ? Value("units") : "";
        Column Amended(Column column) =>
            column.Name is "Activity" or "Marker" or "Markers" or "Marker Names"
                ? column with
                {
                    Meaning = Meaning.Other,
                }
            : column.MayBeEmg ? column with { RateHz = rateHz, Unit = column.Unit.Length > 0 ? column.Unit : unit }
            : column;
        return new("Noraxon CSV", [.. CsvHeader.Named(names.Cells, []).Select(Amended)], start + 3);
    }
}
