namespace ProstheticController.Recordings.Mat;

/// <summary>EEGLAB's layout, in a structure of any name or in none: <c>data</c> is <c>nbchan</c> channels by samples by trials, at <c>srate</c>.</summary>
internal static class EegLab
{
    /// <summary>Returns null for a file of another layout.</summary>
    public static MatContent? Of(IMatFile file, string path, Action<string> note)
    {
        MatArray[] variables = [.. file.Names.Select(file.Read).OfType<MatArray>()];
        if (variables.Append(new("", [1, 1]) { Fields = variables }).Where(IsSet).ToArray() is not [var set])
        {
            return null;
        }

        MatArray data = set["data"]!;
        long frames = data.Numbers!.Count / data.Rows;
        Limits.Require(frames, int.MaxValue, path, "samples");
        if (frames > data.Shape[1])
        {
            note($"{path}: its {frames / data.Shape[1]} trials of {data.Shape[1]} samples are read end to end");
        }

        (var table, double? rateHz) = (new MatTable(path), MatTable.RateAmong([set["srate"]]));
        table.Add(data with { Shape = [data.Rows, (int)frames] }, isByRows: true, (index, _) =>
            new(index, "", "", rateHz)
        );
        return new("EEGLAB MAT", _ => frames, table.Columns, table.Value, CueAt: null);
    }

    private static bool IsSet(MatArray set) =>
        set["data"] is { Numbers: { Count: > 0, IsText: false }, Shape.Length: 2 or 3 } data
        && set["nbchan"]?.Scalar == data.Rows
        && set["srate"] is not null;
}
