using ProstheticController.Signals;

namespace ProstheticController.Recordings.Judging;

/// <summary>Finds, from a table's first rows, the columns that count time and the rate that they show.</summary>
internal static class Clocks
{
    /// <summary>With fewer rows, a muscle's signal could rise evenly by chance.</summary>
    private const int LeastUnnamedRows = 8;

    /// <summary>A column in no stated unit is in seconds only if milliseconds would make the rate absurd.</summary>
    private const double LeastUnstatedRateHz = 20;

    private const double LeastEvenShare = 0.99;

    /// <summary>Gives each column the rate of the nearest even clock to its left, unless the header gave one.</summary>
    public static Column[] Apply(
        Column[] columns,
        IReadOnlyDictionary<int, ColumnContent> contents,
        ReadOptions options,
        string path
    )
    {
        columns =
        [
            .. columns.Select(column =>
                contents.GetValueOrDefault(column.Index) is { HasTimesOfDay: true }
                    ? column with
                    {
                        Objection = Objection.TimeOfDay,
                        Unit = "s",
                    }
                    : column
            ),
        ];
        if (
            columns[0] is { Meaning: Meaning.Unknown } first
            && columns.Count(column => column.MayBeEmg) > 1
            && contents.TryGetValue(first.Index, out ColumnContent? content)
            && Counts(content.First())
        )
        {
            columns = [first with { Meaning = Meaning.Time, Objection = null }, .. columns[1..]];
            options.Note($"{path}: its first column only counts upwards, so it is taken for time and not for EMG");
        }

        foreach (
            Column numbered in columns.Where(column =>
                column is { Meaning: Meaning.Time, Objection: null, Unit.Length: > 0 }
                && IsIndex(column, contents[column.Index].First(), options.RateHz)
            )
        )
        {
            options.Note(
                $"{path}: {numbered.Title} only numbers the rows, so it is taken for an index and not for time"
            );
            columns =
            [
                .. columns.Select(column =>
                    column == numbered ? new Column(column.Index, "") { Meaning = Meaning.Other } : column
                ),
            ];
        }

        (int Index, double? RateHz)[] clocks =
        [
            .. columns
                .Where(column => column.Meaning == Meaning.Time && column.Objection != Objection.TimeOfDay)
                .Select(column => (column.Index, RateOf(contents[column.Index].First(), column))),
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
                    $"{path}: its header has {timed.Title} at {declared:0.###} Hz, but the times beside it are at {shown:0.###} Hz",
                    "export it again"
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

    /// <summary>
    /// Where the EMG still has no rate, takes it from times that skip now and then, or that do not say their unit. Those
    /// prove less, so the user's word overrules them, unless it is far from a clock whose unit is certain.
    /// </summary>
    public static Column[] Estimate(
        Column[] columns,
        IReadOnlyDictionary<int, ColumnContent> contents,
        ReadOptions options,
        string path
    )
    {
        const double Tolerance = 0.1;
        RoughClock? clock = columns.Any(column => column.MayBeEmg && column.RateHz is not null)
            ? null
            : columns
                .Where(column =>
                    column.Meaning == Meaning.Time
                    || column.Objection == Objection.NamedAsTime
                    || column.Objection == Objection.UnixTime
                    || column.Objection == Objection.TimeOfDay
                )
                .Select(column => Rough(column, contents[column.Index]))
                .FirstOrDefault(each => each is not null);
        if (clock is null)
        {
            return columns;
        }

        string title = clock.Column.Title;
        bool agrees = !(Math.Abs((options.RateHz / clock.RateHz ?? 1) - 1) > Tolerance);
        if (!agrees && clock.GuessedUnit is null)
        {
            throw new InputException(
                $"{path}: the times in {title} are at {clock.RateHz:0.###} Hz, not {options.RateHz:0.###} Hz",
                "leave out the rate that you gave"
            );
        }

        if (clock.GuessedUnit is { } unit && (options.RateHz is null || !agrees))
        {
            options.Note(
                $"{path}: if the times in {title} are in {unit}, the rate is {clock.RateHz:0.###} Hz; {(agrees ? "that is used, unless --rate gives another" : "the one that you gave is used")}"
            );
        }

        if (clock.Skips)
        {
            options.Note(
                $"{path}: the times in {title} are uneven; their skips are ignored, and the rows are taken as evenly spaced"
            );
        }

        return options.RateHz is null
            ? [.. columns.Select(column => column.MayBeEmg ? column with { RateHz = clock.RateHz } : column)]
            : columns;
    }

    public static double SecondsPer(Column clock) =>
        clock.Unit.ToLowerInvariant() switch
        {
            "ms" => 1e-3,
            "us" or "µs" or "μs" => 1e-6,
            _ => 1,
        };

    /// <summary>
    /// Times that a computer stamps on arrival come early as well as late, while a clock that skips is only ever late.
    /// For those, returns the longest step that is no pause.
    /// </summary>
    public static double? LongestTickIfJittering(double[] times)
    {
        double[] steps = ColumnContent.Differences(times);
        if (times.Length < Shapes.LeastRows || steps.Count(step => step < 0) > steps.Length / 100)
        {
            return null;
        }

        double median = OnsetDetector.Quantile(steps, 0.5);
        (int early, int late) = (steps.Count(step => step < 0.7 * median), steps.Count(step => step > 1.3 * median));
        return median > 0 && early > steps.Length / 100 && 3 * early > late ? 100 * median : null;
    }

    /// <summary>Steps of exactly one are a clock only in milliseconds, and only unless the user knows better.</summary>
    private static bool IsIndex(Column clock, double[] times, double? statedHz) =>
        times.Length > 2
        && times[0] is 0 or 1
        && ColumnContent.Differences(times).All(step => step == 1)
        && (
            !clock.Unit.Equals("ms", StringComparison.OrdinalIgnoreCase)
            || !SensorLayout.AreAlike(statedHz ?? 1000, 1000)
        );

    /// <summary>It never falls and mostly rises, as no signal does for long.</summary>
    private static bool Counts(double[] values) =>
        values.Length >= LeastUnnamedRows
        && ColumnContent.Differences(values) is var steps
        && steps.All(step => step >= 0)
        && (
            Period(steps, LeastEvenShare) is not null
            || (values.Length >= 100 && 3 * steps.Count(step => step > 0) > steps.Length)
        );

    /// <summary>Null unless enough steps are alike. Times that were stamped on arrival, or rounded coarsely, are not.</summary>
    private static double? Period(double[] steps, double evenShare)
    {
        double median = OnsetDetector.Quantile(steps, 0.5);
        double[] even = [.. steps.Where(step => Math.Abs(step - median) < 0.3 * median)];
        return even.Length > 0 && even.Length >= evenShare * steps.Length ? even.Average() : null;
    }

    private static double? RateOf(double[] times, Column clock) =>
        1 / (Period(ColumnContent.Differences(times), LeastEvenShare) * SecondsPer(clock))
            is > 1e-3
                and < 1e7
                and double rateHz
        && (clock.Unit.Length > 0 || rateHz >= LeastUnstatedRateHz)
            ? Rounded(rateHz)
            : null;

    /// <summary>The last digits are those of the times' rounding.</summary>
    private static double Rounded(double rateHz) =>
        Math.Round(rateHz, Math.Abs((rateHz / Math.Round(rateHz)) - 1) < 2e-6 ? 0 : 3);

    private static RoughClock? Rough(Column column, ColumnContent content)
    {
        double[] times = content.First();

        // Times that are stamped on arrival are even within each burst, but far too close.
        double[] steps = ColumnContent.Differences(times);
        if (
            times.Length < Shapes.LeastRows
            || (content.MeanTick ?? Period(steps, 0.9)) is not (> 0 and double period)
            || OnsetDetector.Quantile(steps, 0.99) > 20 * period
            || steps.Average() > 1.5 * period
        )
        {
            return null;
        }

        bool skips = content.MeanTick is null && Period(steps, 1) is null;
        bool isUnix = times[0] > 1e9 && !content.HasTimesOfDay;
        bool mayBeIndex =
            !isUnix
            && (
                column.Name.Length == 0
                || !ColumnNames.MentionsTimeOrLabel(column.Name) && column.Name is not ("t" or "T")
                || (period == 1 && !skips)
            );
        (string? Guessed, double Seconds)[] units =
            column.Unit.Length > 0 ? [(null, SecondsPer(column))]
            : mayBeIndex ? [(null, 1)]
            : [(null, 1), (isUnix ? null : "ms", 1e-3), (isUnix ? null : "µs", 1e-6), (isUnix ? null : "ns", 1e-9)];
        return units
            .Select(unit => new RoughClock(
                column,
                Rounded(Math.Round(1 / (period * unit.Seconds), isUnix ? 1 : 6)),
                unit.Guessed,
                skips
            ))
            .FirstOrDefault(clock =>
                clock.RateHz is > 0 and < 1000 * LeastUnstatedRateHz
                && (clock.RateHz >= LeastUnstatedRateHz || column.Unit.Length > 0)
            );
    }

    private sealed record RoughClock(Column Column, double RateHz, string? GuessedUnit, bool Skips);
}
