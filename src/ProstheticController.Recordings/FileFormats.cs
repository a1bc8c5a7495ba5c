using System.Text.Json;
using ProstheticController.Recordings.C3d;
using ProstheticController.Recordings.Csv;
using ProstheticController.Recordings.Edf;
using ProstheticController.Recordings.Lists;
using ProstheticController.Recordings.Mat;
using ProstheticController.Recordings.NumPy;
using ProstheticController.Recordings.Wav;
using ProstheticController.Recordings.Wfdb;

namespace ProstheticController.Recordings;

/// <summary>Knows a file's format by its content, and opens it.</summary>
internal static class FileFormats
{
    public const string Names = "CSV, Excel, EDF, BDF, MAT, NumPy, C3D, WAV or WFDB";

    /// <exception cref="InputException">It is no recording, or in a format that is not read.</exception>
    public static ISource Open(InputFile file, ReadOptions options, bool mayBeList) =>
        file.Head() switch
        {
            var head when EdfHeader.Begins(head) => new EdfSource(file, options),
            var head when MatFile.Begins(head) || NumPyFile.Begins(file) => new MatSource(file, options),
            var head when WavSignals.Begins(head) => new SignalSource(
                new WavSignals(file, options.Note),
                file.Name,
                options
            ),
            var head when C3dParameters.Begins(head) => new SignalSource(
                new C3dSignals(file, options.Note),
                file.Name,
                options
            ),
            _ when IsJson(file) => throw new InputException(
                $"{file.Name}: is JSON, which is not read",
                $"save its samples as {Names}"
            ),
            _ when WfdbHeader.Begins(file) => new SignalSource(new WfdbSignals(file, options.Note), file.Name, options),
            _ when mayBeList && ListFile.Read(file, options.Note) is { } entries => new JoinedSource(
                "trial list",
                entries,
                options
            ),
            _ => new CsvSource(file, options),
        };

    /// <summary>One value, or one on each line. A table under a line of JSON is still a table.</summary>
    private static bool IsJson(InputFile file)
    {
        using StreamReader text = UserFile.ReadText(
            file.Open(),
            file.Name,
            $"recording in {Names}, or a trial list",
            out string head
        );
        if (head.AsSpan().TrimStart() is not ['{' or '[', ..])
        {
            return false;
        }

        // Python writes NaN, which the standard lacks.
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes(head.Replace("NaN", "0").Replace("Infinity", "1"));
        var json = new Utf8JsonReader(
            bytes,
            isFinalBlock: false,
            new(new() { AllowMultipleValues = true, AllowTrailingCommas = true })
        );
        try
        {
            while (json.Read())
            {
                if (json is { CurrentDepth: 0, TokenType: JsonTokenType.Number })
                {
                    return false;
                }
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
