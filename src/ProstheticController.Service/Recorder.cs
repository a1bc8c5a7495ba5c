using System.Threading.Channels;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Records;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Recordings.Edf;
using ProstheticController.Service.Streaming;
using ProstheticController.Signals;

namespace ProstheticController.Service;

/// <summary>Writes a run as BDF+, on a thread of its own. What a slow disk cannot take is dropped, and marked as a gap.</summary>
internal sealed class Recorder
{
    /// <summary>Half a minute or so.</summary>
    private const int Backlog = 4096;

    /// <summary>The header needs the signal's range, which is judged from this much of it.</summary>
    private const double LookS = 0.25;

    /// <summary>Beyond any sensor's range, at the skin. A step is then 5 nV.</summary>
    private const double RangeVolts = 0.04;

    /// <summary>Without a unit: how many times the signal at rest a contraction or a fault may be.</summary>
    private const double Headroom = 4000;
    private const double RangeG = 40;

    /// <summary>Holds any label's number, speed or force, in steps of 0.00005.</summary>
    private const double RangeOfDecisions = 400;

    /// <summary>The first decision tells what the limb feels, and when the samples came. It is waited for this long.</summary>
    private const double LongestLookS = 2;

    /// <summary>Shorter than a radio's packet, so that a replay has every packet that came, and bridges the same gaps.</summary>
    private const double JoinedGapsMs = 8;

    private readonly Channel<Moment> _queue;
    private readonly Stream _stream;
    private readonly string _path;
    private readonly Func<(int AccelerationAxes, double? VoltsPerUnit)> _sensor;
    private readonly Func<TimeSpan, DateTimeOffset> _timeOf;
    private readonly bool _keepsDecisions;
    private volatile InputException? _failure;

