using ProstheticController.Recordings.Judging;
using ProstheticController.Recordings.NumPy;

namespace ProstheticController.Recordings.Mat;

/// <summary>A MAT file in any of the layouts that are read, or NumPy's arrays.</summary>
internal sealed class MatSource : ISource
{
    private readonly IMatFile _file;
    private readonly MatContent _content;
    private readonly ColumnPlan _plan;
    private readonly Column? _label;
    private readonly Column? _repetition;
    private readonly long _frames;
    private (double Label, double Repetition) _numbers = (double.NaN, 0);
    private long _frame;

    public MatSource(InputFile file, ReadOptions options)
    {
        _file = MatFile.Begins(file.Head()) ? IMatFile.Open(file) : new NumPyFile(file, options.Note);
        try
        {
            _content =
                _file is NumPyFile ? LoneMatrix.Of(_file, "NumPy", file.Name, options)
                : _file.Read("recSession") is { } recording ? BioPatRec.Of(recording, file.Name)
                : _file.Read("emg") is { Fields: [] } emg ? NinaPro.Of(emg, _file, file.Name, options)
                : EmgWorksExport.Of(_file, file.Name)
                    ?? EegLab.Of(_file, file.Name, options.Note)
                    ?? LoneMatrix.Of(_file, "MAT", file.Name, options);
            Column[] columns = Judgement.OfTable(_content.Columns, Survey, options, file.Name);
            _plan = new ColumnPlan(file.Name, _content.Format, columns, options);
            _label = columns.Except(_plan.Taken).LastOrDefault(column => column.Meaning == Meaning.Label);
            _repetition = columns.LastOrDefault(column => column.Meaning == Meaning.Repetition);
            _frames = _content.Frames(_plan.Taken[0].Index);
            _plan.Report(file.Name, options.Note);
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
        if (_frame == _frames)
        {
            return false;
        }

        for (int at = 0; at < row.Length; at++)
        {
            // A slower signal's reading stands until its next.
            Column column = _plan.Taken[at];
            long sample =
                at < Info.Channels.Count || column.RateHz is null
                    ? _frame
                    : (long)((_frame + 0.01) * (column.RateHz / _plan.Taken[0].RateHz ?? 1));
            row[at] = (float)(_content.Value(column.Index, sample) * _plan.Scales[at]);
        }

        Cue = _content.CueAt is { } cueAt ? cueAt(_frame) : CueInColumns();
        _frame++;
        return true;
    }

    public void Dispose() => _file.Dispose();

    private Dictionary<int, ColumnContent> Survey(Column[] columns)
    {
        (long frame, long frames) = (-1, _content.Frames(0));
        return ColumnContent.Survey(
            columns,
            () => ++frame < frames,
            (index, content) => content.Add(_content.Value(index, frame))
        );
    }

    private Cue? CueInColumns()
    {
        (double, double) before = _numbers;
        (double number, double turn) = _numbers = (
            _label is null ? double.NaN : _content.Value(_label.Index, _frame),
            _repetition is null ? 0 : _content.Value(_repetition.Index, _frame)
        );
        return _numbers.Equals(before) ? Cue
            : double.IsNaN(number) || _content.Spell(number) is not [_, ..] label ? null
            : new(label, number != 0 && turn >= 1 ? (int)turn : null);
    }
}
