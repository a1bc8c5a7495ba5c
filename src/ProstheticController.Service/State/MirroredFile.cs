namespace ProstheticController.Service.State;

/// <summary>A state file that the limb cannot start rightly without, and so is kept twice.</summary>
internal sealed class MirroredFile<T>(StateFolder folder, string name)
    where T : class
{
    private string Mirror => $"{name}.good";

    /// <summary>Neither copy could be read. They stay as they are, and are reported at each start, until the next write.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Returns null if there is none, or if it is lost.</summary>
    /// <param name="check">Throws <see cref="InputException"/> for content that cannot be used.</param>
    /// <exception cref="InputException">It is newer than this program.</exception>
    public T? Read(Action<T> check, Action<string> note)
    {
        (T? value, InputException? error) = TryRead(name, check);
        if (error is null)
        {
            // Whoever removes the file wants to start afresh.
            if (value is null)
            {
                File.Delete(folder[Mirror]);
            }

            return value;
        }

        (T? good, _) = TryRead(Mirror, check);
        if (good is null && error.InnerException is NotSupportedException)
        {
            throw error;
        }

        string cause = error.Message.Split("; ")[0];
        File.Copy(folder[name], folder[$"{name}.damaged"], overwrite: true);
        if (good is null)
        {
            IsLost = true;
            note(
                $"{cause}, and there is no good copy; the limb starts stopped, so that a prosthetist can check its settings first"
            );
        }
        else
        {
            folder.Write(name, good);
            note($"{cause}; its last good copy is used instead");
        }

        return good;
    }

    /// <summary>Whichever copy a power cut interrupts, the other is whole.</summary>
    public void Write(T value)
    {
        folder.Write(Mirror, value);
        folder.Write(name, value);
        IsLost = false;
    }

    private (T?, InputException?) TryRead(string file, Action<T> check)
    {
        try
        {
            T? value = folder.Read<T>(file);
            if (value is not null)
            {
                check(value);
            }

            return (value, null);
        }
        catch (InputException error)
        {
            return (null, error);
        }
    }
}
