using System.Security.Cryptography;
using ProstheticController.Service.Backups;
using ProstheticController.Service.Port;

namespace ProstheticController.Service.State;

/// <param name="First">The wearer whom the board was set up for, and whose the configured profile is.</param>
internal sealed record RosterChoice(string Current, string? First);

/// <summary>One wearer of the board. Programs read these names, so they are only ever added to.</summary>
/// <param name="Current">The limb is set up for them.</param>
internal sealed record WearerEntry(string Id, string Name, Side Side, bool Current);

/// <summary>The board's wearers, a folder each, and which of them the limb is set up for. One thread may change it at a time.</summary>
internal sealed class Roster
{
    private const string FolderName = "wearers";
    private const string FileName = "wearers.json";
    private const int IdLength = 12;

    /// <summary>Ends the name of the folder into which an earlier release's files are being moved.</summary>
    private const string Arriving = ".arriving";

    private readonly StateFolder _wearers;
    private readonly MirroredFile<RosterChoice> _file;
    private volatile RosterChoice _choice;

    /// <param name="configuredProfile">It stays where it is, even if that is in the state folder.</param>
    /// <exception cref="InputException">The state cannot be written, or is newer than this program.</exception>
    public Roster(StateFolder board, Action<string> note, string? configuredProfile = null)
    {
        (Board, _wearers, _file) = (board, board.Inner(FolderName), new(board, FileName));
        try
        {
            GatherLooseFiles(configuredProfile is null ? null : Path.GetFullPath(configuredProfile));
            _choice = Read(note);
            Current.RemoveDrafts();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{_wearers.Path}: cannot hold the wearers ({error.Message.TrimEnd('.')})",
                "free some space, or mend the disk",
                error
            );
        }
    }

    public StateFolder Board { get; }

    public StateFolder Current => _wearers.Inner(_choice.Current);

    public bool IsCurrentFirst => _choice.Current == _choice.First;

    /// <summary>There are several wearers, and the record of whose turn it is has been lost.</summary>
    public bool IsInDoubt { get; private set; }

    /// <summary>The current wearer's comes first.</summary>
    public IEnumerable<StateFolder> Folders => Ids().OrderBy(id => id != _choice.Current).Select(_wearers.Inner);

    public static string NewId() => RandomNumberGenerator.GetHexString(IdLength, lowercase: true);

    /// <summary>Where a wearer's folder lies within the state folder.</summary>
    public static string PlaceOf(string id) => Path.Combine(FolderName, id);

    /// <summary>In the order of their names.</summary>
    public WearerEntry[] List() =>
        [
            .. from folder in Folders
            let details = WearerCard.In(folder)
            orderby details.Name, folder.Name
            select new WearerEntry(
                folder.Name,
                details.Name,
                details.Side,
                folder.Name == _choice.Current && !IsInDoubt
            ),
        ];

    /// <exception cref="Refusal">There is no such wearer.</exception>
    public StateFolder FolderOf(string id) =>
        Ids().Contains(id)
            ? _wearers.Inner(id)
            : throw Refusal.NotFound($"there is no wearer {InputException.Quote(id)}");

    /// <summary>Makes a staged change also a change to this wearer, who may be a new one. Another wearer starts stopped.</summary>
    /// <returns>Where in it that wearer's new files go.</returns>
    public StateFolder StageTurn(StateFolder draft, string id)
    {
        StateFolder staged = draft.Inner(FolderName);
        new MirroredFile<RosterChoice>(draft, FileName).WriteBoth(_choice with { Current = id });
        if (id != _choice.Current || IsInDoubt)
        {
            // In doubt, it is not known whose the wearer's token is.
            Tokens.StageHandover(
                Board,
                _wearers.Inner(id),
                draft,
                IsInDoubt ? null : staged.Inner(_choice.Current).Made()
            );
            draft.WriteText(StopLatch.StoppedFile, "");
        }

        return staged.Inner(id).Made();
    }

    /// <summary>Carries out the change that has been staged.</summary>
    public void Commit()
    {
        Staging.Commit(Board);
        _choice = Read(_ => { });
    }

    /// <exception cref="Refusal">There is no such wearer, or the limb is set up for them.</exception>
    public void Erase(string id) =>
        Staging.Erase(
            Board,
            FolderOf(id).Name != _choice.Current
                ? PlaceOf(id)
                : throw Refusal.Conflict(
                    "the limb is set up for that wearer; change to another, or start a new one, first"
                )
        );

    private string[] Ids() =>
        [.. _wearers.InnerNames().Where(name => name.Length == IdLength && name.All(char.IsAsciiHexDigitLower))];

    /// <summary>A board with one wearer needs no file, so it starts on a disk that is full.</summary>
    private RosterChoice Read(Action<string> note)
    {
        string[] ids = Ids() is [_, ..] found ? found : [_wearers.Inner(NewId()).Made().Name];
        RosterChoice? stored = _file.Read(choice => Board.Require(FileName, ids.Contains(choice.Current)), note);
        IsInDoubt = stored is null && (ids.Length > 1 || _file.IsLost);
        if (stored is null && ids.Length > 1)
        {
            note("it is not known which wearer has the limb, so it starts stopped until one is chosen");
        }

        return stored ?? new(ids[0], First: ids is [string only] ? only : null);
    }

    /// <summary>
    /// Earlier releases kept their one wearer's files beside the board's. They are only renamed, and the next start goes
    /// on where a kill has interrupted that. They never join a wearer who is there already.
    /// </summary>
    private void GatherLooseFiles(string? staying)
    {
        string[] loose =
        [
            .. Board.Names().Where(name => WearerFiles.IsOwned(name) && Path.GetFullPath(Board[name]) != staying),
        ];
        string? arriving = _wearers.InnerNames().FirstOrDefault(name => Path.GetExtension(name) == Arriving);
        if (loose.All(name => Path.GetExtension(name) == ".profile") && arriving is null)
        {
            return;
        }

        StateFolder folder = _wearers.Inner(arriving ?? NewId() + Arriving).Made();
        Array.ForEach(loose, name => Board.Move(name, folder[name]));
        _wearers.Move(folder.Name, _wearers[Path.GetFileNameWithoutExtension(folder.Name)]);
    }
}
