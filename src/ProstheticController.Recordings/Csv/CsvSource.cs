namespace ProstheticController.Recordings.Csv;

/// <summary>A CSV recording: a row for each instant, or as Delsys writes it, a column for each signal at its own rate.</summary>
internal sealed class CsvSource : ISource
{
    /// <summary>A longer jump in time is a pause between recordings, and is marked by this much.</summary>
    private const double LongestGapS = 1;

    private const int WordRows = 100;

    private readonly ColumnPlan _plan;
    private readonly CsvRows _rows;
    private readonly int _width;
    private readonly bool _isRagged;
    private readonly Column? _clock;
    private readonly Column? _label;
    private readonly Column? _repetition;
    private readonly Action<string> _note;

    /// <summary>In a ragged file, a place further up for each other rate, and the row that it has reached.</summary>
    private readonly Dictionary<double, (CsvRows Rows, long Row)> _cursors = [];
    private readonly float[] _previous;
    private bool _rowIsUnread = true;
    private long _frames;
    private long _lostFrames;
    private double _timeS = double.NaN;
    private bool _hasToldOfGaps;
    private (string Label, string Repetition)? _cueCells;

    public CsvSource(InputFile file, ReadOptions options)
    {
        Column[] columns;
        string format;
        using (var ahead = new CsvRows(file))
        {
            (format, columns) = CsvHeader.Describe(CsvHeader.Skip(ahead, file.Name), ahead.ToArray().Length);
            columns =
            [
                .. columns.Select(column =>
                    HoldsWords(column, ahead, file) ? column with { Meaning = Meaning.Other } : column
                ),
            ];
            columns = Clocks.Apply(columns, ahead, options.Note, file.Name);
        }

        (_plan, _width, _isRagged, _note) = (
            new ColumnPlan(file.Name, format, columns, options),
            columns.Length,
            format != "CSV",
            options.Note
        );
        _clock = columns
            .Where(column => column is { Meaning: Meaning.Time, RateHz: not null })
            .OrderBy(column => column.Index > _plan.Taken[0].Index)
            .ThenByDescending(column => column.Index)
            .FirstOrDefault();
        _label = columns.LastOrDefault(column => column.Meaning == Meaning.Label);
        _repetition = columns.LastOrDefault(column => column.Meaning == Meaning.Repetition);
        _previous = [.. _plan.Taken.Select(_ => float.NaN)];
        _rows = AtFirstRow(file);
        foreach (
            double rateHz in _plan
                .Taken.Skip(Info.Channels.Count)
                .Select(column => column.RateHz)
                .OfType<double>()
                .Distinct()
                .Where(_ => _isRagged && Info.RateHz is not null)
        )
        {
            Limits.Require(_cursors.Count + 1, 16, file.Name, "different rates");
            _cursors[rateHz] = (AtFirstRow(file), 0);
        }

        _plan.Report(file.Name, options.Note);
        if (_label is not null)
        {
            _rows.ReportCodePage(options.Note);
        }
    }

    public RecordingInfo Info => _plan.Info;

    public Cue? Cue { get; private set; }

    public bool Read(Span<float> row)
    {
        if (!_rowIsUnread && !Advance())
        {
            return false;
        }

        _rowIsUnread = _lostFrames > 0;
        if (_lostFrames > 0)
        {
            _lostFrames--;
            _previous.CopyTo(row);
            row[..Info.Channels.Count].Fill(float.NaN);
        }
        else
        {
            ReadRow(row);
        }

        _frames++;
        return true;
    }

    public void Dispose()
    {
        _rows.Dispose();
        foreach ((CsvRows rows, _) in _cursors.Values)
        {
            rows.Dispose();
        }
    }

    private static CsvRows AtFirstRow(InputFile file)
    {
        var rows = new CsvRows(file);
        CsvHeader.Skip(rows, file.Name);
        return rows;
    }

    /// <summary>A named column that begins with nothing but words, such as the person's name, is no damaged channel.</summary>
    private static bool HoldsWords(Column column, CsvRows first, InputFile file)
    {
        bool IsWord(CsvRows rows) =>
            rows[column.Index] is [var initial, ..] cell
            && char.IsLetter(initial)
            && cell is not ("NA" or "N/A" or "null")
            && !rows.TryNumber(column.Index, out _);

        if (column is not { Meaning: Meaning.Unknown, Name.Length: > 0, Unit: "" } || !IsWord(first))
        {
            return false;
        }

        using CsvRows rows = AtFirstRow(file);
        return Enumerable.Range(0, WordRows).TakeWhile(_ => rows.MoveNext()).All(_ => IsWord(rows));
    }

