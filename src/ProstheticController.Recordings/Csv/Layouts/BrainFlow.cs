using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>
/// BrainFlow's dump of an OpenBCI board. It has no header, and is known by its shape: a counter, the channels in µV, many
/// auxiliary columns, and the Unix time of arrival. It does not say its rate.
/// </summary>
internal static class BrainFlow
{
    /// <summary>Of the Ganglion, the Cyton, and the Cyton with its Daisy. Later versions add a marker after the time.</summary>
    private static readonly (int Channels, int TimeColumn)[] Boards = [(4, 13), (8, 22), (16, 30)];

    public static CsvTable? Describe(CsvTop top)
    {
        int width = RowKinds.Of(top.Samples).Width;
        TextRow[] rows = [.. top.Samples.Where(row => row.Cells.Length == width)];
        bool All(int cell, Func<double, bool> holds) =>
            rows.All(row => CsvRows.TryNumber(row[cell], out double value) && holds(value));

        (int channels, _) = Array.Find(Boards, board =>
            width - board.TimeColumn is 1 or 2 && All(board.TimeColumn, time => time is > 1e9 and < 1e10)
        );
        return
            top.First > 0
            || channels == 0
            || !All(0, count => count is >= 0 and <= byte.MaxValue && double.IsInteger(count))
            ? null
            : new(
                "BrainFlow text",
                [
                    .. Enumerable
                        .Range(0, width)
                        .Select(at =>
                            at >= 1 && at <= channels
                                ? new Column(at, "", "uV") { Meaning = Meaning.Emg }
                                : new(at, "") { Objection = Objection.OfTheLayout }
                        ),
                ],
                top.First
            );
    }
}
