namespace ProstheticController.Recordings.Mat;

/// <summary>What a MAT file of some known layout holds.</summary>
/// <param name="Value">A column's value at a frame. It is asked for in order of time.</param>
internal sealed record MatContent(
    string Format,
    long Frames,
    IReadOnlyList<Column> Columns,
    Func<int, long, double> Value,
    Func<long, Cue?> CueAt
);

/// <summary>Reads down one column of an array, a block at a time.</summary>
internal sealed class MatCursor(MatNumbers numbers)
{
    private const int BlockValues = 2048;

    private double[] _block = [];
    private long _first = -BlockValues;

    public double this[long index]
    {
        get
        {
            if (index < _first || index >= _first + BlockValues)
            {
                _block = _block.Length > 0 ? _block : new double[BlockValues];
                numbers.Read(_first = index, _block.AsSpan(0, (int)Math.Min(BlockValues, numbers.Count - index)));
            }

            return _block[index - _first];
        }
    }
}

/// <summary>A MAT file in NinaPro's or BioPatRec's layout.</summary>
internal sealed class MatSource : ISource
{
    private readonly MatFile _file;
    private readonly MatContent _content;
    private readonly ColumnPlan _plan;
    private long _frame;

    public MatSource(InputFile file, ReadOptions options)
    {
        _file = new MatFile(file);
        try
        {
            _content =
                _file.Read("recSession") is { } recording ? BioPatRec.Of(recording, file.Name)
                : _file.Read("emg") is { } emg ? NinaPro.Of(emg, _file, file.Name, options.Note)
                : throw new InputException(
                    $"{file.Name}: has neither NinaPro's emg nor BioPatRec's recSession, but {InputException.Quote(string.Join(", ", _file.Names.Take(20)))}; save the samples as emg, a column for each channel"
                );
            _plan = new ColumnPlan(file.Name, _content.Format, _content.Columns, options);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public RecordingInfo Info => _plan.Info;

    public Cue? Cue { get; private set; }

    public bool Read(Span<float> row)
    {
        if (_frame == _content.Frames)
        {
            return false;
        }

        for (int at = 0; at < row.Length; at++)
        {
            row[at] = (float)_content.Value(_plan.Taken[at].Index, _frame);
        }

        Cue = _content.CueAt(_frame++);
        return true;
    }

    public void Dispose() => _file.Dispose();
}
