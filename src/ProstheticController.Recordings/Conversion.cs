using System.Globalization;
using ProstheticController.Recordings.Edf;
using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Writes any recording as CSV or BDF+, without holding it in memory.</summary>
public static class Conversion
{
    /// <summary>What EDF+ gives as the date when it is not known.</summary>
    private static readonly DateTime UnknownStart = new(1985, 1, 1);

    /// <summary>The time column carries the rate, and the header the unit.</summary>
    public static void ToCsv(
        RecordingReader recording,
        RecordingSurvey survey,
        Stream stream,
        CancellationToken cancel = default
    )
    {
        (RecordingInfo info, double rateHz, bool withCues) = (recording.Info, recording.RateHz, survey.Cues.Count > 0);
        using var text = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        IEnumerable<string> names = info.RowNames()
            .Select(
                (name, at) =>
                    CsvText.Cell(
                        InputException.Printable(
                            at < info.Channels.Count && info.Unit is { } unit ? $"{name} ({unit.Symbol()})" : name
                        )
                    )
            );
        text.WriteLine(string.Join(',', ["time_s", .. names, .. withCues ? ["label", "repetition"] : (string[])[]]));

        Span<char> number = stackalloc char[32];
        float[] row = new float[info.RowLength];
        var repetitions = new Dictionary<string, int>();
        (Cue? Cue, string Cells) latest = (null, withCues ? ",," : "");
        for (long frames = 0; recording.Read(row); frames++)
        {
            cancel.ThrowIfCancellationRequested();
            (frames / rateHz).TryFormat(number, out int length, "0.#########", CultureInfo.InvariantCulture);
            text.Write(number[..length]);
            foreach (float value in row)
            {
                value.TryFormat(number, out length, provider: CultureInfo.InvariantCulture);
                text.Write(',');
                text.Write(float.IsNaN(value) ? "nan" : number[..length]);
            }

            if (withCues && recording.Cue is var cue && cue != latest.Cue)
            {
                // Two trials of one motion in a row need their numbers to be told apart.
                int count = cue is null ? 0 : repetitions[cue.Label] = repetitions.GetValueOrDefault(cue.Label) + 1;
                latest = (
                    cue,
                    cue is null
                        ? ",,"
                        : $",{CsvText.Cell(cue.Label)},{cue.Repetition ?? (cue.Label == Motions.Rest && !cue.IsWholeFile ? null : count)}"
                );
            }

            text.WriteLine(latest.Cells);
        }
    }

    /// <param name="survey">Of the same recording, since the header must give each signal's range before its samples.</param>
    public static void ToBdf(
        RecordingReader recording,
        RecordingSurvey survey,
        Stream stream,
        CancellationToken cancel = default
    )
    {
        Annotation[] annotations =
        [
            .. survey
                .Cues.Concat(survey.Repetitions)
                .Concat(survey.Gaps)
                .Concat(recording.Info.Events)
                .Concat(recording.Info.LearnerNotes)
                .OrderBy(each => each.OnsetS),
        ];
        var writer = new BdfWriter(
            stream,
            [.. BdfWriter.TracksOf(recording.Info, survey.Peaks)],
            recording.RateHz,
            UnknownStart,
            (survey.Frames, annotations)
        );
        for (
            float[] row = new float[recording.Info.RowLength];
            recording.Read(row);
            cancel.ThrowIfCancellationRequested()
        )
        {
            writer.Add(row);
        }

        writer.Finish();
    }
}
