using ProstheticController.Service.Exercising;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service.Backups;

/// <summary>
/// Works what a wearer has on this board into their staged backup. The backup's tuning and its choice of profile take
/// over, and everything else of both is kept.
/// </summary>
internal static class Merger
{
    public static void Join(StateFolder staged, StateFolder own)
    {
        if (WearerCard.In(staged).Name is [] && WearerCard.In(own).Name is [_, ..])
        {
            staged.Remove(WearerCard.FileName);
        }

        if (File.Exists(own[DraftFile.Name]))
        {
            staged.Remove(DraftFile.Name);
        }

        JoinProfiles(staged, own);
        JoinAssessments(staged, own, JoinTuning(staged, own));
        JoinUsage(staged, own);
        if (staged.Read<BoxList>(BoxList.FileName) is { } boxes)
        {
            staged.Write(BoxList.FileName, boxes.Before(BoxList.In(own)));
        }
    }

    /// <returns>The number that each of the backup's revisions has now.</returns>
    private static Dictionary<int, int> JoinTuning(StateFolder staged, StateFolder own)
    {
        static TuningBook BookIn(StateFolder folder) =>
            WearerFiles.ReadIfWhole<TuningBook>(folder, TuningStore.FileName) ?? TuningBook.Untouched;
        (TuningBook book, Dictionary<int, int> numbers) = TuningMerge.Of(
            BookIn(own),
            BookIn(staged),
            id => File.Exists(staged[$"{id}.profile"]),
            DateTimeOffset.UtcNow
        );
        new MirroredFile<TuningBook>(staged, TuningStore.FileName).WriteBoth(book);
        return numbers;
    }

    private static void JoinProfiles(StateFolder staged, StateFolder folder)
    {
        if (staged.Read<ShelfIndex>(ProfileShelf.FileName) is not { } brought)
        {
            return;
        }

        ShelfIndex own = WearerFiles.ReadIfWhole<ShelfIndex>(folder, ProfileShelf.FileName) ?? new("", [], [], []);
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
        new MirroredFile<ShelfIndex>(staged, ProfileShelf.FileName).WriteBoth(
            brought with
            {
                Used = inUse!,
                Profiles = profiles,
                Aside = used,
                FallBacks = own.FallBacks is null
                    ? brought.FallBacks
                    : (brought.FallBacks ?? []).UnionBy(own.FallBacks, each => each.Key).ToDictionary(),
            }
        );
    }

    /// <summary>Those that are there keep their numbers.</summary>
    private static void JoinAssessments(StateFolder staged, StateFolder folder, Dictionary<int, int> revisions)
    {
        (AssessmentLog log, AssessmentLog own) = (new(staged), new(folder));
        HashSet<DateTimeOffset> known = [.. own.All().Select(each => each.At)];
        Assessment[] fresh = [.. log.All().Where(each => !known.Contains(each.At)).OrderBy(each => each.Number)];
        Array.ForEach(staged.Names("assessment-*"), staged.Remove);
        int number = own.NextNumber;
        foreach (Assessment assessment in fresh)
        {
            number = Math.Max(number, assessment.Number);
            log.Add(
                assessment with
                {
                    Number = number++,
                    TuningRevision = revisions.GetValueOrDefault(assessment.TuningRevision, assessment.TuningRevision),
                }
            );
        }
    }

    private static void JoinUsage(StateFolder staged, StateFolder own)
    {
        foreach (string name in staged.Names(UsageLog.Pattern).Where(name => WearerFiles.IsReadable(own, name)))
        {
            IEnumerable<UsageDay> days =
                from day in UsageLog.ReadMonth(own, name).Concat(UsageLog.ReadMonth(staged, name))
                group day by day.Date into alike
                orderby alike.Key
                select alike.Aggregate(UsageMerge.Of);
            staged.Write(name, new UsageDays([.. days]));
        }
    }
}
