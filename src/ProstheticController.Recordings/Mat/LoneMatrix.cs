namespace ProstheticController.Recordings.Mat;

/// <summary>A file of no known layout, with one evident matrix of samples. Vectors of the same length may be its times and labels.</summary>
internal static class LoneMatrix
{
    /// <summary>Anything shorter is a setting.</summary>
    private const int LeastFrames = 32;

    /// <exception cref="InputException">There is none, or there are several.</exception>
    public static MatContent Of(IMatFile file, string path, ReadOptions options)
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
            && Judging.ColumnNames.Judge([Column.Headed(0, array.Name)])[0] is var named
            && (named.IsEmg || array.Name is "x" or "X")
            && !Judging.ColumnNames.MentionsLabel(array.Name);

        MatArray[] all = [.. file.Names.Select(file.Read).OfType<MatArray>().SelectMany(Within)];
        MatArray[] signals = [.. all.Where(array => array.IsMatrix && Frames(array) >= LeastFrames)];
        MatArray[] chosen = [.. signals.Where(MayBeEmg)];
        chosen = Preferring(Preferring(chosen, array => Column.Headed(0, array.Name).Meaning == Meaning.Emg), array =>
            !IsVector(array)
        );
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
                : named.Meaning == Meaning.Label || array.Name.ToLowerInvariant() is "labels" or "relabel" or "classes"
                    ? Meaning.Label
                : Meaning.Other;
            table.Add(array, array.Rows == 1, (index, _) => named with { Index = index, Meaning = meaning });
        }

        options.Note(
            $"{path}: has no layout that is known, so {InputException.Quote(string.Join(", ", chosen.Take(20).Select(array => array.Name)))} is taken for its samples"
        );
        return new("MAT", _ => Frames(first), table.Columns, table.Value, CueAt: null);
    }

    private static MatArray[] Preferring(MatArray[] arrays, Func<MatArray, bool> holds) =>
        arrays.Any(holds) ? [.. arrays.Where(holds)] : arrays;
}
