using System.Buffers.Binary;
using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Wfdb;

/// <summary>A record in PhysioNet's WFDB format 16: a header, and files of 16-bit samples beside it.</summary>
internal sealed class WfdbSource : ISource
{
    private const short Missing = short.MinValue;

    private readonly WfdbHeader _header;
    private readonly ColumnPlan _plan;
    private readonly List<(Stream Samples, long Offset, int[] Signals, byte[] Frame)> _files = [];
    private readonly double[] _values;
    private readonly long _frames;
    private long _frame;

    public WfdbSource(InputFile file, ReadOptions options)
    {
        _header = WfdbHeader.Read(file);
        _values = new double[_header.Signals.Length];
        try
        {
            foreach (var signals in _header.Signals.Index().GroupBy(signal => signal.Item.File))
            {
                string path = Path.Combine(Path.GetDirectoryName(file.Name) ?? "", signals.Key);
                Stream samples = File.Exists(path)
                    ? WatchedStream.Until(UserFile.OpenRead(path, "file of samples"), file.Cancel)
                    : throw new InputException(
                        $"{file.Name}: is a WFDB header, but its samples, {InputException.Quote(signals.Key)}, are not beside it",
                        "copy that file too"
                    );
                _files.Add(
                    (
                        samples,
                        signals.First().Item.Offset,
                        [.. signals.Select(signal => signal.Index)],
                        new byte[sizeof(short) * signals.Count()]
                    )
                );
            }

            long present = _files.Min(each => (each.Samples.Length - each.Offset) / each.Frame.Length);
            _frames =
                present > 0
                    ? Math.Min(present, _header.Frames ?? present)
                    : throw new InputException($"{file.Name}: its file of samples is empty", "copy it again");
            if (_frames < _header.Frames)
            {
                options.Note(
                    $"{file.Name}: ends early, with {_frames} of the {_header.Frames} samples that it promises; those are read"
                );
            }

            Column[] columns =
            [
                .. _header.Signals.Select((signal, at) => new Column(at, signal.Name, signal.Unit, _header.RateHz)),
            ];
            columns = Judgement.OfSignals(
                columns,
                named => ColumnContent.Survey(named, Advance, (index, content) => content.Add(_values[index])),
                options,
                file.Name
            );
            (_plan, _frame) = (new ColumnPlan(file.Name, "WFDB", columns, options), 0);
            _plan.Report(file.Name, options.Note);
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

    public void Dispose() => _files.ForEach(file => file.Samples.Dispose());

    private bool Advance()
    {
        if (_frame == _frames)
        {
            return false;
        }

        foreach ((Stream samples, long offset, int[] signals, byte[] frame) in _files)
        {
            if (_frame == 0)
            {
                samples.Position = offset;
            }

            samples.ReadExactly(frame);
            for (int at = 0; at < signals.Length; at++)
            {
                (short count, WfdbSignal signal) = (
                    BinaryPrimitives.ReadInt16LittleEndian(frame.AsSpan(sizeof(short) * at)),
                    _header.Signals[signals[at]]
                );
                _values[signals[at]] = count == Missing ? double.NaN : (count - signal.Baseline) / signal.Gain;
            }
        }

        _frame++;
        return true;
    }
}
