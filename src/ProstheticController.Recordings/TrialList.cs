using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Labelled recordings from one sensor, in the order in which they were listed.</summary>
/// <param name="Source">Where they came from, for messages.</param>
public sealed record TrialList(string Source, SensorLayout Layout, IReadOnlyList<Trial> Trials)
{
    private const int LongestLabel = 80;
    private const int MostRowsAboveHeader = 20;
    private static readonly string[] Columns = ["file", "label", "rate_hz"];

    /// <summary>The samples' unit, if it is known.</summary>
    public Unit? Unit { get; init; }

    /// <summary>The degrees of freedom for which the trials have targets.</summary>
    public IReadOnlyList<string> Dofs { get; init; } = [];

    /// <summary>Reads a CSV list with the columns <c>file</c>, <c>label</c> and <c>rate_hz</c>, and its recordings.</summary>
    /// <exception cref="InputException">The list or a recording is missing, damaged or unlike the others.</exception>
    public static TrialList Read(string path, Action<string>? note = null)
    {
        using var rows = new CsvRows(path, "trial list");
        (int[] columns, int unitColumn, TargetColumns constants) = FindColumns(rows, path);
        if (rows.IsCodePageGuessed)
        {
            note?.Invoke(
                $"{path}: is not UTF-8, and was read as Windows-1252; if its labels look wrong, save it as UTF-8"
            );
        }

        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        List<Trial> trials = [];
        SensorLayout? first = null;
        Unit? unit = null;
        IReadOnlyList<string>? dofs = null;
        while (rows.MoveNext())
        {
            string file = Cell(rows, columns, 0).Replace('\\', '/');
            string label = Motions.Canonical(rows[columns[1]].ToString());
            if (label.Length > LongestLabel || label.Any(char.IsControl))
            {
                throw new InputException(
                    $"{rows.Place}: {InputException.Quote(label)} is no label; use one line of up to {LongestLabel} characters"
                );
            }

            if (!rows.TryNumber(columns[2], out double rateHz))
            {
                throw new InputException(
                    $"{rows.Place}: rate_hz is {InputException.Quote(rows[columns[2]])}; give samples per second, such as 1000"
                );
            }

            string trialPath = Path.Combine(Path.GetDirectoryName(path) ?? "", file);
            if (!File.Exists(trialPath))
            {
                throw new InputException(
                    $"{rows.Place}: there is no recording {trialPath}; give its path from the list's folder"
                );
            }

            using var recording = new RecordingReader(trialPath);
            var layout = new SensorLayout(recording.Channels, rateHz);
            layout.Validate(rows.Place);
            first ??= layout;
            if (!layout.Matches(first.Value))
            {
                throw new InputException(
                    $"{rows.Place}: {file} has {layout}, but the first trial has {first}; list trials from one sensor only"
                );
            }

            Unit? stated = unitColumn < 0 ? null : Units.Parse(rows[unitColumn], rows.Place);
            if (trials.Count > 0 && stated != unit)
            {
                throw new InputException($"{rows.Place}: has another unit than the first trial; give all in one unit");
            }

            unit = stated;
            IReadOnlyList<string> own = recording.Dofs.Count > 0 ? recording.Dofs : constants.Dofs;
            if (!own.SequenceEqual(dofs ??= own))
            {
                throw new InputException(
                    $"{rows.Place}: {file} has other targets than the first trial; give all the same ones, in one order"
                );
            }

            if (label.Length == 0 && own.Count == 0)
            {
                throw new InputException($"{rows.Place}: has no label; give every trial one, or targets");
            }

            List<float> targets = [.. recording.Dofs.Count > 0 ? [] : constants.Read(rows)];
            spellings.TryAdd(label, label);
            List<float> acceleration = [];
            float[] frames = recording.ReadToEnd(targets, acceleration);
            trials.Add(
                new Trial(spellings[label], frames) { Targets = [.. targets], Acceleration = [.. acceleration] }
            );
        }

        return new TrialList(
            path,
            first ?? throw new InputException($"{path}: lists no trials; add a row for each recording"),
            trials
        )
        {
            Unit = unit,
            Dofs = dofs ?? [],
        };
    }

    /// <summary>A trial as the live step takes it: each frame's EMG, and then its acceleration.</summary>
    public IEnumerable<float[]> FramesOf(Trial trial)
    {
        IEnumerable<float[]> emg = trial.Frames.Chunk(Layout.Channels);
        return trial.Acceleration.Length == 0
            ? emg
            : emg.Zip(
                trial.Acceleration.Chunk(trial.Acceleration.Length / (trial.Frames.Length / Layout.Channels)),
                (own, more) => (float[])[.. own, .. more]
            );
    }

    /// <summary>Each channel's mean.</summary>
    public float[] Offsets()
    {
        int channels = Layout.Channels;
        double[] sums = new double[channels];
        long[] counts = new long[channels];
        foreach (Trial trial in Trials)
        {
            for (int at = 0; at < trial.Frames.Length; at++)
            {
                if (!FrontEnd.IsLost(trial.Frames[at]))
                {
                    sums[at % channels] += trial.Frames[at];
                    counts[at % channels]++;
                }
            }
        }

        return [.. sums.Zip(counts, (sum, count) => (float)(sum / Math.Max(1, count)))];
    }

    private static (int[] Required, int Unit, TargetColumns Targets) FindColumns(CsvRows rows, string path)
    {
        for (int row = 0; row < MostRowsAboveHeader && rows.MoveNext(); row++)
        {
            string[] names = [.. rows.ToArray().Select(name => name.ToLowerInvariant().Replace(' ', '_'))];
            if (Columns.Count(names.Contains) < 2)
            {
                continue;
            }

            if (Columns.FirstOrDefault(column => names.Count(name => name == column) != 1) is { } wrong)
            {
                throw new InputException(
                    $"{rows.Place}: needs one column named {wrong}; make the header {string.Join(',', Columns)}"
                );
            }

            return (
                [.. Columns.Select(column => Array.IndexOf(names, column))],
                Array.IndexOf(names, "unit"),
                new TargetColumns(rows.ToArray())
            );
        }

        throw new InputException(
            $"{path}: is not a trial list; give a CSV file with the header {string.Join(',', Columns)}"
        );
    }

    private static string Cell(CsvRows rows, int[] columns, int which) =>
        rows[columns[which]] is { IsEmpty: false } text
            ? text.ToString()
            : throw new InputException($"{rows.Place}: has no {Columns[which]}; give every trial one");
}
