namespace ProstheticController.Service.State;

/// <summary>A state file that the limb cannot start rightly without, and so is kept twice.</summary>
internal sealed class MirroredFile<T>(StateFolder folder, string name)
    where T : class
{
    private string Mirror => $"{name}.good";

    /// <summary>Neither copy could be read. They stay as they are, and are reported at each start, until the next write.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Returns null if there never was one, or if it is lost.</summary>
    /// <param name="check">Throws <see cref="InputException"/> for content that cannot be used.</param>
    /// <exception cref="InputException">It is newer than this program.</exception>
    public T? Read(Action<T> check, Action<string> note)
    {
        (T? value, string? damage) = TryRead(name, check);
        if (value is not null)
        {
            // It may have been restored or edited by hand.
            TryTo(() => folder.Write(Mirror, value));
            return value;
        }

        (T? good, string? mirrorDamage) = TryRead(Mirror, check);
        string cause = damage ?? $"{folder[name]}: is missing";
        TryTo(() => File.Copy(folder[name], folder[$"{name}.damaged"], overwrite: true));
        if (good is not null)
        {
            TryTo(() => folder.Write(name, good));
            note($"{cause}; its last good copy is used instead");
        }
        else if ((damage ?? mirrorDamage) is not null)
        {
            IsLost = true;
            note(
                $"{cause}, and there is no good copy; the limb starts stopped, so that its settings can be checked first"
            );
        }

        return good;
    }

    /// <summary>Whichever copy a power cut interrupts, the other is whole.</summary>
    public void Write(T value)
    {
        folder.Write(name, value);
        TryTo(() => folder.Write(Mirror, value));
        IsLost = false;
    }

    /// <summary>For a staged change, in which a second copy must not be left behind to bring back what it replaces.</summary>
    public void WriteBoth(T value)
    {
        folder.Write(name, value);
        folder.Write(Mirror, value);
    }

    /// <summary>A failing or full disk must not keep the limb from starting, or undo a change that is stored.</summary>
    private static void TryTo(Action mend)
    {
        try
        {
            mend();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException) { }
    }

    private (T? Value, string? Damage) TryRead(string file, Action<T> check)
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
        catch (InputException error) when (!error.IsTooNew)
        {
            // Its remedy is for a user who has no second copy.
            return (null, error.Cause);
        }
        catch (IOException error)
        {
            return (null, $"{folder[file]}: cannot be read ({error.Message.TrimEnd('.')})");
        }
    }
}
