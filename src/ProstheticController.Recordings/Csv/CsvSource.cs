using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv;

/// <summary>A CSV recording: a row for each instant, or as Delsys writes it, a column for each signal at its own rate.</summary>
internal sealed class CsvSource : ISource
{
    /// <summary>A longer jump in time is a pause between recordings, and is marked by this much.</summary>
    private const double LongestGapS = 1;

    private readonly ColumnPlan _plan;
    private readonly SampleRows _samples;
    private readonly CsvRows _rows;
    private readonly bool _isRagged;
    private readonly Column? _clock;
    private readonly Column? _label;
    private readonly Column? _repetition;
    private readonly Action<string> _note;

    /// <summary>In a ragged file, a place further up for each other rate, and the row that it has reached.</summary>
    private readonly Dictionary<double, (SampleRows Rows, long Row)> _cursors = [];
    private readonly float[] _previous;
    private bool _rowIsUnread;
    private long _frames;
    private long _lostFrames;
    private double _timeS = double.NaN;
    private bool _hasToldOfGaps;
    private (string Label, string Repetition)? _cueCells;

    public CsvSource(InputFile file, ReadOptions options)
    {
        CsvTable table = CsvTable.Of(CsvTop.Read(file));
        Column[] columns = Judgement.OfTable(
            table.Columns,
            named =>
            {
                using var ahead = new SampleRows(file, table with { Columns = named }, _ => { });
                return ahead.Survey(named);
            },
            options,
            file.Name
        );
        table = table with { Columns = columns };
        (_plan, _isRagged, _note) = (
            new ColumnPlan(file.Name, table.Format, columns, options),
            table.IsRagged,
            options.Note
        );
        _clock = columns
            .Where(column => column is { Meaning: Meaning.Time, RateHz: not null })
            .OrderBy(column => column.Index > _plan.Taken[0].Index)
            .ThenByDescending(column => column.Index)
            .FirstOrDefault();
        _label = columns.Except(_plan.Taken).LastOrDefault(column => column.Meaning == Meaning.Label);
        _repetition = columns.LastOrDefault(column => column.Meaning == Meaning.Repetition);
        _previous = [.. _plan.Taken.Select(_ => float.NaN)];
        _samples = new SampleRows(file, table, options.Note);
        _rows = _samples.Row;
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
            _cursors[rateHz] = (new SampleRows(file, table, _ => { }), -1);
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
        _samples.Dispose();
        foreach ((SampleRows rows, _) in _cursors.Values)
        {
            rows.Dispose();
        }
    }

    /// <summary>Moves to the next row, and counts the instants that its time says are missing before it.</summary>
    private bool Advance()
    {
        if (
            !_samples.MoveNext()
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
        int channels = Info.Channels.Count;
        for (int at = 0; at < row.Length; at++)
        {
            Column column = _plan.Taken[at];
            CsvRows rows =
                at >= channels && _cursors.ContainsKey(column.RateHz ?? 0) ? RowsAt(column.RateHz!.Value) : _rows;
            if (!rows.TryNumber(column.Index, out double value) && !CsvRows.IsLost(rows[column.Index]))
            {
                throw new InputException(
                    $"{rows.Place}, column {column.Index + 1}: {InputException.Quote(rows[column.Index])} is not a number",
                    "mend it, write nan for a lost sample, or choose the EMG with --channels"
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
                $"{_rows.Place}: {InputException.Quote(_rows[_clock.Index])} is not a time",
                "mend or remove that row"
            );
        }

        ReadCue();
    }

    private CsvRows RowsAt(double rateHz)
    {
        (SampleRows rows, long reached) = _cursors[rateHz];
        for (long due = (long)((_frames + 0.01) * rateHz / Info.RateHz!.Value); reached < due; reached++)
        {
            if (!rows.MoveNext())
            {
                reached = long.MaxValue - 1;
            }
        }

        _cursors[rateHz] = (rows, reached);
        return rows.Row;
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
