using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Backups;

/// <summary>Backs up and restores while the controller runs.</summary>
/// <param name="choose">Reads the shelf as a restart would, and returns the profile to start on.</param>
internal sealed class LiveBackups(
    StateFolder folder,
    Controller controller,
    Func<ProfileShelf, Action<string>, Profile> choose
)
{
    private volatile string[] _notes = [];

    /// <summary>What went amiss in the latest backup or restore.</summary>
    public string[] Notes => _notes;

    /// <summary>A file that is gone once it is closed. The system's own may be in memory, which a board has little of.</summary>
    public FileStream Scratch()
    {
        string path = folder[$"{Guid.NewGuid():N}.{Environment.ProcessId}.tmp"];
        return new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
    }

    public void Write(Stream stream) => WhileStill(note => BackupFile.Write(folder, stream, note));

    /// <summary>The limb is stopped first, since its profile and every speed may change.</summary>
    /// <exception cref="InputException">The backup cannot be used, and nothing has changed.</exception>
    /// <exception cref="Refusal">The wearer is in the middle of something.</exception>
    public Restored Restore(Stream backup, string source)
    {
        Restored? restored = null;
        controller.Exercises.WhileIdle(() =>
            WhileStill(note =>
            {
                restored = Restoration.Prepare(backup, source, folder);
                controller.Loop.Stop();
                Staging.Commit(folder);
                controller.Records.Read(note);
                controller.Setup.Reload(shelf => choose(shelf, note), note);
            })
        );
        controller.Exercises.Discard();
        return restored!;
    }

    private void WhileStill(Action<Action<string>> work)
    {
        List<string> notes = [];
        controller.Setup.WhileUnchanged(() => controller.Records.Usage.WhileStored(() => work(notes.Add)));
        _notes = [.. notes];
    }
}
