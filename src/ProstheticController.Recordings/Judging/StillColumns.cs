namespace ProstheticController.Recordings.Judging;

/// <summary>Tells a dead electrode from an unused column. Their content is the same, so it goes by the company that each keeps.</summary>
internal sealed class StillColumns
{
    private readonly Column[] _columns;
    private readonly IReadOnlyDictionary<int, ColumnContent> _contents;
    private readonly Column[] _lively;
    private readonly HashSet<string?> _stems;
    private readonly bool _areNamedAlike;

    /// <param name="columns">With every other objection made.</param>
    public StillColumns(Column[] columns, IReadOnlyDictionary<int, ColumnContent> contents)
    {
        (_columns, _contents) = (columns, contents);
        _lively = [.. columns.Where(column => column.IsEmg && !IsStill(column))];
        _stems = [.. _lively.Select(column => ColumnNames.Stem(column.Name))];
        _areNamedAlike =
            _lively.All(column => column.Meaning == Meaning.Emg)
            || (_lively.Length > 1 && _stems.Count == 1 && !_stems.Contains(null));
    }

    public Objection? Against(Column column)
    {
        ColumnContent own = _contents[column.Index];
        if (_lively.Length == 0 || !IsStill(column) || own.Rows + own.EmptyCells < Shapes.LeastRows)
        {
            return null;
        }

        string how = own.EmptyCells > own.Rows ? "is mostly empty" : "never changes";
        if (column.Name.Length > 0)
        {
            bool isOdd =
                _areNamedAlike
                && column.Unit.Length == 0
                && !(ColumnNames.Stem(column.Name) is { } stem && _stems.Contains(stem));
            return isOdd || ColumnNames.MentionsLabel(column.Name)
                ? new($"{how}, and is not named like the EMG", Certainty.Likely)
                : null;
        }

        int place = Array.IndexOf(_columns, column);
        Column[] before = [.. _columns[..place].Reverse().TakeWhile(each => each.IsEmg)];
        Column[] after = [.. _columns[(place + 1)..].TakeWhile(each => each.IsEmg)];
        int sides = (before.All(IsStill) ? 0 : 1) + (after.All(IsStill) ? 0 : 1);
        int row = 1 + before.TakeWhile(IsStill).Count() + after.TakeWhile(IsStill).Count();
        return sides == 0 ? new($"{how}, and stands apart from the EMG", Certainty.Likely)
            : sides == 1 && row > 1 && _columns.Any(each => each.Objection is not null)
                ? new($"{how}, and may be a dead electrode or an unused input", Certainty.InDoubt)
            : null;
    }

    private bool IsStill(Column column) =>
        _contents[column.Index] is var own && (own.IsConstant || own.EmptyCells > own.Rows);
}
