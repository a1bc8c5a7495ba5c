using ProstheticController.Recordings;

namespace ProstheticController.Service.State;

/// <summary>
/// Changes many files of a state folder as one. They are made ready in a folder of their own, whose renaming is the
/// moment of the change. Whoever opens the state next finishes what a kill has interrupted.
/// </summary>
internal static class Staging
{
    private const string Draft = "restore.draft";
    private const string Ready = "restore.ready";

    /// <summary>Ends the name of an empty file that stands for the removal of another.</summary>
    private const string Removal = ".removed";

    /// <param name="prepare">Writes the new files into an empty folder, and returns the names of those to remove.</param>
    public static void Prepare(StateFolder folder, Func<StateFolder, IEnumerable<string>> prepare)
    {
        try
        {
            using var draft = StateFolder.Visit(Disk.CreatePrivateFolder(folder[Draft]).FullName);
            foreach (string name in prepare(draft).ToArray().Except(draft.Names()))
            {
                draft.WriteText(name + Removal, "");
            }
        }
        catch
        {
            Discard(folder);
            throw;
        }
    }

    public static void Commit(StateFolder folder)
    {
        Disk.FlushFolderOf(Path.Combine(folder[Draft], "files"));
        Directory.Move(folder[Draft], folder[Ready]);
        Disk.FlushFolderOf(folder[Ready]);
        Finish(folder);
    }

    /// <summary>Carries out a change that was committed, and drops one that was not. Each step may be done twice.</summary>
    public static void Finish(StateFolder folder)
    {
        Discard(folder);
        if (!Directory.Exists(folder[Ready]))
        {
            return;
        }

        foreach (FileInfo file in new DirectoryInfo(folder[Ready]).GetFiles())
        {
            if (file.Extension == Removal)
            {
                File.Delete(folder[Path.GetFileNameWithoutExtension(file.Name)]);
            }
            else
            {
                file.MoveTo(folder[file.Name], overwrite: true);
            }
        }

        Disk.FlushFolderOf(folder[Ready]);
        Directory.Delete(folder[Ready], recursive: true);
    }

    private static void Discard(StateFolder folder)
    {
        if (Directory.Exists(folder[Draft]))
        {
            Directory.Delete(folder[Draft], recursive: true);
        }
    }
}
