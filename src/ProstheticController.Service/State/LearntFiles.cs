using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Service.State;

/// <param name="Profile">The id of the one that it was learnt on.</param>
internal sealed record StoredMemory(string Profile, WearMemoryText Learnt);

/// <summary>What has been learnt during wear, in a file beside each profile.</summary>
internal sealed class LearntFiles(StateFolder folder)
{
    /// <summary>Eight features take about 40 kB.</summary>
    private const long LargestBytes = 32 << 20;

    /// <summary>Reads one such file, wherever it lies, and leaves it as it is.</summary>
    /// <exception cref="InputException">It is missing, is no JSON of this kind, or is from a later release.</exception>
    /// <exception cref="FormatException">What it holds cannot be used. The message says why, as a clause.</exception>
    public static WearMemory ReadFile(string path, string id, Profile profile) =>
        new FileInfo(path) is { Exists: true, Length: > LargestBytes }
            ? throw new FormatException("it is far too large")
        : StateFile.Read<StoredMemory>(path) is { } stored && stored.Profile == id ? stored.Learnt.Read(profile)
        : throw new FormatException("it was learnt on another profile");

    /// <summary>Whatever cannot be read counts as nothing learnt. A damaged file is moved aside; a newer one is left.</summary>
    /// <returns>Also what was wrong with the file, and whether it is still there and must not be overwritten.</returns>
    public (WearMemory WearMemory, string? Problem, bool IsInTheWay) Read(string id, Profile profile)
    {
        string path = folder[NameOf(id)];
        try
        {
            return (Path.Exists(path) ? ReadFile(path, id, profile) : WearMemory.None, null, false);
        }
        catch (InputException error) when (error.IsTooNew)
        {
            return (
                WearMemory.None,
                $"{error.Message}. Until then it is left as it is, and nothing learnt is stored",
                true
            );
        }
        catch (Exception error) when (error is InputException or FormatException or IOException)
        {
            string cause = error switch
            {
                InputException input => input.Cause,
                FormatException => $"{path}: is damaged ({error.Message})",
                _ => $"{path}: cannot be read ({error.Message.TrimEnd('.')})",
            };
            bool isAside = TryToSetAside(path);
            return (
                WearMemory.None,
                $"{cause}; the limb starts from the calibration, and {(isAside ? "learns anew" : "nothing learnt is stored until that is removed")}",
                !isAside
            );
        }
    }

    /// <exception cref="IOException">The disk is at fault.</exception>
    public void Write(string id, WearMemory memory) =>
        folder.Write(NameOf(id), new StoredMemory(id, WearMemoryText.Of(memory)));

    /// <exception cref="IOException">The disk is at fault.</exception>
    public void Remove(string id)
    {
        string path = folder[NameOf(id)];
        try
        {
            File.Delete(path);
            File.Delete(Aside(path));
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{path}: cannot be removed; check its permissions", error);
        }
    }

    private static string NameOf(string id) => $"{id}.learnt.json";

    private static string Aside(string path) => $"{path}.damaged";

    private static bool TryToSetAside(string path)
    {
        try
        {
            File.Move(path, Aside(path), overwrite: true);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
