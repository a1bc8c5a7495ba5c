namespace ProstheticController.Recordings.Judging;

/// <summary>
/// The beginning of a column, as runs of equal values. A lively one is full after a few seconds, while one that hardly
/// changes is followed to the end of the file, in the same bounded memory.
/// </summary>
/// <param name="columns">Of the whole file, which share the memory.</param>
internal sealed class ColumnContent(int columns)
{
    public const int MostRuns = 4000;

    private const int MostRunsOfAll = 1 << 19;

    private readonly List<(double Value, long Rows)> _runs = [];
    private double[]? _steps;
    private (double Sum, long Count, double Last) _ticks = (0, 0, double.NaN);
    private double? _longestTick;

    public IReadOnlyList<(double Value, long Rows)> Runs => _runs;

    /// <summary>Those that have a number.</summary>
    public long Rows { get; private set; }

    /// <summary>Cells that are no number, and no word for a lost one.</summary>
    public long Words { get; set; }

    public long EmptyCells { get; set; }

    /// <summary>Its numbers are seconds, which were written as hours, minutes and seconds.</summary>
    public bool HasTimesOfDay { get; set; }

    /// <summary>Of a clock that jitters, its mean step to the end of the file, pauses aside. Null for any other column.</summary>
    public double? MeanTick => _ticks.Count > 0 ? _ticks.Sum / _ticks.Count : null;

    public bool IsFull => _runs.Count >= Math.Min(MostRuns, MostRunsOfAll / columns) || Words >= MostRuns;

    public bool IsConstant => _runs.Count <= 1;

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Most { get; private set; } = double.NegativeInfinity;

    public bool IsWhole { get; private set; } = true;

    /// <summary>The share of rows that differ from the one before.</summary>
    public double ChangeRate => IsConstant ? 0 : (_runs.Count - 1.0) / (Rows - 1);

    /// <summary>From each run to the next.</summary>
    public double[] Steps => _steps ??= Differences([.. _runs.Select(run => run.Value)]);

    /// <summary>The lengths of the runs that the file's ends have not cut.</summary>
    public long[] InnerLengths => [.. _runs.Skip(1).SkipLast(1).Select(run => run.Rows)];

    public double Mean => _runs.Sum(run => run.Value * run.Rows) / Rows;

    public double Deviation =>
        Mean is var mean ? Math.Sqrt(_runs.Sum(run => run.Rows * (run.Value - mean) * (run.Value - mean)) / Rows) : 0;

    public static double[] Differences(double[] values) =>
        [.. values.Skip(1).Zip(values, (now, before) => now - before)];

    /// <summary>Reads, row by row, the columns whose content matters, for as long as any has room.</summary>
    /// <param name="nextRow">Returns false at the end of the file.</param>
    /// <param name="add">Adds the present row's cell to its column's content.</param>
    public static Dictionary<int, ColumnContent> Survey(
        IReadOnlyList<Column> columns,
        Func<bool> nextRow,
        Action<int, ColumnContent> add
    )
    {
        // What is named EMG is only needed to compare the others with.
        bool judges = columns.Any(column => column.IsUnproven);
        Dictionary<int, ColumnContent> contents = columns
            .Where(column =>
                column.Meaning == Meaning.Time
                || column.Objection == Objection.NamedAsTime
                || (judges && column.MayBeEmg && column.Objection is null)
            )
            .ToDictionary(column => column.Index, _ => new ColumnContent(columns.Count));
        List<KeyValuePair<int, ColumnContent>> open = [.. contents];
        while (open.Count > 0 && nextRow())
        {
            foreach ((int index, ColumnContent content) in open)
            {
                add(index, content);
            }

            open.RemoveAll(each => each.Value.IsFull && !each.Value.FollowIfItJitters());
        }

        open.ForEach(each => each.Value.FollowIfItJitters());

        return contents;
    }

    /// <summary>A lost sample is left out.</summary>
    public void Add(double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        if (_longestTick is not null)
        {
            Tick(value);
            return;
        }

        Rows++;
        if (_runs is [.., var (last, rows)] && last == value)
        {
            _runs[^1] = (value, rows + 1);
            return;
        }

        _runs.Add((value, 1));
        (Least, Most, IsWhole) = (Math.Min(Least, value), Math.Max(Most, value), IsWhole && double.IsInteger(value));
    }

    /// <summary>The values of the first rows.</summary>
    public double[] First() =>
        [.. _runs.SelectMany(run => Enumerable.Repeat(run.Value, (int)Math.Min(run.Rows, MostRuns))).Take(MostRuns)];

    /// <summary>The first rows of such a clock do not show its rate, so its steps are summed from here on.</summary>
    private bool FollowIfItJitters()
    {
        if (_longestTick is null && Clocks.LongestTickIfJittering(First()) is { } longest)
        {
            _longestTick = longest;
            foreach ((double value, long rows) in _runs)
            {
                Tick(value);
                _ticks.Count += rows - 1;
            }
        }

        return _longestTick is not null;
    }

    private void Tick(double time) =>
        _ticks =
            time - _ticks.Last is >= 0 and double step && step <= _longestTick
                ? (_ticks.Sum + step, _ticks.Count + 1, time)
                : _ticks with
                {
                    Last = time,
                };
}
