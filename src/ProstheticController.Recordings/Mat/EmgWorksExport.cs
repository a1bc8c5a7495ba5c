using ProstheticController.Recordings.Csv.Layouts;

namespace ProstheticController.Recordings.Mat;

/// <summary>
/// Delsys EMGworks's export: <c>Data</c> and <c>Time</c> with a row for each signal, its name in <c>Channels</c> and its
/// rate in <c>Fs</c>. The slower ones are filled up with zeros.
/// </summary>
internal static class EmgWorksExport
{
    /// <summary>Returns null for a file of another layout.</summary>
    public static MatContent? Of(IMatFile file, string path)
    {
        if (
            file.Read("Channels")?.Texts is not [_, ..] names
            || file.Read("Fs") is not { IsMatrix: true } rates
            || rates.Numbers!.Count != names.Length
            || file.Read("Data") is not { IsMatrix: true } data
            || data.Rows != names.Length
        )
        {
            return null;
        }

        double[] ratesHz = rates.Numbers.Read(0, names.Length);
        Column[] columns =
        [
            .. names.Select(
                (name, at) =>
                    Column.Headed(at, name) with
                    {
                        RateHz = ratesHz[at] is > 1e-3 and < 1e7 ? ratesHz[at] : null,
                    }
            ),
        ];
        bool namesEmg = columns.Any(column => column.Meaning == Meaning.Emg);
        var table = new MatTable(path);
        table.Add(data, isByRows: true, (_, at) => namesEmg ? EmgWorks.OfDelsys(columns[at]) : columns[at]);

        MatNumbers padded =
            file.Read("Time") is { IsMatrix: true } time && time.Shape.SequenceEqual(data.Shape)
                ? time.Numbers!
                : data.Numbers!;
        long FramesOf(int signal)
        {
            var cursor = new MatCursor(padded);
            return 1
                + Enumerable
                    .Range(0, data.Shape[1])
                    .LastOrDefault(frame => cursor[signal + ((long)frame * names.Length)] is > 0 or < 0);
        }

        // Without times, zeros at the end of the fastest signal are its own.
        bool IsWhole(int signal) => padded == data.Numbers && ratesHz[signal] == ratesHz.Max();
        return new(
            "Delsys EMGworks MAT",
            signal => IsWhole(signal) ? data.Shape[1] : FramesOf(signal),
            table.Columns,
            table.Value,
            CueAt: null
        );
    }
}
