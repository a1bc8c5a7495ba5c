using System.Text.Json.Nodes;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Backups;

/// <summary>
/// Has a backup's tuning take over as one more change, so that both histories are kept and no revision's number ever
/// stands for two tunings.
/// </summary>
internal static class TuningMerge
{
    private const string By = "a restored backup";

    /// <returns>Also the number that each of the backup's revisions has in it.</returns>
    public static (TuningBook Book, Dictionary<int, int> Numbers) Of(
        TuningBook own,
        TuningBook brought,
        Func<string, bool> bringsProfile,
        DateTimeOffset now
    )
    {
        // The levels of a profile that only this board has are not the backup's to replace.
        TuningBook book = brought with
        {
            ProfileOverrides = own.ProfileOverrides is null
                ? brought.ProfileOverrides
                : (brought.ProfileOverrides ?? [])
                    .UnionBy(own.ProfileOverrides.Where(each => !bringsProfile(each.Key)), each => each.Key)
                    .ToDictionary(),
        };
        if (
            own.Revision == 0
            || (
                own.History is [var latest, ..]
                && brought.History.Any(each => (each.Number, each.At) == (latest.Number, latest.At))
            )
        )
        {
            return (book, []);
        }

        (List<Revision> history, Dictionary<int, int> numbers, int last) = ([.. own.History], [], own.Revision);
        foreach (Revision revision in brought.History.Reverse())
        {
            Revision? known = own.History.FirstOrDefault(each => (each.At, each.By) == (revision.At, revision.By));
            numbers[revision.Number] = known?.Number ?? ++last;
            if (known is null)
            {
                int? undoes =
                    revision.Undoes is { } undone && numbers.TryGetValue(undone, out int number) ? number : null;
                history.Insert(0, revision with { Number = last, Undoes = undoes });
            }
        }

        history.Insert(0, new(++last, now, By, [.. Differences(own.Overrides, brought.Overrides)], Undoes: null));
        return (book with { Revision = last, History = [.. history.Take(TuningBook.LongestHistory)] }, numbers);
    }

    /// <summary>A default depends on the profile and the config, so it is named and not given.</summary>
    private static IEnumerable<SettingChange> Differences(JsonObject before, JsonObject after) =>
        from change in SettingChange.Between(before, after)
        select change with
        {
            FromDefault = change.From is null,
            ToDefault = change.To is null,
        };
}
