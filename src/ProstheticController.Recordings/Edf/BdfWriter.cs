using System.Globalization;
using System.Text;
using ProstheticController.Signals;

namespace ProstheticController.Recordings.Edf;

/// <summary>Writes BDF+. After each record the stream holds a whole file, so a kill costs half a second at most.</summary>
public sealed class BdfWriter
{
    /// <summary>Of what our annotations and signals mean. The header has it after the program's name.</summary>
    public const int Version = 1;

    /// <summary>The widest range that the header has room for.</summary>
    public const float LargestValue = 8e6f;

    internal const string Maker = "ProstheticController_";

    private const int SampleBytes = 3;
    private const int StampBytes = 24;

    /// <summary>For each record, where the annotations are not known ahead. What does not fit waits for the next.</summary>
    private const int LiveAnnotationBytes = 1500;

    private readonly Stream _stream;
    private readonly EdfHeader _header;
    private readonly IReadOnlyList<Track> _tracks;
    private readonly byte[] _record;
    private readonly int[] _held;
    private readonly Queue<byte[]> _waiting = [];
    private readonly double _rateHz;

    /// <summary>The header has whole seconds, and EDF+ adds the rest to every time in the annotations.</summary>
    private readonly double _startS;
    private long _frames;

    /// <param name="start">Of the first frame. A live recording keeps its fraction of a second too.</param>
    /// <param name="known">The length and all the annotations, if they are known. Room is made for just those.</param>
    public BdfWriter(
        Stream stream,
        IReadOnlyList<Track> tracks,
        double rateHz,
        DateTime start,
        (long Frames, IReadOnlyList<Annotation> Annotations)? known = null
    )
    {
        (RecordFrames, double recordS) = BdfLayout.Record(rateHz, tracks.Max(track => track.Every), known?.Frames);
        int annotationBytes = LiveAnnotationBytes;
        if (known is (long frames, { } annotations))
        {
            // With a share of the whole and the longest besides, every record takes at least its share.
            int[] sizes =
            [
                .. annotations.Select(each => AnnotationList.Encode(each).Length + StampBytes),
                3 * StampBytes,
            ];
            annotationBytes = (int)(sizes.Sum(size => (long)size) / Math.Max(1, frames / RecordFrames)) + sizes.Max();
        }

        var notes = new EdfSignal(
            "BDF Annotations",
            "",
            "",
            -1,
            1,
            -(1 << 23),
            (1 << 23) - 1,
            ((StampBytes + annotationBytes) / SampleBytes) + 1
        );
        _header = new(
            SampleBytes,
            "BDF+C",
            0,
            recordS,
            [.. tracks.Select(track => BdfLayout.Signal(track, RecordFrames)), notes]
        );
        (_stream, _tracks, _record, _held) = (stream, tracks, new byte[_header.RecordBytes], new int[tracks.Count]);
        (_rateHz, _startS) = (rateHz, known is null ? Math.Round(start.TimeOfDay.TotalSeconds % 1, 6) : 0);
        _stream.Write(_header.ToBdf(start));
        foreach (Annotation annotation in known?.Annotations ?? [])
        {
            Annotate(annotation);
        }
    }

    public int RecordFrames { get; }

    private int AnnotationRoom => (SampleBytes * _header.Signals[^1].Samples) - StampBytes;

    /// <summary>The header is ASCII, so other names give way to numbers.</summary>
    public static bool KeepsNames(RecordingInfo info) => info.Channels.All(name => Ascii.IsValid(name));

    /// <summary>The tracks of a recording's rows.</summary>
    public static IEnumerable<Track> TracksOf(RecordingInfo info, IReadOnlyList<double> peaks) =>
        (KeepsNames(info) ? info : info with { Channels = RecordingInfo.Numbered(info.Channels.Count) })
            .RowNames()
            .Select(
                (name, at) =>
                    new Track(
                        name,
                        at < info.Channels.Count ? info.Unit?.Symbol() ?? ""
                            : at < info.Channels.Count + info.AccelerationAxes ? "g"
                            : "",
                        peaks[at]
                    )
            );

    /// <summary>One that is longer than a record has room for is cut short.</summary>
    public void Annotate(Annotation annotation)
    {
        // The header's rate may be off by a millionth, which an hour would turn into several samples.
        double stretch = _rateHz * _header.RecordS / RecordFrames;
        annotation = annotation with
        {
            OnsetS = _startS + (stretch * annotation.OnsetS),
            DurationS = stretch * annotation.DurationS,
        };
        byte[] bytes = AnnotationList.Encode(annotation);
        _waiting.Enqueue(
            bytes.Length <= AnnotationRoom
                ? bytes
                : AnnotationList.Encode(
                    annotation with
                    {
                        Text = string.Concat(annotation.Text.EnumerateRunes().Take(AnnotationRoom / 8)),
                    }
                )
        );
    }

    /// <summary>Takes a value for each track. A lost one repeats the one before. Says whether that completed a record.</summary>
    public bool Add(ReadOnlySpan<float> frame)
    {
        for (int track = 0; track < _held.Length; track++)
        {
            double digital = Math.Round(frame[track] * (BdfLayout.Digital / _header.Signals[track].PhysicalMax));
            _held[track] = FrontEnd.IsLost(frame[track])
                ? _held[track]
                : (int)Math.Clamp(digital, -BdfLayout.Digital, BdfLayout.Digital);
        }

        return AddHeld();
    }

    /// <summary>Fills the last record, and adds more if annotations are still waiting.</summary>
    public void Finish()
    {
        if (_frames % RecordFrames == 0 && _waiting.Count == 0)
        {
            return;
        }

        // It goes first, so that it is in the record that it is about.
        byte[][] waiting = [.. _waiting];
        _waiting.Clear();
        Annotate(new(_frames / _rateHz, (RecordFrames - (_frames % RecordFrames)) / _rateHz, Annotation.Padding));
        Array.ForEach(waiting, _waiting.Enqueue);
        while (!AddHeld() || _waiting.Count > 0) { }
    }

    private bool AddHeld()
    {
        int inRecord = (int)(_frames++ % RecordFrames);
        for (int track = 0, offset = 0; track < _held.Length; offset += SampleBytes * _header.Signals[track++].Samples)
        {
            Span<byte> bytes = _record.AsSpan(offset + (SampleBytes * (inRecord / _tracks[track].Every)));
            (bytes[0], bytes[1], bytes[2]) = (
                (byte)_held[track],
                (byte)(_held[track] >> 8),
                (byte)(_held[track] >> 16)
            );
        }

        if (inRecord == RecordFrames - 1)
        {
            WriteRecord(_frames / RecordFrames);
        }

        return inRecord == RecordFrames - 1;
    }

    /// <summary>The count in the header follows the record, so that it never promises more than is there.</summary>
    private void WriteRecord(long records)
    {
        Span<byte> room = _record.AsSpan(^(AnnotationRoom + StampBytes));
        room.Clear();
        for (
            byte[]? next = AnnotationList.Encode(new(_startS + ((records - 1) * _header.RecordS), 0, ""));
            next is not null;
            next = _waiting.TryPeek(out byte[]? first) && first.Length <= room.Length ? _waiting.Dequeue() : null
        )
        {
            next.CopyTo(room);
            room = room[next.Length..];
        }

        _stream.Write(_record);
        _stream.Position = EdfHeader.RecordsOffset;
        _stream.Write(Encoding.ASCII.GetBytes(records.ToString(CultureInfo.InvariantCulture).PadRight(8)));
        _stream.Seek(0, SeekOrigin.End);
    }
}
