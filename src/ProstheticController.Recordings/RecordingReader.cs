using ProstheticController.Recordings.Excel;
using ProstheticController.Recordings.Lists;
using ProstheticController.Recordings.Wfdb;
using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Streams a recording in any format, which it knows by content. A trial list is its trials end to end.</summary>
public sealed class RecordingReader : IDisposable
{
    private readonly InputFile? _file;
    private readonly Func<ISource> _open;
    private readonly float[] _row;
    private readonly Dictionary<string, string> _spellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly string? _restLabel;
    private (Cue? Read, Cue? Spelt) _cue;
    private ISource _source;
    private float _factor = 1;

    /// <exception cref="InputException">The file is missing, empty or no recording.</exception>
    public RecordingReader(string path, ReadOptions? options = null)
        : this(path, options ?? new ReadOptions(), mayBeList: true) { }

    internal RecordingReader(string path, ReadOptions options, bool mayBeList)
    {
        _restLabel = mayBeList && options.RestLabel is { } rest ? Labels.Read(rest, "--rest") : null;
        _file = Directory.Exists(path)
            ? null
            : new InputFile(WfdbHeader.Beside(path) ?? path, "recording or trial list", options.Cancel);
        bool isSheet = false;
        try
        {
            if (_file is not null && Workbook.Begins(_file))
            {
                using InputFile workbook = _file;
                (_file, isSheet) = (Workbook.ToCsv(workbook, options.Note), true);
            }

            _open = () =>
                _file is null
                    ? new JoinedSource("LibEMG folder", LibEmgFolder.Read(path), options)
                    : FileFormats.Open(_file, options, mayBeList);
            _source = _open();
        }
        catch
        {
            _file?.Dispose();
            throw;
        }

        (Path, Info, _row) = (
            path,
            isSheet && _source.Info.Format == "CSV" ? _source.Info with { Format = "Excel" } : _source.Info,
            new float[_source.Info.RowLength]
        );
    }

    public string Path { get; }

    public RecordingInfo Info { get; private set; }

    public int Channels => Info.Channels.Count;

    /// <summary>The values in a frame for the step: the EMG, and then x, y and z of each accelerometer.</summary>
    public int Width => Channels + Info.AccelerationAxes;

    /// <summary>That of the frame last read. Labels that differ only in case are spelt as the first was.</summary>
    public Cue? Cue => _cue.Spelt;

    /// <summary>Some frame so far has had a cue.</summary>
    public bool IsLabelled => _spellings.Count > 0;

    /// <exception cref="InputException">Neither the file nor the user has given it.</exception>
    public double RateHz =>
        Info.RateHz
        ?? throw new InputException(
            $"{Path}: does not give its sampling rate",
            $"give it with --rate HZ{(Info.Format == "trial list" ? ", or in a column named rate_hz" : "")}"
        );

    /// <summary>Opens a recording that is to be decoded with a profile, and brings it to that profile's unit.</summary>
    /// <param name="options">Without a rate here or in the file, it is taken to be the profile's.</param>
    /// <exception cref="InputException">It cannot be read, or has another layout.</exception>
    public static RecordingReader OpenFor(SensorLayout profile, Unit? unit, string path, ReadOptions options)
    {
        var recording = new RecordingReader(path, options);
        var layout = new SensorLayout(recording.Channels, recording.Info.RateHz ?? profile.RateHz);
        if (!layout.Matches(profile))
        {
            recording.Dispose();
            layout.RequireMatch(profile, path);
        }

        if (recording.Info.RateHz is null)
        {
            options.Note(
                $"{path}: does not give its rate, so it is taken to be the profile's {profile.RateHz:0.###} Hz; --rate settles it"
            );
        }

        if (Units.Doubt(path, recording.Info.Unit, unit) is { } doubt)
        {
            options.Note(doubt);
        }

        recording.ConvertTo(unit);
        return recording;
    }

    /// <summary>Has the EMG come in this unit from now on, if both it and the file's are known.</summary>
    public void ConvertTo(Unit? unit) =>
        (_factor, Info) = (
            (float)Units.Factor(_source.Info.Unit, unit),
            Info with
            {
                Unit = _source.Info.Unit is null ? null : unit ?? _source.Info.Unit,
            }
        );

    /// <summary>Fills in as much of the next row as there is room for. NaN is a lost sample.</summary>
    /// <exception cref="InputException">The file is damaged there.</exception>
    public bool Read(Span<float> frame)
    {
        if (!_source.Read(_row))
        {
            return _restLabel is null || _spellings.ContainsKey(Motions.Rest)
                ? false
                : throw new InputException(
                    $"{Path}: has no label {InputException.Quote(_restLabel)}",
                    IsLabelled
                        ? $"give --rest one of {InputException.Quote(string.Join(", ", _spellings.Keys.Take(20)))}"
                        : "name the column of labels with --label-column"
                );
        }

        for (int at = 0, channels = Channels; at < frame.Length; at++)
        {
            frame[at] = at < channels ? _factor * _row[at] : _row[at];
        }

        if (_source.Cue is var cue && !ReferenceEquals(cue, _cue.Read))
        {
            Limits.Require(_spellings.Count, Limits.Trials, Path, "different labels");
            _cue = (cue, cue is null ? null : Spelt(cue));
        }

        return true;
    }

    /// <summary>Opens the same file once more, as for signals of another rate, even if it came through a pipe.</summary>
    /// <inheritdoc cref="RecordingReader(string, ReadOptions?)"/>
    public RecordingReader Beside(ReadOptions options) => new(_file?.Location ?? Path, options);

    /// <summary>Goes back to the start, even of what came through a pipe.</summary>
    public void Rewind()
    {
        _source.Dispose();
        _source = _open();
    }

    /// <summary>The EMG of the remaining frames, one after another.</summary>
    public float[] ReadToEnd()
    {
        List<float> frames = [];
        for (float[] frame = new float[Channels]; Read(frame); frames.AddRange(frame))
        {
            Limits.Require(frames.Count, Limits.TrialValues, Path, "values");
        }

        return [.. frames];
    }

    public void Dispose()
    {
        _source.Dispose();
        _file?.Dispose();
    }

    private Cue Spelt(Cue cue)
    {
        string label = _restLabel is not null && Labels.AreSame(cue.Label, _restLabel) ? Motions.Rest : cue.Label;
        return cue with { Label = _spellings.TryAdd(label, label) ? label : _spellings[label] };
    }
}
