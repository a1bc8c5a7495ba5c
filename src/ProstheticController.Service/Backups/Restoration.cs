using ProstheticController.Service.State;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service.Backups;

/// <summary>What a restore has done, or would do. Programs read these names, so they are only ever added to.</summary>
/// <param name="Wearer">The backup's; empty if it names none.</param>
/// <param name="SetAside">The file in the state folder that holds what that wearer had before; null if they had nothing.</param>
internal sealed record Restored(string Wearer, int Profiles, int Assessments, int Days, string? SetAside)
{
    /// <summary>The wearer of this board whom it joins; null if it adds one.</summary>
    public WearerEntry? Joins { get; init; }

    /// <summary>Nothing but the name says that they are the same person.</summary>
    public bool ByNameAlone { get; init; }

    public string InWords() =>
        $"{(Wearer is [] ? "a backup" : $"the backup of {Wearer}")}: profiles {Profiles}, test results {Assessments}, days of usage {Days}; "
        + Joins switch
        {
            null => "it adds a wearer",
            { Name: [] } => "it joins the wearer who has no name yet",
            _ => $"it joins the records of {Joins.Name}{(ByNameAlone ? ", going by the name alone" : "")}",
        }
        + (SetAside is null ? "" : $". What they had before is in {SetAside}");
}

/// <summary>Puts a backup on a board, as a new wearer or into the records of the same one, and makes them the current wearer.</summary>
internal static class Restoration
{
    public const string SetAsidePrefix = "before-restore-";

    /// <summary>In place of a wearer's id.</summary>
    public const string AsNew = "new";

    private const string Unpacked = "backup";

    /// <summary>Says whose a backup is, and what restoring it would do. Nothing changes.</summary>
    /// <inheritdoc cref="Prepare"/>
    public static Restored Preview(
        Stream backup,
        string source,
        Roster roster,
        string? into = null,
        CancellationToken cancel = default
    )
    {
        Restored plan = Staging.Prepare(roster.Board, draft =>
            Unpack(backup, source, roster, into, draft, cancel).Plan
        );
        Staging.Discard(roster.Board);
        return plan;
    }

    /// <summary>Checks the backup, and makes everything ready for <see cref="Roster.Commit"/>. Nothing changes yet.</summary>
    /// <param name="into">The id of the wearer whom it is to join, or <see cref="AsNew"/>. If null, that is found out.</param>
    /// <exception cref="InputException">It cannot be used.</exception>
    public static Restored Prepare(
        Stream backup,
        string source,
        Roster roster,
        string? into = null,
        CancellationToken cancel = default
    ) => Staging.Prepare(roster.Board, draft =>
        {
            (Restored plan, string[] ids) = Unpack(backup, source, roster, into, draft, cancel);
            StateFolder? own = plan.Joins is { } known ? roster.FolderOf(known.Id) : null;
            (StateFolder staged, StateFolder unpacked) = (
                roster.StageTurn(draft, own?.Name ?? Roster.NewId()),
                draft.Inner(Unpacked)
            );
            Array.ForEach(unpacked.Names(), name => unpacked.Move(name, staged[name]));
            WearerMatch.StageIds(staged, own, ids);

            // A new wearer has what the emptied folder has.
            Merger.Join(staged, own ?? unpacked);
            draft.Remove(Unpacked);
            return plan with { SetAside = own is null ? null : SetAside(own, staged, cancel) };
        });

    private static (Restored Plan, string[] Ids) Unpack(
        Stream backup,
        string source,
        Roster roster,
        string? into,
        StateFolder draft,
        CancellationToken cancel
    )
    {
        StateFolder unpacked = draft.Inner(Unpacked).Made();
        string[] ids = BackupFile.Unpack(backup, source, unpacked, cancel);
        (StateFolder? own, bool isSure) = into switch
        {
            null => WearerMatch.Find(roster, unpacked, ids),
            AsNew => (null, true),
            _ => (roster.FolderOf(into), true),
        };
        var plan = new Restored(
            WearerCard.In(unpacked).Name,
            unpacked.Names("*.profile").Length,
            unpacked.Names("assessment-*").Length,
            unpacked.Names(UsageLog.Pattern).Sum(name => UsageLog.ReadMonth(unpacked, name).Length),
            SetAside: null
        );
        return (
            plan with
            {
                Joins = roster.List().FirstOrDefault(each => each.Id == own?.Name),
                ByNameAlone = !isSure,
            },
            ids
        );
    }

    private static string? SetAside(StateFolder own, StateFolder staged, CancellationToken cancel)
    {
        if (!WearerFiles.In(own).Any())
        {
            return null;
        }

        string name = FormattableString.Invariant($"{SetAsidePrefix}{DateTime.UtcNow:yyyyMMdd'T'HHmmss.fff'Z'}.zip");
        staged.Save(name, stream => BackupFile.Write(own, stream, _ => { }, cancel: cancel));
        return Path.Combine(Roster.PlaceOf(own.Name), name);
    }
}
