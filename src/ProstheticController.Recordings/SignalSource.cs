using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings;

/// <summary>Signals of one rate, which a file's header describes.</summary>
internal interface ISignals : IDisposable
{
    string Format { get; }

    Column[] Columns { get; }

    long Frames { get; }

    /// <summary>Fills in every column's value at one instant. Instants are asked for in order, from 0 and then from 0 again.</summary>
    void Read(long frame, Span<double> values);
}

/// <summary>The EMG among a file's signals. It has no labels.</summary>
internal sealed class SignalSource : ISource
{
    private readonly ISignals _signals;
    private readonly ColumnPlan _plan;
    private readonly double[] _values;
    private long _frame;

    /// <param name="signals">Are taken over.</param>
    public SignalSource(ISignals signals, string path, ReadOptions options)
    {
        (_signals, _values) = (signals, new double[signals.Columns.Length]);
        try
        {
            Column[] columns = Judgement.OfSignals(
                signals.Columns,
                named => ColumnContent.Survey(named, Advance, (index, content) => content.Add(_values[index])),
                options,
                path
            );
            (_plan, _frame) = (new ColumnPlan(path, signals.Format, columns, options), 0);
            _plan.Report(path, options.Note);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RecordingInfo Info => _plan.Info;

    public Cue? Cue => null;

    public bool Read(Span<float> row)
    {
        if (!Advance())
        {
            return false;
        }

        for (int at = 0; at < row.Length; at++)
        {
            row[at] = (float)(_values[_plan.Taken[at].Index] * _plan.Scales[at]);
        }

        return true;
    }

    public void Dispose() => _signals.Dispose();

    private bool Advance()
    {
        if (_frame == _signals.Frames)
        {
            return false;
        }

        _signals.Read(_frame++, _values);
        return true;
    }
}
