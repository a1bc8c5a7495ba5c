using System.Globalization;
using System.IO.Compression;
using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Saves trials as <see cref="TrialList.Read"/> reads them.</summary>
public static class TrialListWriter
{
    private const string ListName = "trials.csv";

    /// <summary>Writes <c>trials.csv</c> and its recordings into a new or empty folder, and returns the list's path.</summary>
    public static string Write(TrialList list, string folder)
    {
        CreateEmpty(folder);
        foreach ((string name, IEnumerable<string> lines) in Files(list))
        {
            UserFile.Save(Path.Combine(folder, name), stream => WriteLines(lines, stream), ownerOnly: true);
        }

        return Path.Combine(folder, ListName);
    }

    /// <summary>Writes the same files as a ZIP archive.</summary>
    public static void Pack(TrialList list, Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, IEnumerable<string> lines) in Files(list))
        {
            using Stream entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
            WriteLines(lines, entry);
        }
    }

    /// <summary>Constant targets go in the list, and varying ones in the recordings.</summary>
    private static IEnumerable<(string Name, IEnumerable<string> Lines)> Files(TrialList list)
    {
        bool vary = list.Trials.Any(trial => trial.Targets.Length > list.Dofs.Count);
        string[] targets = [.. list.Dofs.Select(dof => CsvText.Cell($"target:{dof}"))];
        List<string> rows = [string.Join(',', ["file", "label", "rate_hz", "unit", .. vary ? [] : targets])];
        foreach (Trial trial in list.Trials)
        {
            string name = $"trial-{rows.Count:000}.csv";
            rows.Add(
                string.Join(
                    ',',
                    [
                        name,
                        CsvText.Cell(trial.Label),
                        Number(list.Layout.RateHz),
                        list.Unit?.Symbol(),
                        .. Numbers(vary ? [] : trial.Targets),
                    ]
                )
            );
            yield return (name, Lines(list, trial, vary ? targets : []));
        }

        yield return (ListName, rows);
    }

    /// <summary>A recording of EMG alone needs no header.</summary>
    private static IEnumerable<string> Lines(TrialList list, Trial trial, string[] targets)
    {
        int channels = list.Layout.Channels;
        int axes = (int)((long)trial.Acceleration.Length * channels / Math.Max(1, trial.Frames.Length));
        string[] names =
        [
            .. new RecordingInfo("", RecordingInfo.Numbered(channels), null, null, axes).RowNames(),
            .. targets,
        ];
        IEnumerable<string> rows = list.FramesOf(trial)
            .Select((frame, at) => string.Join(',', Numbers([.. frame, .. trial.TargetAt(at, targets.Length)])));
        return names.Length == channels ? rows : rows.Prepend(string.Join(',', names));
    }

    private static void CreateEmpty(string folder)
    {
        try
        {
            if (Directory.CreateDirectory(folder).EnumerateFileSystemInfos().Any())
            {
                throw new InputException(
                    $"{folder}: is not empty",
                    "name a new folder, so that no recording is overwritten"
                );
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{folder}: cannot be made a folder ({error.Message})", "name another", error);
        }
    }

    private static void WriteLines(IEnumerable<string> lines, Stream stream)
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines)
        {
            text.WriteLine(line);
        }
    }

    private static IEnumerable<string> Numbers(float[] values) => values.Select(value => Number(value));

    private static string Number(IFormattable value) => value.ToString(null, CultureInfo.InvariantCulture);
}