    /// <summary>Takes over the stream.</summary>
    /// <param name="sensor">What to record of it, and its scale; asked once it is sending.</param>
    /// <param name="timeOf">Gives the wall clock's time of an instant of the loop's.</param>
    public Recorder(
        Stream stream,
        string path,
        Func<(int, double?)> sensor,
        Func<TimeSpan, DateTimeOffset> timeOf,
        bool keepsDecisions = false,
        int backlog = Backlog
    )
    {
        (_stream, _path, _sensor, _timeOf, _keepsDecisions) = (stream, path, sensor, timeOf, keepsDecisions);
        Markers = new(timeOf);
        _queue = Channel.CreateBounded<Moment>(
            new BoundedChannelOptions(backlog) { FullMode = BoundedChannelFullMode.DropOldest }
        );
        Ended = Task.Factory.StartNew(
            Run,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Why it has stopped early, if it has.</summary>
    public InputException? Failure => _failure;

    public string? Problem => _failure?.Message;

    public Task Ended { get; }

    public Markers Markers { get; }

    /// <exception cref="InputException">The file exists, or cannot be made.</exception>
    public static FileStream Create(string path)
    {
        try
        {
            return Path.GetExtension(path).Equals(".bdf", StringComparison.OrdinalIgnoreCase)
                ? Disk.Create(path, ownerOnly: true, FileMode.CreateNew)
                : throw new InputException(
                    $"{path}: a recording is written as BDF+",
                    "end its name with .bdf, and convert it afterwards"
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw File.Exists(path)
                ? new InputException($"{path}: exists already", "name a new file, so that no recording is lost", error)
                : new InputException($"{path}: cannot be written ({error.Message})", "name another file", error);
        }
    }

    /// <summary>Never waits.</summary>
    public void Take(Moment moment) => _queue.Writer.TryWrite(moment);

    public Task FinishAsync()
    {
        _queue.Writer.TryComplete();
        return Ended;
    }

    private void Run()
    {
        try
        {
            using (_stream)
            {
                Write();
            }
        }
        catch (Exception error)
        {
            _failure = new(
                $"{_path}: the recording has stopped ({error.Message.TrimEnd('.')})",
                "what came before can be opened"
            );
            _queue.Writer.TryComplete();
        }
    }

    private IEnumerable<Moment> Moments() => _queue.Reader.ReadAllAsync().ToBlockingEnumerable();

    private void Write()
    {
        List<Moment> start = [];
        foreach (Moment moment in Moments().Where(moment => moment.Snapshot.Samples.Count > 0))
        {
            start.Add(moment);
            double seenS = start.Sum(each => each.Snapshot.Samples.Count) / moment.Snapshot.Profile.Layout.RateHz;
            if (seenS >= (_keepsDecisions && start.All(each => each.Snapshot.Decision is null) ? LongestLookS : LookS))
            {
                if (Range(start) > 0)
                {
                    break;
                }

                start.Clear();
            }
        }

        if (start.Count == 0 || Range(start) == 0)
        {
            _failure = new(
                $"{_path}: was not written, since no signal came",
                "check the sensor with 'prosthetic doctor'"
            );
            File.Delete(_path);
            return;
        }

        Profile profile = start[0].Snapshot.Profile;
        (SensorLayout layout, (int axes, double? volts)) = (profile.Layout, _sensor());
        Unit? own = Units.Of(volts);
        var info = new RecordingInfo(
            "",
            RecordingInfo.Numbered(layout.Channels),
            layout.RateHz,
            profile.Unit ?? own,
            axes
        );
        double[] peaks =
        [
            .. Enumerable.Repeat(Range(start), layout.Channels),
            .. Enumerable.Repeat(RangeG, info.AccelerationAxes),
        ];
        DecisionSignals? signals = _keepsDecisions ? new(start[0].Snapshot.Tuning.LimbJoints) : null;
        var felt = FeedbackColumns.Of(start);
        string[] made = signals is not null
            ? [.. signals.Names.Select(name => DecisionSignals.Prefix + name), .. felt.Names]
            : [];
        DateTimeOffset began = _timeOf(ArrivalOfFirst(start));
        var writer = new BdfWriter(
            _stream,
            [
                .. BdfWriter.TracksOf(info, peaks),
                .. made.Select(name => new Track(name, "", RangeOfDecisions, layout.FramesIn(profile.FrontEnd.StepMs))),
            ],
            layout.RateHz,
            began.LocalDateTime
        );

        // The header's time is local, and names no zone.
        writer.Annotate(new(0, 0, $"start: {began.UtcDateTime:O}"));
        var chronicle = new Chronicle(layout.RateHz, writer.Annotate);
        var gaps = new GapFinder(layout.Channels, layout.RateHz, joinFrames: layout.FramesIn(JoinedGapsMs));
        (float[] row, long first, long frames) = (
            new float[info.RowLength + made.Length],
            start[0].Snapshot.Samples.First,
            0
        );
        (TimeSpan At, double SampleS) heard = default;
        foreach (Moment moment in start.Concat(Moments()))
        {
            (SampleBlock samples, float factor) = (
                moment.Snapshot.Samples,
                (float)Units.Factor(moment.Snapshot.Profile.Unit ?? own, info.Unit)
            );
            for (Array.Fill(row, float.NaN, 0, info.RowLength); frames < samples.First - first; )
            {
                Add();
            }

            chronicle.Take(moment, frames, frames + samples.Count);
            for (int frame = 0; frame < samples.Count; frame++)
            {
                for (int at = 0; at < info.RowLength; at++)
                {
                    row[at] = samples[frame][at] * (at < layout.Channels ? factor : 1);
                }

                if (signals is not null && frame == samples.Count - 1 && moment.Snapshot.Decision is { } decision)
                {
                    ((float[])[.. signals.ValuesOf(decision), .. felt.ValuesOf(decision.Felt)]).CopyTo(
                        row,
                        info.RowLength
                    );
                }

                Add();
            }

            if (moment.Snapshot.Decision is not null)
            {
                heard = (moment.Snapshot.Timing.ArrivedAt, (frames - 1) / layout.RateHz);
                Array.ForEach([.. Markers.Until(heard.At, heard.SampleS)], writer.Annotate);
            }
        }

        Array.ForEach([.. Markers.Until(heard.At, heard.SampleS, isLast: true)], writer.Annotate);
        chronicle.End(frames);
        Array.ForEach<Annotation>(gaps.End() is { } last ? [last] : [], writer.Annotate);
        writer.Finish();

        // Each record says what was lost in it, in case it is the last.
        void Add()
        {
            Annotation?[] lost =
                gaps.Push(row) is var ended && ++frames % writer.RecordFrames == 0 ? [ended, gaps.End()]
                : ended is null ? []
                : [ended];
            Array.ForEach([.. lost.OfType<Annotation>()], writer.Annotate);
            if (writer.Add(row))
            {
                (_stream as FileStream)?.Flush(flushToDisk: true);
            }
        }
    }

    /// <summary>When the first sample would have come by itself. The one that waited least in its packet tells that best.</summary>
    private static TimeSpan ArrivalOfFirst(List<Moment> start) =>
        start
            .Select(moment => moment.Snapshot)
            .Min(snapshot =>
                (snapshot.Decision is null ? snapshot.At : snapshot.Timing.ArrivedAt)
                - snapshot.Profile.Layout.DurationOf(
                    snapshot.Samples.First + snapshot.Samples.Count - 1 - start[0].Snapshot.Samples.First
                )
            );

    /// <summary>Returns 0 if neither a unit nor the signal tells, as while a sensor sends only zeros.</summary>
    private double Range(List<Moment> start)
    {
        Profile profile = start[0].Snapshot.Profile;
        if ((profile.Unit?.Volts() ?? _sensor().VoltsPerUnit) is { } volts)
        {
            return Math.Min(RangeVolts / volts, BdfWriter.LargestValue);
        }

        double range = Enumerable
            .Range(0, profile.Layout.Channels)
            .Select(channel =>
                start
                    .Select(moment => moment.Snapshot.Samples)
                    .SelectMany(block => Enumerable.Range(0, block.Count).Select(frame => block[frame][channel]))
                    .Where(sample => !FrontEnd.IsLost(sample))
                    .DefaultIfEmpty()
                    .ToArray()
            )
            .Max(samples => (4 * Math.Abs(samples.Average())) + (Headroom * (samples.Max() - samples.Min()) / 4));
        return Math.Min(range, BdfWriter.LargestValue);
    }
}
