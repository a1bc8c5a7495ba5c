using System.Buffers.Binary;
using System.Text;
using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Edf;

/// <summary>An EDF, EDF+, BDF or BDF+ file, a record at a time.</summary>
internal sealed class EdfSource : ISource
{
    private readonly Stream _file;
    private readonly EdfHeader _header;
    private readonly ColumnPlan _plan;
    private readonly Timeline _timeline;
    private readonly byte[] _record;

    /// <summary>Where each signal begins in a record.</summary>
    private readonly int[] _offsets;
    private readonly int[] _emgSignals;
    private readonly int _recordFrames;

    /// <summary>The records of a discontinuous file that follow a pause. A lost frame marks each.</summary>
    private readonly HashSet<long> _afterPause = [];
    private long _records;
    private int _inRecord;
    private long _frames;

    public EdfSource(InputFile file, ReadOptions options)
    {
        using Stream whole = file.Open();
        _header = EdfHeader.Read(whole, file.Name, options.Note);
        _record = new byte[_header.RecordBytes];
        _offsets = new int[_header.Signals.Count];
        for (int at = 1; at < _offsets.Length; at++)
        {
            _offsets[at] = _offsets[at - 1] + (_header.SampleBytes * _header.Signals[at - 1].Samples);
        }

        string format = (_header.SampleBytes == 2 ? "EDF" : "BDF") + (_header.Variant.Length > 0 ? "+" : "");
        Column[] columns =
        [
            .. _header
                .Signals.Select(
                    (signal, at) => new Column(at, signal.Name, signal.Unit, signal.Samples / _header.RecordS)
                )
                .Where(column => !_header.Signals[column.Index].IsAnnotations),
        ];

        // What this program has recorded as EMG is EMG, however it looks.
        columns = Judgement.OfSignals(columns, IsOurs(file) ? null : named => Survey(named, file), options, file.Name);
        _plan = new ColumnPlan(file.Name, format, columns, options);
        if (
            _plan
                .Taken.Select(column => _header.Signals[column.Index])
                .FirstOrDefault(signal =>
                    signal.DigitalMin >= signal.DigitalMax || signal.PhysicalMin == signal.PhysicalMax
                ) is
            { } flat
        )
        {
            throw new InputException(
                $"{file.Name}: {InputException.Quote(flat.Label)} has an empty range, so its values mean nothing",
                "export the file again, or leave it out with --channels"
            );
        }

        _emgSignals = [.. _plan.Taken.Take(_plan.Info.Channels.Count).Select(column => column.Index)];
        _inRecord = _recordFrames = _header.Signals[_emgSignals[0]].Samples;
        _timeline = new Timeline(
            ReadAnnotations(file, file.Name, options.Note),
            _plan.Info.RateHz!.Value,
            // Ours may go on past its padding, for the sake of annotations alone.
            paddedUntil: IsOurs(file) ? 0 : (_header.Records * _recordFrames) - 1,
            file.Name,
            options.Note
        );
        Info = _plan.Info with { Events = _timeline.Events, LearnerNotes = _timeline.LearnerNotes };
        _plan.Report(file.Name, options.Note);
        _file = file.Open();
        _file.Position = _header.Bytes;
    }

    public RecordingInfo Info { get; }

    public Cue? Cue { get; private set; }

    public bool Read(Span<float> row)
    {
        if (_frames >= _timeline.End || (_inRecord == _recordFrames && _records == _header.Records))
        {
            return false;
        }

        if (_inRecord == _recordFrames)
        {
            _file.ReadExactly(_record);
            (_records, _inRecord) = (_records + 1, 0);
        }

        for (int at = 0; at < row.Length; at++)
        {
            int index = _plan.Taken[at].Index;
            row[at] = (float)(
                _header.Signals[index].Physical(Digital(index, _inRecord, _recordFrames)) * _plan.Scales[at]
            );
        }

        Cue = _timeline.CueAt(_frames);
        _timeline.MarkLost(_frames++, row[.._emgSignals.Length], _emgSignals);
        if (_afterPause.Remove(_records - 1))
        {
            row[.._emgSignals.Length].Fill(float.NaN);
        }
        else
        {
            _inRecord++;
        }

        return true;
    }

    public void Dispose() => _file.Dispose();