    /// <summary>Moves to the next row, and counts the instants that its time says are missing before it.</summary>
    private bool Advance()
    {
        if (
            !_rows.MoveNext()
            || (
                _isRagged
                && _plan.Taken.Take(Info.Channels.Count).All(column => _rows[column.Index].IsEmpty)
                && (_clock is null || _rows[_clock.Index].IsEmpty)
            )
        )
        {
            return false;
        }

        double steps = (TimeS() - _timeS) * Info.RateHz.GetValueOrDefault();
        _lostFrames = steps >= 1.5 ? (long)Math.Min(Math.Round(steps) - 1, LongestGapS * Info.RateHz!.Value) : 0;
        if (_lostFrames > 0 && !_hasToldOfGaps)
        {
            _hasToldOfGaps = true;
            _note(
                $"{_rows.Place}: the time jumps, here and perhaps again; the missing instants are taken as lost samples"
            );
        }

        // EMGworks can fill a column that has ended with zeros, its clock too.
        return !(_isRagged && steps < 0 && TimeS() == 0);
    }

    private double TimeS() =>
        _clock is not null && _rows.TryNumber(_clock.Index, out double time)
            ? time * Clocks.SecondsPer(_clock)
            : double.NaN;

    private void ReadRow(Span<float> row)
    {
        // A row may lack its last cell if that is an empty label.
        int needed =
            _isRagged ? 0
            : _label?.Index == _width - 1 ? _width - 1
            : _width;
        if (_rows.Count < needed || (_rows.Count > _width && _rows.HasCellsFrom(_width)))
        {
            throw new InputException(
                $"{_rows.Place}: has {_rows.ToArray().Length} columns, not {_width}; mend or remove that row"
            );
        }

        int channels = Info.Channels.Count;
        for (int at = 0; at < row.Length; at++)
        {
            Column column = _plan.Taken[at];
            CsvRows rows =
                at >= channels && _cursors.ContainsKey(column.RateHz ?? 0) ? RowsAt(column.RateHz!.Value) : _rows;
            if (!rows.TryNumber(column.Index, out double value) && !rows[column.Index].IsEmpty)
            {
                throw new InputException(
                    $"{rows.Place}, column {column.Index + 1}: {InputException.Quote(rows[column.Index])} is not a number; mend it, write nan for a lost sample, or choose the EMG with --channels"
                );
            }

            // Accelerometers and gloves are slower than the EMG, so each reading stands until the next.
            row[at] = _previous[at] =
                at >= channels && double.IsNaN(value) ? _previous[at] : (float)(value * _plan.Scales[at]);
        }

        _timeS = TimeS();
        if (_isRagged && _clock is not null && double.IsNaN(_timeS) && !_rows[_clock.Index].IsEmpty)
        {
            throw new InputException(
                $"{_rows.Place}: {InputException.Quote(_rows[_clock.Index])} is not a time; mend or remove that row"
            );
        }

        ReadCue();
    }

    private CsvRows RowsAt(double rateHz)
    {
        (CsvRows rows, long reached) = _cursors[rateHz];
        for (long due = (long)((_frames + 0.01) * rateHz / Info.RateHz!.Value); reached < due; reached++)
        {
            if (!rows.MoveNext())
            {
                reached = long.MaxValue - 1;
            }
        }

        _cursors[rateHz] = (rows, reached);
        return rows;
    }

    private void ReadCue()
    {
        ReadOnlySpan<char> repetition = _repetition is null ? [] : _rows[_repetition.Index];
        if (
            _label is null
            || (
                _cueCells is var (label, number)
                && _rows[_label.Index].SequenceEqual(label)
                && repetition.SequenceEqual(number)
            )
        )
        {
            return;
        }

        _cueCells = (_rows[_label.Index].ToString(), repetition.ToString());
        string text = Labels.Read(_rows[_label.Index], _rows.Place);
        Cue =
            text.Length == 0
                ? null
                : new Cue(text, _repetition is null ? null : _rows.Whole(_repetition.Index, "the repetition"));
    }
}
