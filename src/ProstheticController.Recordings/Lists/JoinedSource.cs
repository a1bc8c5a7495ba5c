using ProstheticController.Recordings.Mat;
using ProstheticController.Signals;

namespace ProstheticController.Recordings.Lists;

/// <summary>Several files end to end, in the unit of the first. One is open at a time.</summary>
internal sealed class JoinedSource : ISource
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly IReadOnlyList<ListEntry> _entries;
    private readonly ReadOptions _options;
    private RecordingReader _file;
    private float[] _row = [];
    private int _entry;

    /// <summary>Parts that earlier files have used.</summary>
    private int _part;
    private Cue? _own;

    public JoinedSource(string format, IReadOnlyList<ListEntry> entries, ReadOptions options)
    {
        // What was assumed of one file is most likely true of them all.
        int told = 0;
        _entries = entries;
        _options = options with
        {
            Note = note => (told++ < 3 ? options.Note : _ => { })(note),
            FirstExercise = entries
                .Where(entry => entry.Label.Length == 0)
                .Min(entry => NinaPro.ExerciseOf(entry.Path, options.Cancel)),
        };
        _file = Open(entries[0]);
        Info = _file.Info with { Format = format, Dofs = DofsOf(entries[0]), Events = [] };
        Begin();
    }

    public RecordingInfo Info { get; }

    public Cue? Cue { get; private set; }

    private ListEntry Entry => _entries[_entry];

    public bool Read(Span<float> row)
    {
        while (!_file.Read(_row))
        {
            if (_entry + 1 == _entries.Count)
            {
                return false;
            }

            _file.Dispose();
            _file = Open(_entries[++_entry]);
            Begin();
        }

        (int channels, int axes, int width) = (Info.Channels.Count, Info.AccelerationAxes, _file.Width);
        float factor = (float)Units.Factor(_file.Info.Unit, Info.Unit);
        for (int at = 0; at < row.Length; at++)
        {
            row[at] =
                at < channels ? factor * _row[at]
                : at < channels + axes ? (_file.Info.AccelerationAxes == axes ? _row[at] : float.NaN)
                : _file.Info.Dofs.Count > 0 ? _row[width + at - channels - axes]
                : Entry.Targets[at - channels - axes].Value;
        }

        if (Entry.Label.Length == 0 && _file.Cue != _own)
        {
            _own = _file.Cue;
            Cue = _own is null ? null : _own with { Part = ++_part, Repetition = Entry.Repetition ?? _own.Repetition };
        }

        return Cue is not null || _file.Info.Dofs.Count > 0 || _file.IsLabelled
            ? true
            : throw new InputException($"{Entry.Place}: has no label", "give every trial one, or targets");
    }

    public void Dispose() => _file.Dispose();

    private RecordingReader Open(ListEntry entry)
    {
        if (entry.RateHz is { } listed && _options.RateHz is { } stated && !SensorLayout.AreAlike(listed, stated))
        {
            throw new InputException(
                $"{entry.Place}: gives {listed:0.###} Hz, not {stated:0.###} Hz",
                "leave out --rate"
            );
        }

        return new(
            entry.Path,
            _options with
            {
                RateHz = entry.RateHz ?? _options.RateHz,
                Unit = entry.Unit ?? _options.Unit,
            },
            mayBeList: false
        );
    }

    private IReadOnlyList<string> DofsOf(ListEntry entry) =>
        _file.Info.Dofs.Count > 0 ? _file.Info.Dofs : [.. entry.Targets.Select(target => target.Dof)];

    private void Begin()
    {
        static string Shape(RecordingInfo info) =>
            info.RateHz is { } rateHz
                ? $"{new SensorLayout(info.Channels.Count, rateHz)}"
                : $"{info.Channels.Count} channels at no given rate";
        RecordingInfo own = _file.Info;
        if (own.RateHz is null != Info.RateHz is null)
        {
            ListEntry silent = own.RateHz is null ? Entry : _entries[0];
            throw new InputException(
                $"{silent.Place}: its rate_hz is empty, and {Path.GetFileName(silent.Path)} does not give a rate",
                $"fill it in, as for the trials at {own.RateHz ?? Info.RateHz:0.###} Hz"
            );
        }

        bool isRenamed =
            !own.Channels.SequenceEqual(Info.Channels, AnyCase)
            && new[] { own, Info }.All(info =>
                !info.Channels.SequenceEqual(RecordingInfo.Numbered(info.Channels.Count))
            );
        (string, string)? mismatch =
            own.Channels.Count != Info.Channels.Count || !SensorLayout.AreAlike(own.RateHz ?? 0, Info.RateHz ?? 0)
                ? (
                    $"has {Shape(own)}, but the first trial has {Shape(Info)}",
                    "list trials from one sensor only, or choose their EMG with --channels"
                )
            : own.Unit is null != Info.Unit is null
                ? ("and the first trial do not both have a unit", "give it in a column named unit, or with --unit")
            : isRenamed && own.Channels.Order(AnyCase).SequenceEqual(Info.Channels.Order(AnyCase), AnyCase)
                ? ("has its channels in another order than the first trial", "name them in order with --channels")
            : !DofsOf(Entry).SequenceEqual(Info.Dofs)
                ? ("has other targets than the first trial", "give all the same ones, in one order")
            : null;
        if (mismatch is var (problem, remedy))
        {
            throw new InputException($"{Entry.Place}: {Path.GetFileName(Entry.Path)} {problem}", remedy);
        }

        if (isRenamed)
        {
            _options.Note(
                $"{Entry.Place}: {Path.GetFileName(Entry.Path)} names its channels otherwise than the first trial; they are matched by their order"
            );
        }

        (_row, _own) = (new float[own.RowLength], null);
        Cue =
            Entry.Label.Length == 0 && Info.Dofs.Count == 0
                ? null
                : new(Entry.Label, Entry.Repetition, ++_part)
                {
                    HasConstantTargets = own.Dofs.Count == 0,
                    IsWholeFile = true,
                };
    }
}
