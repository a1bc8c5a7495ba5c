using ProstheticController.Signals;

namespace ProstheticController.Recordings.Judging;

/// <summary>Objects to the columns whose content is no EMG. A dead or clipped electrode is still an electrode.</summary>
internal static class ColumnJudge
{
    public static Column[] Judge(
        Column[] columns,
        IReadOnlyDictionary<int, ColumnContent> contents,
        string path,
        Action<string> note
    )
    {
        if (!columns.Any(column => column.IsUnproven))
        {
            return columns;
        }

        Column[] judged = [.. columns];
        ColumnContent[] Lively(params int[] besides) =>
            [
                .. judged
                    .Where(each => each.IsEmg && !besides.Contains(each.Index))
                    .Select(each => contents[each.Index])
                    .Where(each => !each.IsConstant)
                    .Take(Limits.Compared),
            ];
        void Apply(Func<Column, Objection?> against) =>
            judged = [
                .. judged.Select(column => column.IsUnproven ? column with { Objection = against(column) } : column),
            ];

        // Nothing is counted in volts, so such a sawtooth is a test signal.
        static Objection? Unless(Column column, Objection? found) =>
            found?.Reason == Objection.Counter.Reason && column.Name.Length > 0 && Units.Named(column.Unit) is not null
                ? null
                : found;
        Apply(column => Unless(column, Shapes.Alone(contents[column.Index])));
        Apply(column => Unless(column, Shapes.Beside(contents[column.Index], Lively(column.Index))));

        HashSet<int> axes = [];
        for (int at = 0; at + 3 <= judged.Length; at++)
        {
            int[] three =
            [
                .. judged[at..(at + 3)]
                    .Where(each => each.IsUnproven && !axes.Contains(each.Index))
                    .Select(each => each.Index),
            ];
            axes.UnionWith(
                three.Length == 3 && Shapes.AreAccelerometer([.. three.Select(index => contents[index])], Lively(three))
                    ? three
                    : []
            );
        }

        Apply(column =>
            axes.Contains(column.Index) ? new("measures gravity, as an accelerometer does", Certainty.Likely) : null
        );
        Apply(new StillColumns(judged, contents).Against);

        Column[] emg = [.. judged.Where(column => column.IsEmg)];
        if (
            emg.Length > 1
            && Lively().Length > 0
            && emg[^1].Name.Length == 0
            && contents[emg[^1].Index]
                is { IsConstant: true, IsWhole: true, Rows: >= Shapes.LeastRows, Least: >= 0, Most: < 100 }
        )
        {
            note(
                $"{path}: {emg[^1].Title} never changes, and is taken for a dead electrode; if it is a label, say so with --label-column"
            );
        }

        return judged;
    }

    /// <summary>The only column that steps between whole numbers and stays long on each, unless its name says otherwise.</summary>
    public static Column? FindLabel(Column[] columns, IReadOnlyDictionary<int, ColumnContent> contents)
    {
        const int LeastRows = 50;
        Column[] likely =
        [
            .. columns.Where(column =>
                column.Objection == Objection.Steps
                && (column.Name.Length == 0 || ColumnNames.MentionsLabel(column.Name))
                && contents[column.Index] is { IsWhole: true } own
                && own.InnerLengths.All(rows => rows >= LeastRows)
            ),
        ];
        return likely is [var only] ? only : null;
    }
}