    /// <exception cref="InputException">It is, and from a later release that means something else by it.</exception>
    private static bool IsOurs(InputFile file)
    {
        string[] parts = Encoding.ASCII.GetString(file.Head()).Split(BdfWriter.Maker);
        return parts is [_, string rest]
            && int.TryParse(rest.Split(' ')[0], out int version)
            && (
                version <= BdfWriter.Version
                    ? true
                    : throw new InputException(
                        $"{file.Name}: is of version {version}, newer than the {BdfWriter.Version} that this program reads",
                        "update ProstheticController"
                    )
            );
    }

    /// <summary>A signal's value in the present record, at one of so many frames.</summary>
    private int Digital(int signal, int frame, int frames)
    {
        ReadOnlySpan<byte> bytes = _record.AsSpan(
            _offsets[signal] + (_header.SampleBytes * (int)((long)frame * _header.Signals[signal].Samples / frames))
        );
        return _header.SampleBytes == 2
            ? BinaryPrimitives.ReadInt16LittleEndian(bytes)
            : bytes[0] | (bytes[1] << 8) | ((sbyte)bytes[2] << 16);
    }

    /// <summary>A whole record at a time, since each signal has its own number of samples in one.</summary>
    private Dictionary<int, ColumnContent> Survey(Column[] columns, InputFile file)
    {
        long record = 0;
        return ColumnContent.Survey(
            columns,
            () =>
                record < _header.Records && file.ReadAt(_header.Bytes + (record++ * _header.RecordBytes), _record) > 0,
            (index, content) =>
            {
                EdfSignal signal = _header.Signals[index];
                for (int sample = 0; sample < signal.Samples && !content.IsFull; sample++)
                {
                    content.Add(signal.Physical(Digital(index, sample, signal.Samples)));
                }
            }
        );
    }

    /// <summary>An annotation may stand in any record, so all are read first. Their times are brought to those of the frames.</summary>
    private List<Annotation> ReadAnnotations(InputFile file, string path, Action<string> note)
    {
        int[] signals = [.. Enumerable.Range(0, _offsets.Length).Where(at => _header.Signals[at].IsAnnotations)];
        double frameS = _header.RecordS / _recordFrames;
        bool mayPause = _header.Variant.EndsWith('D');
        List<Annotation> found = [];
        List<(double OnsetS, double FramesS)> stretches = [];
        for (long record = 0; record < _header.Records && signals.Length > 0; record++)
        {
            foreach (int signal in signals)
            {
                Span<byte> bytes = _record.AsSpan(0, _header.SampleBytes * _header.Signals[signal].Samples);
                file.ReadAt(_header.Bytes + (record * _header.RecordBytes) + _offsets[signal], bytes);
                if (record > 0 && !mayPause && AnnotationList.IsOnlyATime(bytes))
                {
                    continue;
                }

                Annotation[] own = [.. AnnotationList.Decode(bytes, $"{path}, record {record + 1}")];
                found.AddRange(own.Where(each => each.Text.Length > 0));
                Limits.Require(found.Count + stretches.Count, Limits.Annotations, path, "annotations");

                double framesS = (record * _header.RecordS) + (_afterPause.Count * frameS);
                bool pauses =
                    stretches is [.., var last]
                    && mayPause
                    && own is [{ Text: "" } stamp, ..]
                    && stamp.OnsetS - last.OnsetS - (framesS - last.FramesS) > frameS;
                if (signal == signals[0] && own is [{ Text: "" } first, ..] && (record == 0 || pauses))
                {
                    stretches.Add((first.OnsetS, framesS + (pauses && _afterPause.Add(record) ? frameS : 0)));
                }
            }
        }

        if (_afterPause.Count > 0)
        {
            note(
                $"{path}: pauses {_afterPause.Count} time{(_afterPause.Count == 1 ? "" : "s")}; one lost sample stands for each pause"
            );
        }

        double[] onsets = [.. stretches.Select(stretch => stretch.OnsetS)];
        double FramesS(double seconds)
        {
            int at = Math.Max(0, Array.BinarySearch(onsets, seconds) is var place && place < 0 ? ~place - 1 : place);
            return stretches.Count == 0
                ? seconds
                : Math.Min(
                    seconds - stretches[at].OnsetS + stretches[at].FramesS,
                    at + 1 < stretches.Count ? stretches[at + 1].FramesS : double.MaxValue
                );
        }

        return
        [
            .. found.Select(each =>
                each with
                {
                    OnsetS = FramesS(each.OnsetS),
                    DurationS = FramesS(each.OnsetS + each.DurationS) - FramesS(each.OnsetS),
                }
            ),
        ];
    }
}
