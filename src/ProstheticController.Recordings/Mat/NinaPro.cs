namespace ProstheticController.Recordings.Mat;

/// <summary>NinaPro's layout: <c>emg</c>, <c>acc</c>, <c>glove</c>, <c>force</c> and the labels, each with a row for every instant.</summary>
internal static class NinaPro
{
    public static MatContent Of(MatArray emg, MatFile file, string path, Action<string> note)
    {
        if (emg is not { Numbers: { Count: > 0, IsText: false }, Shape.Length: 2 })
        {
            throw new InputException(
                $"{path}: its emg is no matrix of real numbers; save it with a row for each instant and a column for each channel"
            );
        }

        Limits.Require(emg.Shape[1], Limits.Columns, path, "columns in emg, which needs a row for each instant,");

        // In some published files the labels are a few rows shorter than the signal.
        MatArray? Beside(string name)
        {
            // SciPy saves a vector as a row.
            MatArray? found = file.Read(name) switch
            {
                { Numbers: null or { Count: 0 } or { IsText: true } } => null,
                { Shape: [1, int length] } row when emg.Rows > 1 => row with { Shape = [length, 1] },
                { Shape: [_, <= Limits.Columns] } array => array,
                _ => null,
            };
            if (found is not null && Math.Abs(found.Rows - emg.Rows) > emg.Rows / 100)
            {
                note($"{path}: passed over {name}, which has {found.Rows} rows where emg has {emg.Rows}");
                return null;
            }

            return found;
        }

        double? rateHz = file.Read("frequency")?.Scalar is > 1e-3 and < 1e7 and double given ? given : null;
        List<(Column Column, MatArray Array, MatCursor Cursor, long Start)> columns = [];
        void Add(MatArray? array, Func<int, string> name) =>
            columns.AddRange([
                .. Enumerable
                    .Range(0, array?.Shape[1] ?? 0)
                    .Select(at =>
                        (
                            new Column(columns.Count + at, name(at), "", rateHz),
                            array!,
                            new MatCursor(array!.Numbers!),
                            (long)at * array.Rows
                        )
                    ),
            ]);
        Add(emg, at => $"emg{at + 1}");
        Add(Beside("acc"), at => $"acc:{"xyz"[at % 3]}{(at / 3) + 1}");
        Add(Beside("glove"), at => $"target:glove{at + 1}");
        Add(Beside("force"), at => $"target:force{at + 1}");

        // The corrected labels follow the muscles; the plain ones only the screen.
        (MatArray? labels, MatArray? repetitions) = Beside("restimulus") is { } corrected
            ? (corrected, Beside("rerepetition"))
            : (Beside("stimulus"), Beside("repetition"));
        return new(
            "NinaPro MAT",
            emg.Rows,
            [.. columns.Select(each => each.Column)],
            (column, frame) =>
                columns[column] is var (_, array, cursor, start)
                    ? cursor[start + Math.Min(frame, array.Rows - 1)]
                    : double.NaN,
            labels is null ? _ => null : Cues(labels, repetitions)
        );
    }

    private static Func<long, Cue?> Cues(MatArray labels, MatArray? repetitions)
    {
        (MatCursor label, MatCursor? repetition) = (
            new(labels.Numbers!),
            repetitions is null ? null : new(repetitions.Numbers!)
        );
        (double Label, double Repetition, Cue? Cue) latest = (double.NaN, 0, null);
        return frame =>
        {
            (double number, double turn) = (
                frame < labels.Rows ? label[frame] : double.NaN,
                frame < repetitions?.Rows ? repetition![frame] : 0
            );
            if (number != latest.Label || turn != latest.Repetition)
            {
                latest = (
                    number,
                    turn,
                    double.IsNaN(number)
                        ? null
                        : new Cue(number == 0 ? Motions.Rest : $"{number}", number != 0 && turn >= 1 ? (int)turn : null)
                );
            }

            return latest.Cue;
        };
    }
}
