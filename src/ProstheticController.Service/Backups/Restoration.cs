using ProstheticController.Service.State;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service.Backups;

/// <summary>What a restore has done. Programs read these names, so they are only ever added to.</summary>
/// <param name="Wearer">The backup's; empty if it names none.</param>
/// <param name="SetAside">The file in the state folder that holds what was there before; null if nothing was.</param>
internal sealed record Restored(string Wearer, int Profiles, int Assessments, int Days, string? SetAside)
{
    public string InWords() =>
        $"restored {(Wearer is [] ? "a backup" : $"the backup of {Wearer}")}: profiles {Profiles}, test results {Assessments}, days of usage {Days}"
        + (SetAside is null ? "" : $". What was here before is in {SetAside}");
}

/// <summary>
/// Puts a backup into a state folder. Its tuning and its choice of profile take over, and its profiles, results and days
/// join those that are there. Another wearer's never mix with them, and are taken out.
/// </summary>
internal static class Restoration
{
    private const string SetAsidePrefix = "before-restore-";

    /// <summary>Checks the backup, and makes everything ready for <see cref="Staging.Commit"/>. Nothing changes yet.</summary>
    /// <exception cref="InputException">It cannot be used.</exception>
    public static Restored Prepare(Stream backup, string source, StateFolder folder, CancellationToken cancel = default)
    {
        Restored? restored = null;
        Staging.Prepare(folder, staged =>
        {
            BackupFile.Unpack(backup, source, staged, cancel);
            string wearer = WearerIn(staged);
            restored = new(
                wearer,
                staged.Names("*.profile").Length,
                staged.Names("assessment-*").Length,
                staged.Names(UsageLog.Pattern).Sum(name => UsageLog.ReadMonth(staged, name).Length),
                SetAside(folder, staged, cancel)
            );

            bool isAnothers =
                wearer is [_, ..]
                && WearerIn(folder) is [_, ..] own
                && !own.Equals(wearer, StringComparison.OrdinalIgnoreCase);
            MergeProfiles(staged, isAnothers ? null : folder);
            if (!isAnothers)
            {
                MergeAssessments(staged, folder);
                MergeUsage(staged, folder);
            }

            // A second copy must not bring back what the backup has replaced.
            return
            [
                TuningStore.FileName,
                $"{TuningStore.FileName}.good",
                $"{ProfileShelf.FileName}.good",
                .. isAnothers ? WearerFiles.In(folder) : [],
            ];
        });
        return restored!;
    }

    private static string WearerIn(StateFolder folder) =>
        Readable(folder, WearerCard.FileName) ? folder.Read<WearerDetails>(WearerCard.FileName)!.Name : "";

    /// <exception cref="InputException">It is newer than this program, which must then leave the folder alone.</exception>
    private static bool Readable(StateFolder folder, string name)
    {
        try
        {
            if (File.Exists(folder[name]))
            {
                WearerFiles.Check(folder, name);
                return true;
            }
        }
        catch (InputException error) when (!error.IsTooNew) { }

        return false;
    }

    private static string? SetAside(StateFolder folder, StateFolder staged, CancellationToken cancel)
    {
        if (!WearerFiles.In(folder).Any())
        {
            return null;
        }

        string name = FormattableString.Invariant($"{SetAsidePrefix}{DateTime.UtcNow:yyyyMMdd'T'HHmmss.fff'Z'}.zip");
        staged.Save(name, stream => BackupFile.Write(folder, stream, _ => { }, cancel));
        return name;
    }

    private static void MergeProfiles(StateFolder staged, StateFolder? folder)
    {
        if (staged.Read<ShelfIndex>(ProfileShelf.FileName) is not { } brought)
        {
            return;
        }

        ShelfIndex own =
            folder is not null && Readable(folder, ProfileShelf.FileName)
                ? folder.Read<ShelfIndex>(ProfileShelf.FileName)!
                : new("", [], [], []);
        ShelvedProfile[] profiles =
        [
            .. brought
                .Profiles.Where(each => File.Exists(staged[$"{each.Id}.profile"]))
                .UnionBy(own.Profiles, each => each.Id)
                .OrderByDescending(each => each.Added),
        ];
        Dictionary<string, string[]> used = (
            from index in (ShelfIndex[])[brought, own]
            from origin in index.Aside.Append(new(index.Origin, index.Used))
            group origin.Value by origin.Key
        ).ToDictionary(
            lists => lists.Key,
            lists => lists.SelectMany(ids => ids).Intersect(profiles.Select(each => each.Id)).ToArray()
        );
        used.Remove(brought.Origin, out string[]? inUse);
        staged.Write(ProfileShelf.FileName, brought with { Used = inUse!, Profiles = profiles, Aside = used });
    }

    /// <summary>Those that are there keep their numbers.</summary>
    private static void MergeAssessments(StateFolder staged, StateFolder folder)
    {
        var log = new AssessmentLog(staged);
        DateTimeOffset[] known =
        [
            .. from name in WearerFiles.In(folder)
            where name.StartsWith("assessment-", StringComparison.Ordinal) && Readable(folder, name)
            select folder.Read<Assessment>(name)!.At,
        ];
        Assessment[] fresh = [.. log.All().Reverse().Where(each => !known.Contains(each.At))];
        Array.ForEach(staged.Names("assessment-*"), name => File.Delete(staged[name]));
        int number = new AssessmentLog(folder).NextNumber;
        foreach (Assessment assessment in fresh)
        {
            number = Math.Max(number, assessment.Number);
            log.Add(assessment with { Number = number++ });
        }
    }

    /// <summary>A day that both have is mostly the same day seen earlier and later, so the longer one is kept.</summary>
    private static void MergeUsage(StateFolder staged, StateFolder folder)
    {
        foreach (string name in staged.Names(UsageLog.Pattern).Where(name => Readable(folder, name)))
        {
            IEnumerable<UsageDay> days =
                from day in UsageLog.ReadMonth(staged, name).Concat(UsageLog.ReadMonth(folder, name))
                group day by day.Date into alike
                orderby alike.Key
                select alike.MaxBy(day => day.PoweredS)!;
            staged.Write(name, new UsageDays([.. days]));
        }
    }
}
