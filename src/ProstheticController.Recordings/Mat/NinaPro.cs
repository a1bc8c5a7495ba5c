using System.Text.RegularExpressions;

namespace ProstheticController.Recordings.Mat;

/// <summary>NinaPro's layout, and those like it: <c>emg</c>, <c>acc</c>, <c>glove</c>, <c>force</c> and the labels, each with a row for every instant.</summary>
internal static partial class NinaPro
{
    /// <summary>Every exercise has at least this many motions, so a later one with such a label has begun again.</summary>
    private const int MostFirstLabel = 9;

    /// <summary>The corrected labels follow the muscles; the plain ones only the screen.</summary>
    private static readonly (string Labels, string Repetitions)[] CueNames =
    [
        ("restimulus", "rerepetition"),
        ("stimulus", "repetition"),
        ("relabel", "repetition"),
        ("label", "repetition"),
        ("labels", "repetition"),
    ];

    public static MatContent Of(MatArray emg, IMatFile file, string path, ReadOptions options)
    {
        if (!emg.IsMatrix)
        {
            throw new InputException(
                $"{path}: its emg is no matrix of real numbers",
                "save it with a row for each instant and a column for each channel"
            );
        }

        bool isByRows = emg.Shape[1] > Math.Max(64, 4L * emg.Rows);
        int frames = emg.Shape[isByRows ? 1 : 0];
        double? rateHz = MatTable.RateAmong([file.Read("frequency")])
            ?? MatTable.RateAmong(file.Names.Where(MatTable.IsRateName).Select(file.Read));
        var table = new MatTable(path);
        bool Add(string name, Func<int, string> title, int most = Limits.Columns)
        {
            if (file.Read(name) is not { IsMatrix: true } found)
            {
                return false;
            }

            // SciPy saves a vector as a row.
            bool isRow = found.Rows == 1 ? frames > 1 : isByRows && found.Shape[1] > found.Rows;
            (int rows, int columns) = isRow ? (found.Shape[1], found.Rows) : (found.Rows, found.Shape[1]);
            bool fits = Math.Abs(rows - frames) <= frames / 100 && columns <= most;
            if (fits)
            {
                table.Add(found, isRow, (index, at) => new(index, title(at), "", rateHz));
            }
            else
            {
                options.Note(
                    $"{path}: passed over {name}, which has {rows} rows of {columns} where emg has {frames} rows"
                );
            }

            return fits;
        }

        table.Add(emg, isByRows, (index, _) => new(index, $"emg{index + 1}", "", rateHz));
        Add("acc", at => $"acc:{"xyz"[at % 3]}{(at / 3) + 1}");
        Add("glove", at => $"target:glove{at + 1}");
        Add("force", at => $"target:force{at + 1}");

        (string Labels, string Repetitions)[] names = options.LabelColumn is { } wanted
            ? [(wanted, Array.Find(CueNames, each => each.Labels == wanted).Repetitions ?? "repetition")]
            : CueNames;
        (string? labels, string? repetitions) = names.FirstOrDefault(each =>
            Add(each.Labels, _ => options.LabelColumn ?? "label", most: 1)
        );
        if (labels is not null)
        {
            Add(repetitions!, _ => "repetition", most: 1);
        }

        // Other recorders than NinaPro's may have a motion 0.
        bool restsAtZero = options.RestLabel is null && labels is "restimulus" or "stimulus";
        string suffix =
            labels is not null
            && ExerciseOf(file, path) is int exercise
            && exercise > options.FirstExercise
            && Restarts(table, frames)
                ? $" of exercise {exercise}"
                : "";
        string?[] named =
            options.NamesMovements && restsAtZero
                ? NinaProMovements.Of(ExerciseOf(file, path), LabelsIn(table, frames).DefaultIfEmpty().Max())
                : [];
        if (suffix.Length > 0)
        {
            options.Note(
                $"{path}: numbers its motions from 1 again, so they are called '1{suffix}' and so on, to keep them apart from the list's others"
            );
        }

        return new("NinaPro MAT", _ => frames, table.Columns, table.Value, CueAt: null)
        {
            Spell = number =>
                number == 0
                    ? (restsAtZero ? Motions.Rest : "0")
                    : named.Where((_, at) => at + 1 == number).FirstOrDefault() ?? $"{number}{suffix}",
        };
    }

    /// <summary>Null if it is no MAT file, or does not say.</summary>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static int? ExerciseOf(string path, CancellationToken cancel)
    {
        using var input = new InputFile(path, "recording", cancel);
        using IMatFile? file = MatFile.Begins(input.Head()) ? IMatFile.Open(input) : null;
        return file is null ? null : ExerciseOf(file, path);
    }

    private static int? ExerciseOf(IMatFile file, string path) =>
        file.Read("exercise")?.Scalar is >= 1 and < 100 and double exercise ? (int)exercise
        : ExerciseInName().Match(Path.GetFileName(path)) is { Success: true } named ? named.Groups[1].Value[0] - '0'
        : null;

    /// <summary>Some of the databases number their motions through all the exercises.</summary>
    private static bool Restarts(MatTable table, int frames) =>
        LabelsIn(table, frames).DefaultIfEmpty().Min() <= MostFirstLabel;

    /// <summary>Of each instant that is not rest.</summary>
    private static IEnumerable<double> LabelsIn(MatTable table, int frames)
    {
        int labels = table.Columns.Last(column => column.Meaning == Meaning.Label || column.Index == 0).Index;
        return Enumerable
            .Range(0, frames)
            .Select(frame => (double)table.Value(labels, frame))
            .Where(label => label > 0);
    }

    [GeneratedRegex("_E([1-9])[_.]")]
    private static partial Regex ExerciseInName();
}
