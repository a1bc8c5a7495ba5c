using System.Globalization;
using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Saves trials as <see cref="TrialList.Read"/> reads them. Their targets must be constant.</summary>
public static class TrialListWriter
{
    /// <summary>Writes <c>trials.csv</c> and its recordings into a new or empty folder, and returns the list's path.</summary>
    public static string Write(TrialList list, string folder)
    {
        CreateEmpty(folder);
        string[] files = [.. list.Trials.Select((_, index) => $"trial-{index + 1:000}.csv")];
        foreach ((Trial trial, string file) in list.Trials.Zip(files))
        {
            SaveLines(Path.Combine(folder, file), Lines(list, trial));
        }

        string path = Path.Combine(folder, "trials.csv");
        SaveLines(
            path,
            [
                $"file,label,rate_hz,unit{string.Concat(list.Dofs.Select(dof => $",{CsvText.Cell($"target:{dof}")}"))}",
                .. list.Trials.Zip(files, (trial, file) =>
                    $"{file},{CsvText.Cell(trial.Label)},{Number(list.Layout.RateHz)},{list.Unit?.Symbol()}"
                    + string.Concat(trial.TargetAt(0, list.Dofs.Count).ToArray().Select(target => $",{Number(target)}"))
                ),
            ]
        );
        return path;
    }

    /// <summary>Only a recording with acceleration needs a header.</summary>
    private static IEnumerable<string> Lines(TrialList list, Trial trial)
    {
        int channels = list.Layout.Channels;
        int axes = trial.Acceleration.Length * channels / Math.Max(1, trial.Frames.Length);
        IEnumerable<string> names = Enumerable
            .Range(1, channels)
            .Select(channel => $"emg{channel}")
            .Concat(
                Enumerable.Range(0, axes).Select(axis => $"acc:{"xyz"[axis % 3]}{(axes > 3 ? 1 + (axis / 3) : "")}")
            );
        IEnumerable<string> rows = list.FramesOf(trial)
            .Select(frame => string.Join(',', frame.Select(sample => Number(sample))));
        return axes == 0 ? rows : rows.Prepend(string.Join(',', names));
    }

    private static void CreateEmpty(string folder)
    {
        try
        {
            if (Directory.CreateDirectory(folder).EnumerateFileSystemInfos().Any())
            {
                throw new InputException(
                    $"{folder}: is not empty; name a new folder, so that no recording is overwritten"
                );
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{folder}: cannot be made a folder ({error.Message}); name another", error);
        }
    }

    private static void SaveLines(string path, IEnumerable<string> lines) => UserFile.Save(path, stream =>
        {
            using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            foreach (string line in lines)
            {
                text.WriteLine(line);
            }
        });

    private static string Number(IFormattable value) => value.ToString(null, CultureInfo.InvariantCulture);
}
