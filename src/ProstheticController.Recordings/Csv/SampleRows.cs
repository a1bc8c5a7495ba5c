using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv;

/// <summary>The rows of a table that are whole samples. It leaves out what a capture adds or cuts, and says so.</summary>
internal sealed class SampleRows : IDisposable
{
    /// <summary>A board that restarts as the capture begins can leave a few broken lines.</summary>
    private const int MostBrokenAtStart = 3;

    private readonly CsvTable _table;
    private readonly Action<string> _note;
    private readonly string[] _header = [];
    private readonly int _leastCells;
    private readonly HashSet<string> _told = [];
    private int _brokenAtStart;
    private int _shortestEnding = int.MaxValue;
    private long _samples;
    private bool _beginsWithNumbers;

    public SampleRows(InputFile file, CsvTable table, Action<string> note)
    {
        (_table, _note, Row) = (table, note, new CsvRows(file));
        for (int above = 0; above < table.FirstRow && Row.MoveNext(); above++)
        {
            _header = above == table.FirstRow - 1 ? Row.ToArray() : [];
        }

        // A row may lack its last cell if that is an empty label.
        _leastCells = table.IsRagged
            ? 0
            : table.Kinds.SharedCells ?? table.Columns.Length - (table.Columns[^1].Meaning == Meaning.Label ? 1 : 0);
    }

    /// <summary>At the present sample.</summary>
    public CsvRows Row { get; }

    /// <exception cref="InputException">A row in the middle has the wrong number of cells.</exception>
    public bool MoveNext()
    {
        int width = _table.Columns.Length;
        InputException? broken = null;
        while (Row.MoveNext() && !(_table.EndsAtTitle && BeginsWithWord()))
        {
            bool fits = Row.Count >= _leastCells && (_table.HasMargin || !Row.HasCellsFrom(width));
            if (_table.Kinds.IsOther(Row))
            {
                Tell(_table.Kinds.Notice);
            }
            else if (
                !_table.IsRagged
                && BeginsWithWord()
                && (Row[0].EndsWith('=') || (fits ? IsHeaderOrTotal() : IsMessage()))
            )
            {
                Tell("is a message, a header or a total, and no sample; it and any others are left out");
            }
            else if (fits)
            {
                _beginsWithNumbers |=
                    _samples == 0 && (CsvRows.TryNumber(Row[0], out _) || TimeOfDay.Seconds(Row[0]) is not null);
                return !IsCut();
            }
            else
            {
                (string place, bool isShort) = (Row.Place, Row.Count < _leastCells);
                broken = new($"{place}: has {Row.ToArray().Length} columns, not {width}; mend or remove that row");
                if (_samples == 0 && _brokenAtStart++ < MostBrokenAtStart)
                {
                    _note($"{place}: is no whole sample, as when a capture begins in mid-line; it is dropped");
                    continue;
                }

                _note(
                    isShort && _samples > 1 && !Row.MoveNext()
                        ? $"{place}: the last line is unfinished, and is dropped"
                        : throw broken
                );
                return false;
            }
        }

        return broken is null ? false : throw broken;
    }

    /// <summary>Reads the content of the columns, as far as the rows are whole.</summary>
    public Dictionary<int, ColumnContent> Survey(Column[] columns) =>
        ColumnContent.Survey(columns, MoveNext, (index, content) =>
        {
            ReadOnlySpan<char> cell = Row[index];
            bool isNumber = CsvRows.TryNumber(cell, out double value);
            if (!isNumber && TimeOfDay.Seconds(cell) is { } seconds && (content.HasTimesOfDay || content.Rows == 0))
            {
                (isNumber, value, content.HasTimesOfDay) = (true, seconds, true);
            }

            content.Add(value);
            content.EmptyCells += cell.IsEmpty ? 1 : 0;
            content.Words += isNumber || CsvRows.IsLost(cell) ? 0 : 1;
        });

    public void Dispose() => Row.Dispose();

    private bool BeginsWithWord() =>
        Row[0] is [var initial, ..]
        && !char.IsAsciiDigit(initial)
        && initial != '-'
        && !CsvRows.TryNumber(Row[0], out _)
        && !CsvRows.IsLost(Row[0]);

    /// <summary>A word under a column of times or counts begins no sample.</summary>
    private bool IsHeaderOrTotal() =>
        Row.ToArray().SequenceEqual(_header)
        || (
            _beginsWithNumbers
            && _table.Columns[0]
                is { IsEmg: false, Meaning: not Meaning.Label, Objection: null or { Certainty: Certainty.Sure } }
        );

    private bool IsMessage() =>
        _samples > 0 && Row.Count < _leastCells && Row.ToArray().Count(CsvRows.IsNumber) * 2 < Row.Count;

    /// <summary>Many whole files lack their last line break too, so the last cell must also be shorter than any above it.</summary>
    private bool IsCut()
    {
        ReadOnlySpan<char> ending = Row[Row.Count - 1];
        bool isCut =
            Row.IsUnended
            && !_table.IsRagged
            && _samples >= Shapes.LeastRows
            && (ending.Length < _shortestEnding || ending is "-" or [>= '0' and <= '9' or '-', .., 'e' or 'E' or '-']);
        (_shortestEnding, _samples) = (Math.Min(_shortestEnding, ending.Length), _samples + 1);
        if (isCut)
        {
            Tell("the last line is unfinished, and is dropped");
        }

        return isCut;
    }

    private void Tell(string what)
    {
        if (_told.Add(what))
        {
            _note($"{Row.Place}: {what}");
        }
    }
}
