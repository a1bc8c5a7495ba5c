using ProstheticController.Signals;

namespace ProstheticController.Recordings.Csv;

/// <summary>Finds, from a CSV recording's first rows, the columns that count time and the rate that they show.</summary>
internal static class Clocks
{
    private const int Rows = 4000;

    /// <summary>With fewer rows, a muscle's signal could rise evenly by chance.</summary>
    private const int LeastUnnamedRows = 8;

    /// <summary>A column in no stated unit is in seconds only if milliseconds would make the rate absurd.</summary>
    private const double LeastUnstatedRateHz = 20;

    /// <summary>Gives each column the rate of the nearest clock to its left, unless the header gave one.</summary>
    /// <param name="rows">At the first row of numbers.</param>
    public static Column[] Apply(Column[] columns, CsvRows rows, Action<string> note, string path)
    {
        Dictionary<int, List<double>> values = columns
            .Where(column => column.Meaning == Meaning.Time || column is { Index: 0, Meaning: Meaning.Unknown })
            .ToDictionary(column => column.Index, _ => new List<double>());
        for (int row = 0; values.Count > 0 && row < Rows && (row == 0 || rows.MoveNext()); row++)
        {
            foreach ((int index, List<double> own) in values)
            {
                own.AddRange(rows.TryNumber(index, out double value) ? [value] : []);
            }
        }

        if (
            columns[0].Meaning == Meaning.Unknown
            && columns.Count(column => column.Meaning is Meaning.Unknown or Meaning.Emg) > 1
            && Counts(values[0])
        )
        {
            columns = [columns[0] with { Meaning = Meaning.Time }, .. columns[1..]];
            note($"{path}: its first column only counts upwards, so it is taken for time and not for EMG");
        }

        (int Index, double? RateHz)[] clocks =
        [
            .. columns
                .Where(column => column.Meaning == Meaning.Time)
                .Select(column => (column.Index, RateOf(values[column.Index], column))),
        ];
        foreach ((int index, double? rateHz) in clocks)
        {
            if (
                columns.ElementAtOrDefault(index + 1) is { RateHz: { } declared } timed
                && rateHz is { } shown
                && !SensorLayout.AreAlike(shown, declared)
            )
            {
                throw new InputException(
                    $"{path}: its header has {InputException.Quote(timed.Name)} at {declared:0.###} Hz, but the times beside it are at {shown:0.###} Hz; export it again"
                );
            }
        }

        return clocks.Length == 0
            ? columns
            :
            [
                .. columns.Select(column =>
                    column with
                    {
                        RateHz = column.RateHz
                            ?? clocks.LastOrDefault(clock => clock.Index <= column.Index, clocks[0]).RateHz,
                    }
                ),
            ];
    }

    public static double SecondsPer(Column clock) =>
        clock.Unit.ToLowerInvariant() switch
        {
            "ms" => 1e-3,
            "us" or "µs" or "μs" => 1e-6,
            _ => 1,
        };

    /// <summary>It never falls and mostly rises, as no signal does for long.</summary>
    private static bool Counts(List<double> values) =>
        values.Count >= LeastUnnamedRows
        && Steps(values) is var steps
        && steps.All(step => step >= 0)
        && (Period(values) is not null || (values.Count >= 100 && 3 * steps.Count(step => step > 0) > steps.Length));

    private static double[] Steps(List<double> values) =>
        [.. values.Skip(1).Zip(values, (now, before) => now - before)];

    /// <summary>Null unless nearly all steps are alike. Times that were stamped on arrival, or rounded coarsely, are not.</summary>
    private static double? Period(List<double> values)
    {
        double[] steps = Steps(values);
        double median = OnsetDetector.Quantile(steps, 0.5);
        double[] even = [.. steps.Where(step => Math.Abs(step - median) < 0.3 * median)];
        return even.Length > 0 && even.Length >= 0.99 * steps.Length ? even.Average() : null;
    }

    private static double? RateOf(List<double> values, Column clock)
    {
        // The last digits are those of the times' rounding.
        double? rateHz = 1 / (Period(values) * SecondsPer(clock));
        return rateHz is > 1e-3 and < 1e7 && (clock.Unit.Length > 0 || rateHz >= LeastUnstatedRateHz)
            ? Math.Round(rateHz.Value, Math.Abs(rateHz.Value / Math.Round(rateHz.Value) - 1) < 2e-6 ? 0 : 3)
            : null;
    }
}
