namespace ProstheticController.Recordings.Mat;

/// <summary>A file of no known layout, with one evident matrix of samples. Vectors of the same length may be its times and labels.</summary>
internal static class LoneMatrix
{
    /// <summary>Anything shorter is a setting.</summary>
    private const int LeastFrames = 32;

    /// <exception cref="InputException">There is none, or there are several.</exception>
    public static MatContent Of(IMatFile file, string format, string path, ReadOptions options)
    {
        static IEnumerable<MatArray> Within(MatArray array) =>
            [
                array,
                .. array.Fields.Concat(array.Cells.Select(cell => cell with { Name = array.Name })).SelectMany(Within),
            ];
        static int Frames(MatArray array) => array.Shape.Max();
        static bool IsVector(MatArray array) => array.Shape.Min() == 1;
        bool MayBeEmg(MatArray array) =>
            array.Name != options.LabelColumn
            && array.Words is []
            && Judging.ColumnNames.Judge([Column.Headed(0, array.Name)])[0] is var named
            && (named.IsEmg || array.Name is "x" or "X")
            && !Judging.ColumnNames.MentionsLabel(array.Name);

        MatArray[] all = [.. file.Names.Select(file.Read).OfType<MatArray>().SelectMany(Within)];
        MatArray[] signals = [.. all.Where(array => array.IsMatrix && Frames(array) >= LeastFrames)];
        MatArray[] chosen = [.. signals.Where(MayBeEmg)];
        chosen = Preferring(Preferring(chosen, array => Column.Headed(0, array.Name).Meaning == Meaning.Emg), array =>
            !IsVector(array)
        );
        long largest = chosen.Select(array => array.Numbers!.Count).DefaultIfEmpty().Max();
        if (
            Array.Find(all, array =>
                array is { Shape.Length: > 2, Numbers.IsText: false }
                && array.Numbers.Count > largest
                && MayBeEmg(array)
            ) is
            { } cube
        )
        {
            throw new InputException(
                $"{path}: {InputException.Quote(cube.Name)} is {string.Join(" × ", cube.Shape)}, and arrays of three or more dimensions are not read",
                "save the trials end to end as emg, a column for each channel"
            );
        }

        if (
            chosen is not [var first, ..]
            || (chosen.Length > 1 && !chosen.All(array => IsVector(array) && Frames(array) == Frames(first)))
        )
        {
            throw chosen.Length == 0
                ? new InputException(
                    $"{path}: has no matrix of samples, but only {InputException.Quote(string.Join(", ", file.Names.Take(20)))}",
                    "save the samples as emg, a column for each channel"
                )
                : new InputException(
                    $"{path}: has several matrices that may be the samples, {InputException.Quote(string.Join(", ", chosen.Take(20).Select(array => array.Name)))}",
                    "save the right one as emg"
                );
        }

        double? rateHz = MatTable.RateAmong(all);
        var table = new MatTable(path);
        IReadOnlyList<string> words = [];
        foreach (MatArray array in chosen)
        {
            table.Add(array, array.Rows < array.Shape[1], (index, _) =>
                chosen.Length > 1 ? new(index, array.Name, "", rateHz) : new(index, "", "", rateHz)
            );
        }

        foreach (
            MatArray array in signals.Except(chosen).Where(array => IsVector(array) && Frames(array) == Frames(first))
        )
        {
            Column named = Column.Headed(0, array.Name);
            Meaning meaning =
                named.Meaning is Meaning.Time or Meaning.Repetition ? named.Meaning
                : named.Meaning == Meaning.Label
                || array.Name.ToLowerInvariant() is "labels" or "relabel" or "classes" or "cue"
                    ? Meaning.Label
                : Meaning.Other;
            bool isLabel = options.LabelColumn is null
                ? meaning == Meaning.Label
                : named.Name.Equals(options.LabelColumn, StringComparison.OrdinalIgnoreCase);
            words = isLabel ? array.Words : words;
            table.Add(array, array.Rows == 1, (index, _) => named with { Index = index, Meaning = meaning });
        }

        if (file is not NumPy.NumPyFile || (signals.Length > 1 && Column.Headed(0, first.Name).Meaning != Meaning.Emg))
        {
            options.Note(
                $"{path}: has no layout that is known, so {InputException.Quote(string.Join(", ", chosen.Take(20).Select(array => array.Name)))} is taken for its samples"
            );
        }

        return new(format, _ => Frames(first), table.Columns, table.Value, CueAt: null)
        {
            Spell = number => number >= 0 && number < words.Count ? Labels.Read(words[(int)number], path) : $"{number}",
        };
    }

    private static MatArray[] Preferring(MatArray[] arrays, Func<MatArray, bool> holds) =>
        arrays.Any(holds) ? [.. arrays.Where(holds)] : arrays;
}
