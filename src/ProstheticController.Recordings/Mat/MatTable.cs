namespace ProstheticController.Recordings.Mat;

/// <summary>Puts matrices side by side as the columns of one table.</summary>
internal sealed class MatTable(string path)
{
    private static readonly string[] RateNames =
    [
        "frequency",
        "fs",
        "srate",
        "sfreq",
        "sr",
        "rate",
        "ratehz",
        "fsamp",
        "fsample",
        "samplerate",
        "samplingrate",
        "samplingfrequency",
        "samplingfreq",
        "samplefrequency",
    ];

    private readonly List<(Column Column, MatCursor Cursor, long Start, long Stride, long Frames)> _columns = [];

    public Column[] Columns => [.. _columns.Select(each => each.Column)];

    public static bool IsRateName(string name) =>
        RateNames.Contains(name.Replace("_", "", StringComparison.Ordinal).ToLowerInvariant());

    /// <summary>Null unless the variables that are named like a rate agree on one.</summary>
    public static double? RateAmong(IEnumerable<MatArray?> variables) =>
        variables
            .Where(each => each is { Words: [] } && IsRateName(each.Name))
            .Select(each => each!.Scalar)
            .Where(rateHz => rateHz is > 1e-3 and < 1e7)
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    /// <param name="isByRows">Each of its rows is a channel, rather than each column.</param>
    /// <param name="describe">Is given the table's index for a channel, and its index in the matrix.</param>
    public void Add(MatArray matrix, bool isByRows, Func<int, int, Column> describe)
    {
        (int channels, int frames) = isByRows ? (matrix.Rows, matrix.Shape[1]) : (matrix.Shape[1], matrix.Rows);
        Limits.Require(_columns.Count + (long)channels, Limits.Columns, path, "columns");

        // Channels that take turns in the file can share what has been read.
        bool takeTurns = isByRows != matrix.IsRowMajor;
        var shared = new MatCursor(matrix.Numbers!);
        for (int at = 0; at < channels; at++)
        {
            _columns.Add(
                (
                    describe(_columns.Count, at),
                    takeTurns ? shared : new(matrix.Numbers!),
                    takeTurns ? at : (long)at * frames,
                    takeTurns ? channels : 1,
                    frames
                )
            );
        }
    }

    /// <summary>In some published files the labels are a few rows shorter than the signal. The last value then stands, but no label.</summary>
    public double Value(int column, long frame) =>
        _columns[column] is var (own, cursor, start, stride, frames) && (frame < frames || own.Meaning != Meaning.Label)
            ? cursor[start + (stride * Math.Min(frame, frames - 1))]
            : double.NaN;
}
