using ProstheticController.Service.State;

namespace ProstheticController.Service.Usage;

/// <summary>Keeps the days in a small file for each month, and writes only the months that have changed. Any thread may call it.</summary>
internal sealed class UsageLog(StateFolder folder, TimeProvider time)
{
    public const string Pattern = "usage-????-??.json";

    private const int MostMonths = 24;

    private readonly string _tally = folder.Name;
    private readonly Lock _counting = new();
    private readonly Lock _storing = new();
    private readonly SortedDictionary<DateOnly, UsageDay> _days = [];
    private readonly HashSet<DateOnly> _changed = [];

    /// <summary>Files of a later release, which must not be overwritten.</summary>
    private readonly HashSet<string> _untouchable = [];
    private volatile string? _problem;

    /// <summary>Spares an SD card. A power cut loses no more than this.</summary>
    public static TimeSpan StoreEvery { get; } = TimeSpan.FromMinutes(10);

    public string? Problem => _problem;

    public static string NameOf(DateOnly date) => FormattableString.Invariant($"usage-{date:yyyy-MM}.json");

    /// <exception cref="InputException">The file is damaged, or newer than this program.</exception>
    public static UsageDay[] ReadMonth(StateFolder folder, string name)
    {
        UsageDay[] days = folder.Read<UsageDays>(name)?.Days ?? [];
        folder.Require(name, days.All(day => day is not null && NameOf(day.Date) == name));
        return days;
    }

    /// <summary>Forgets all that is not in the files. One that cannot be read is told of, and costs only its own month.</summary>
    public void Read(Action<string> note)
    {
        lock (_counting)
        {
            _days.Clear();
            _changed.Clear();
            foreach (string name in folder.Names(Pattern))
            {
                try
                {
                    Array.ForEach(ReadMonth(folder, name), day => _days[day.Date] = day);
                }
                catch (InputException error) when (error.IsTooNew)
                {
                    _untouchable.Add(name);
                    note(error.Message);
                }
                catch (InputException error)
                {
                    note($"{error.Cause}, so the usage log lacks that month");
                    Attempt(() => File.Move(folder[name], folder[$"{name}.damaged"], overwrite: true));
                }
            }
        }
    }

    public UsageDays All() => new([.. Copies().Select(day => day.Figures())]);

    /// <summary>Adds to today. It never waits for the disk.</summary>
    public void Count(Action<UsageDay> add)
    {
        var today = DateOnly.FromDateTime(time.GetLocalNow().DateTime);
        lock (_counting)
        {
            UsageDay day = _days.GetValueOrDefault(today) ?? new(today) { Tally = _tally };
            add(_days[today] = day.Tally == _tally ? day : UsageMerge.CountedOn(day, _tally));
            _changed.Add(today);
        }
    }

    /// <summary>Adds something to today that people are told has been kept.</summary>
    public void CountAndStore(Action<UsageDay> add)
    {
        Count(add);
        Store();
    }

    public void Store() => WhileStored(() => { });

    /// <summary>Brings the files up to date, and writes no more until the work is done.</summary>
    public void WhileStored(Action work)
    {
        lock (_storing)
        {
            DateOnly[] changed;
            lock (_counting)
            {
                changed = [.. _changed];
                _changed.Clear();
            }

            if (changed is [_, ..] && !Attempt(() => Write([.. changed.Select(NameOf).Distinct()])))
            {
                lock (_counting)
                {
                    _changed.UnionWith(changed);
                }
            }

            work();
        }
    }

    private UsageDay[] Copies()
    {
        lock (_counting)
        {
            return [.. _days.Values.Select(day => day.Copy())];
        }
    }

    private void Write(string[] months)
    {
        ILookup<string, UsageDay> days = Copies().ToLookup(day => NameOf(day.Date));
        foreach (string name in months.Except(_untouchable))
        {
            folder.Write(name, new UsageDays([.. days[name]]));
        }

        // A board with no clock may wake up in the past, so the month in hand is never the one to go.
        foreach (string name in folder.Names(Pattern).Except(months).SkipLast(MostMonths - months.Length))
        {
            File.Delete(folder[name]);
            lock (_counting)
            {
                Array.ForEach([.. days[name]], day => _days.Remove(day.Date));
            }
        }
    }

    /// <summary>A disk that fails must not end control.</summary>
    private bool Attempt(Action change)
    {
        try
        {
            change();
            _problem = null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _problem = $"the usage log could not be stored: {error.Message}";
        }

        return _problem is null;
    }
}
