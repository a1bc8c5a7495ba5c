using ProstheticController.Service.State;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service.Backups;

/// <param name="Ids">Those that the wearer has on the boards from which backups of them have come.</param>
internal sealed record WearerAliases(string[] Ids);

/// <summary>Finds the wearer of this board whose a backup is. In doubt there is none, since two can always be told apart later.</summary>
internal static class WearerMatch
{
    private const string FileName = "aliases.json";

    public static string[] IdsOf(StateFolder folder)
    {
        try
        {
            return [folder.Name, .. folder.Read<WearerAliases>(FileName)?.Ids ?? []];
        }
        catch (InputException)
        {
            return [folder.Name];
        }
    }

    /// <param name="own">Null for a new wearer.</param>
    public static void StageIds(StateFolder staged, StateFolder? own, string[] brought) =>
        staged.Write(
            FileName,
            new WearerAliases([.. brought.Union(own is null ? [] : IdsOf(own)).Except([staged.Name])])
        );

    /// <returns>Also whether that is more than a guess from their name.</returns>
    public static (StateFolder? Folder, bool IsSure) Find(Roster roster, StateFolder backup, string[] ids)
    {
        WearerDetails theirs = WearerCard.In(backup);
        StateFolder[] folders = [.. roster.Folders];
        bool IsNamesake(StateFolder folder) =>
            WearerCard.In(folder).Name.Normalize().Equals(theirs.Name.Normalize(), StringComparison.OrdinalIgnoreCase);

        StateFolder? same = folders.FirstOrDefault(folder => folder.Name == ids.FirstOrDefault())
            ?? folders.FirstOrDefault(folder => IdsOf(folder).Intersect(ids).Any())
            ?? folders.FirstOrDefault(folder =>
                IsNamesake(folder) && Calibrations(folder).Intersect(Calibrations(backup)).Any()
            )
            ?? (IsNobody(roster.Current, backup) ? roster.Current : null);
        StateFolder[] namesakes = theirs.Name is [] ? [] : [.. folders.Where(IsNamesake)];

        // Two who have each been fitted under an id of their own are two people, whatever they are called.
        return
            namesakes is [var only]
            && (same is null || IsNobody(same, backup))
            && (ids is [] || !Calibrations(only).Any())
            ? (only, false)
            : (same, true);
    }

    /// <summary>The wearer that a new board starts with, until somebody is named, fitted or tuned, or uses the limb.</summary>
    /// <param name="backup">A profile that the config names is somebody else's, unless this has it too.</param>
    private static bool IsNobody(StateFolder folder, StateFolder backup) =>
        WearerCard.In(folder).Name is []
        && ProfilesIn(folder)
            .All(each => each.IsDemo || (each.IsConfigured && File.Exists(backup[$"{each.Id}.profile"])))
        && WearerFiles.In(folder, isExport: true).SequenceEqual(WearerFiles.In(folder))
        && WearerFiles.ReadIfWhole<TuningBook>(folder, TuningStore.FileName) is not { Revision: > 0 }
        && new AssessmentLog(folder).All().All(each => each.Simulated)
        && folder
            .Names(UsageLog.Pattern)
            .SelectMany(name => WearerFiles.ReadIfWhole<UsageDays>(folder, name)?.Days ?? [])
            .All(day => day.Simulated || day.Movements.Count == 0);

    private static ShelvedProfile[] ProfilesIn(StateFolder folder) =>
        WearerFiles.ReadIfWhole<ShelfIndex>(folder, ProfileShelf.FileName)?.Profiles ?? [];

    private static IEnumerable<string> Calibrations(StateFolder folder) =>
        ProfilesIn(folder).Where(each => each.HasRecordings).Select(each => each.Id);
}
