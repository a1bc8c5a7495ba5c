namespace ProstheticController.Service.State;

/// <summary>
/// Changes many files of a state folder as one. They are made ready in a folder of their own, whose renaming is the
/// moment of the change. Whoever opens the state next finishes what a kill has interrupted.
/// </summary>
internal static class Staging
{
    private const string Draft = "restore.draft";
    private const string Ready = "restore.ready";

    /// <summary>Ends the name of an empty file that stands for the removal of another, in a change that release 515cf58 has left.</summary>
    private const string Removal = ".removed";

    /// <param name="prepare">Writes the new files into an empty folder, each where it is to lie in the real one.</param>
    public static T Prepare<T>(StateFolder folder, Func<StateFolder, T> prepare)
    {
        try
        {
            Finish(folder);
            return prepare(folder.Inner(Draft).Made());
        }
        catch
        {
            Discard(folder);
            throw;
        }
    }

    public static void Commit(StateFolder folder)
    {
        folder.Move(Draft, folder[Ready]);
        Finish(folder);
    }

    /// <summary>Drops a change that has not been committed.</summary>
    public static void Discard(StateFolder folder) => folder.Remove(Draft);

    /// <summary>Removes a folder as one, by making it a change that is never committed.</summary>
    /// <param name="inner">Its path within the state folder.</param>
    public static void Erase(StateFolder folder, string inner)
    {
        Finish(folder);
        folder.Move(inner, folder[Draft]);
        Discard(folder);
    }

    /// <summary>Carries out a change that was committed, and drops one that was not. Each step may be done twice.</summary>
    public static void Finish(StateFolder folder)
    {
        Discard(folder);
        if (Directory.Exists(folder[Ready]))
        {
            MoveAll(folder.Inner(Ready), folder);
            folder.Remove(Ready);
        }
    }

    private static void MoveAll(StateFolder from, StateFolder to)
    {
        foreach (string name in from.InnerNames())
        {
            MoveAll(from.Inner(name), to.Inner(name).Made());
        }

        foreach (string name in from.Names())
        {
            if (Path.GetExtension(name) == Removal)
            {
                to.Remove(Path.GetFileNameWithoutExtension(name));
            }
            else
            {
                from.Move(name, to[name]);
            }
        }
    }
}
