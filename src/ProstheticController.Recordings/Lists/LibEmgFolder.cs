using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Lists;

/// <summary>A folder as LibEMG's screen-guided training leaves it: a file for each class and repetition.</summary>
internal static partial class LibEmgFolder
{
    private const int LargestDetailsBytes = 1 << 20;

    /// <summary>In order of repetition, and then of class.</summary>
    /// <exception cref="InputException">It holds no such files.</exception>
    public static List<ListEntry> Read(string folder)
    {
        Dictionary<int, string> names = ClassNames(folder);
        List<ListEntry> entries =
        [
            .. from path in Directory.EnumerateFiles(folder)
            let found = TrialName().Match(Path.GetFileName(path))
            where found.Success
            let number = int.Parse(found.Groups["class"].ValueSpan, CultureInfo.InvariantCulture)
            let repetition = int.Parse(found.Groups["repetition"].ValueSpan, CultureInfo.InvariantCulture)
            orderby repetition, number, path
            select new ListEntry(
                path,
                path,
                Labels.Read(names.GetValueOrDefault(number, $"{number}"), folder),
                repetition
            ),
        ];
        Limits.Require(entries.Count, Limits.Trials, folder, "trials");
        return entries.Count > 0
            ? entries
            : throw new InputException(
                $"{folder}: is a folder without LibEMG's files, such as C_0_R_0.csv",
                "name the folder that holds them, or a file"
            );
    }

    /// <summary>One version of LibEMG writes {"class_map": {"0": name}}, and another {file: {"class_idx": 0, "class_name": name}}.</summary>
    private static Dictionary<int, string> ClassNames(string folder)
    {
        Dictionary<int, string> names = [];
        foreach (
            string path in ((string[])["metadata.json", "collection_details.json"])
                .Select(name => Path.Combine(folder, name))
                .Where(File.Exists)
        )
        {
            Limits.Require(new FileInfo(path).Length, LargestDetailsBytes, path, "bytes");
            try
            {
                using StreamReader text = UserFile.OpenText(path, "JSON file", out _);
                foreach (
                    JsonProperty member in JsonElement
                        .Parse(text.ReadToEnd())
                        .EnumerateObject()
                        .Where(member => member.Value.ValueKind == JsonValueKind.Object)
                )
                {
                    if (
                        member.Value.TryGetProperty("class_name", out JsonElement name)
                        && member.Value.TryGetProperty("class_idx", out JsonElement number)
                    )
                    {
                        names[number.GetInt32()] = name.ToString();
                    }

                    foreach (
                        JsonProperty mapped in member.Name == "class_map"
                            ? member.Value.EnumerateObject().ToArray()
                            : []
                    )
                    {
                        names[int.Parse(mapped.Name, CultureInfo.InvariantCulture)] = mapped.Value.ToString();
                    }
                }
            }
            catch (Exception error)
                when (error is JsonException or InvalidOperationException or FormatException or OverflowException)
            {
                throw new InputException(
                    $"{path}: does not give the classes' names as LibEMG does",
                    "mend it, or move it away to use their numbers",
                    error
                );
            }
        }

        return names;
    }

    /// <summary>Beside each <c>_emg</c> file there may be others, such as <c>_imu</c>.</summary>
    [GeneratedRegex(
        @"^(C_(?<class>[0-9]{1,6})_R_(?<repetition>[0-9]{1,6})|R_(?<repetition>[0-9]{1,6})_C_(?<class>[0-9]{1,6}))(_emg)?(\.csv|\.txt)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TrialName();
}
