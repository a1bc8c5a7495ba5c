using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Backups;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;

namespace ProstheticController.Service;

/// <summary>Starts, changes, backs up, restores and erases wearers while the controller runs. Any thread may call it.</summary>
/// <param name="choose">Reads the current wearer's shelf as a restart would, and returns the profile to start on.</param>
/// <param name="notes">What was amiss with the files of the wearer that it starts with.</param>
internal sealed class LiveWearers(
    Roster roster,
    Controller controller,
    Tokens tokens,
    Func<ProfileShelf, Action<string>, Profile> choose,
    string[] notes
)
{
    /// <summary>A board has little memory, and this is only for when its disk is full.</summary>
    private const long LargestInMemoryBytes = 256 << 20;

    private readonly Lock _changing = new();
    private volatile string[] _startNotes = notes;
    private volatile string[] _backupNotes = [];

    /// <summary>What was amiss with the current wearer's files, when they were taken up or last backed up.</summary>
    public IEnumerable<string> Notes => [.. _startNotes, .. _backupNotes];

    public Roster Roster => roster;

    /// <summary>A file that is gone once it is closed. The system's own may be in memory, which a board has little of.</summary>
    public FileStream Scratch()
    {
        string path = roster.Board[$"{Guid.NewGuid():N}.{Environment.ProcessId}.tmp"];
        return new(
            path,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );
    }

    /// <summary>A full disk is when a backup is wanted most, so it is then made in memory.</summary>
    /// <exception cref="Refusal">There is no such wearer, or no room for it anywhere.</exception>
    public Stream BackUp(string id, bool isExport)
    {
        lock (_changing)
        {
            StateFolder folder = roster.FolderOf(id);
            try
            {
                return Written(folder, Scratch(), isExport);
            }
            catch (IOException error)
            {
                return
                    WearerFiles.In(folder, isExport).Sum(name => new FileInfo(folder[name]).Length)
                    <= LargestInMemoryBytes
                    ? Written(folder, new MemoryStream(), isExport)
                    : throw new Refusal(
                        507,
                        $"the controller has no room to make the backup ({error.Message}); delete some profiles first"
                    );
            }
        }
    }

    /// <summary>Adds a wearer who has nothing, and changes to them.</summary>
    /// <inheritdoc cref="Change"/>
    public WearerEntry Start(WearerDetails details)
    {
        GivenName.Checked(details.Name, "a wearer");
        string id = Roster.NewId();
        Change(() => StageTurn(id, staged => new WearerCard(staged).Change(details)));
        return roster.List().Single(each => each.Id == id);
    }

    /// <inheritdoc cref="Change"/>
    public void Use(string id)
    {
        lock (_changing)
        {
            StateFolder folder = roster.FolderOf(id);
            if (id == roster.Current.Name && !roster.IsInDoubt)
            {
                return;
            }

            // This throws for the files of a later release.
            Array.ForEach([ProfileShelf.FileName, TuningStore.FileName, WearerCard.FileName], name =>
                WearerFiles.IsReadable(folder, name)
            );
            Change(() => StageTurn(id, _ => { }));
        }
    }

    /// <inheritdoc cref="Restoration.Preview"/>
    public Restored Preview(Stream backup, string source, string? into)
    {
        lock (_changing)
        {
            return WhileStored(() => Restoration.Preview(backup, source, roster, into));
        }
    }

    /// <param name="into">As in <see cref="Restoration.Prepare"/>.</param>
    /// <inheritdoc cref="Change"/>
    public Restored Restore(Stream backup, string source, string? into)
    {
        Restored? restored = null;
        Change(() => (restored = Restoration.Prepare(backup, source, roster, into)).Joins?.Id);
        return restored!;
    }

    /// <inheritdoc cref="Roster.Erase"/>
    public void Erase(string id)
    {
        lock (_changing)
        {
            roster.Erase(id);
        }
    }

    private string StageTurn(string id, Action<StateFolder> fill) => Staging.Prepare(roster.Board, draft =>
        {
            fill(roster.StageTurn(draft, id));
            return id;
        });

    /// <summary>The limb is stopped first, since its profile and every speed and direction may change.</summary>
    /// <param name="prepare">Stages the change, and returns the id of the wearer that it is to, if they have one yet.</param>
    /// <exception cref="InputException">It cannot be done, and nothing has changed.</exception>
    /// <exception cref="Refusal">The wearer is in the middle of something.</exception>
    private void Change(Func<string?> prepare)
    {
        lock (_changing)
        {
            controller.Exercises.WhileWearerChanges(() =>
                WhileStored(() =>
                {
                    bool isSameWearer = prepare() == roster.Current.Name && !roster.IsInDoubt;
                    controller.StopAsync().GetAwaiter().GetResult();
                    controller.Records.Usage.Store();
                    if (isSameWearer)
                    {
                        Commit();
                    }
                    else
                    {
                        tokens.WhileWearerChanges(Commit);
                    }

                    // Whoever has armed it meanwhile saw it as it was before.
                    return controller.StopAsync().GetAwaiter().GetResult();
                })
            );
        }
    }

    private void Commit()
    {
        List<string> found = [];
        (_startNotes, _backupNotes) = ([], []);
        roster.Commit();
        controller.TakeUp(roster.Current, shelf => choose(shelf, found.Add), found.Add);
        _startNotes = [.. found];
    }

    private Stream Written(StateFolder folder, Stream stream, bool isExport)
    {
        try
        {
            List<string> found = [];
            return WhileStored(() =>
            {
                BackupFile.Write(folder, stream, found.Add, isExport);
                _backupNotes = folder.Name == roster.Current.Name ? [.. found] : _backupNotes;
                return stream;
            });
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Works while the current wearer's files are up to date, and nothing writes to them.</summary>
    private T WhileStored<T>(Func<T> work)
    {
        T? result = default;
        controller.Setup.WhileUnchanged(() => controller.Records.Usage.WhileStored(() => result = work()));
        return result!;
    }
}
