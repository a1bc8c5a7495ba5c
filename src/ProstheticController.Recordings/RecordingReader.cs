using System.Text.RegularExpressions;
using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Streams the EMG of a CSV recording: a row for each instant, a column for each channel.</summary>
public sealed partial class RecordingReader : IDisposable
{
    private const int MostRowsAboveData = 50;

    private readonly CsvRows _rows;
    private readonly int[] _sampleColumns;
    private readonly float[] _heldAcceleration;
    private readonly TargetColumns _targets;
    private readonly int _columns;
    private bool _rowIsUnread = true;

    /// <exception cref="InputException">The file is missing, empty or no recording.</exception>
    public RecordingReader(string path)
    {
        _rows = new CsvRows(path, "recording");
        try
        {
            string[] header = ReadHeader(path);
            _targets = new TargetColumns(header);
            _columns = Math.Max(header.Length, _rows.ToArray().Length);
            int[] emg =
            [
                .. Enumerable
                    .Range(0, _columns)
                    .Where(column => column >= header.Length || IsEmg(header[column], column)),
            ];
            (Channels, _sampleColumns) = (emg.Length, [.. emg, .. AccelerationColumns(header)]);
            _heldAcceleration = [.. _sampleColumns.Skip(Channels).Select(_ => float.NaN)];
            new SensorLayout(Channels, SensorLayout.MinRateHz).Validate(path);
        }
        catch
        {
            _rows.Dispose();
            throw;
        }
    }

    public int Channels { get; }

    /// <summary>The values in a whole frame: the EMG, and then x, y and z of each accelerometer.</summary>
    public int Width => _sampleColumns.Length;

    /// <summary>Those that the recording has targets for.</summary>
    public IReadOnlyList<string> Dofs => _targets.Dofs;

    /// <summary>Opens a recording that is to be decoded with a profile.</summary>
    /// <param name="rateHz">The recording's rate; if null, it is taken to be the profile's.</param>
    /// <exception cref="InputException">It cannot be read, or has another layout.</exception>
    public static RecordingReader OpenFor(SensorLayout profile, string path, double? rateHz)
    {
        var recording = new RecordingReader(path);
        var layout = new SensorLayout(recording.Channels, rateHz ?? profile.RateHz);
        if (!layout.Matches(profile))
        {
            recording.Dispose();
            layout.RequireMatch(profile, path);
        }

        return recording;
    }

    /// <summary>Fills <paramref name="frame"/> with the next instant. An empty cell, like <c>nan</c>, is a lost sample.</summary>
    /// <param name="frame">As long as <see cref="Channels"/>, or as <see cref="Width"/> to receive acceleration too.</param>
    /// <exception cref="InputException">The row is damaged.</exception>
    public bool Read(Span<float> frame)
    {
        if (!_rowIsUnread && !_rows.MoveNext())
        {
            return false;
        }

        _rowIsUnread = false;
        if (_rows.Count < _columns || (_rows.Count > _columns && HasCellsPastTheEnd()))
        {
            throw new InputException(
                $"{_rows.Place}: has {_rows.ToArray().Length} columns, not {_columns}; mend or remove that row"
            );
        }

        for (int channel = 0; channel < Math.Min(frame.Length, Width); channel++)
        {
            int column = _sampleColumns[channel];
            if (!_rows.TryNumber(column, out double sample) && !_rows[column].IsEmpty)
            {
                throw new InputException(
                    $"{_rows.Place}, column {column + 1}: {InputException.Quote(_rows[column])} is not a number; "
                        + "mend it, or write nan for a lost sample"
                );
            }

            // An accelerometer is slower than the EMG, so each reading stands until the next.
            frame[channel] =
                channel < Channels ? (float)sample
                : double.IsNaN(sample) ? _heldAcceleration[channel - Channels]
                : _heldAcceleration[channel - Channels] = (float)sample;
        }

        return true;
    }

    /// <summary>The remaining frames, one after another.</summary>
    /// <param name="targets">Receives each frame's targets.</param>
    /// <param name="acceleration">Receives each frame's acceleration.</param>
    public float[] ReadToEnd(List<float>? targets = null, List<float>? acceleration = null)
    {
        List<float> frames = [];
        Span<float> frame = new float[Width];
        while (Read(frame))
        {
            frames.AddRange(frame[..Channels]);
            acceleration?.AddRange(frame[Channels..]);
            targets?.AddRange(_targets.Read(_rows));
        }

        return [.. frames];
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>Stops on the first row of numbers. Of the rows above it, the fullest is the header; the rest are titles.</summary>
    private string[] ReadHeader(string path)
    {
        List<string[]> above = [];
        while (above.Count <= MostRowsAboveData && _rows.MoveNext())
        {
            string[] row = _rows.ToArray();
            if (IsData(row))
            {
                return above
                    .Where(names => names.Length >= row.Length)
                    .MaxBy(names => names.Count(name => name.Length > 0))
                    ?? [];
            }

            above.Add(row);
        }

        throw new InputException(
            $"{path}: has no samples; give a CSV recording with a row of numbers for each instant"
        );
    }

    /// <summary>The first x, y and z are one accelerometer, however they are ordered, and so on. Other axes are passed over.</summary>
    private static IEnumerable<int> AccelerationColumns(string[] header)
    {
        ILookup<string, int> axes = header
            .Index()
            .ToLookup(
                each => AccelerationName().Match(each.Item).Groups[1].Value.ToLowerInvariant(),
                each => each.Index
            );
        return axes["x"].Zip(axes["y"], axes["z"]).SelectMany(each => (int[])[each.First, each.Second, each.Third]);
    }

    /// <summary>Most cells are enough, so that a damaged first row is reported and not taken for a header.</summary>
    private bool IsData(string[] row)
    {
        bool numbersItsChannels = row is ["", "0", "1", ..] || NotEmg().IsMatch(row[0]);
        return !numbersItsChannels
            && 2 * Enumerable.Range(0, row.Length).Count(cell => _rows.TryNumber(cell, out _)) > row.Length;
    }

    private bool HasCellsPastTheEnd()
    {
        for (int cell = _columns; cell < _rows.Count; cell++)
        {
            if (!_rows[cell].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A first column without a name is a data frame's index.</summary>
    private static bool IsEmg(string name, int column) => !NotEmg().IsMatch(name) && (column > 0 || name.Length > 0);

    [GeneratedRegex(
        @"^((target|acc)\s*:.*|(t|time|timestamp|index|samples?|label)([ _]*[(\[]?[mµu]?s[)\]]?)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotEmg();

    [GeneratedRegex(@"^acc\s*:.*?(?<![a-z])([xyz])(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex AccelerationName();
}
