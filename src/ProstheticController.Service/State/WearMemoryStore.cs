using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Service.State;

/// <summary>
/// Stores what one profile has learnt during wear. It writes only what has changed, and never over a file that it has
/// not read or could not move aside. It belongs to one thread at a time, but any may ask for its problems.
/// </summary>
internal sealed class WearMemoryStore(LearntFiles files, string id)
{
    /// <summary>What the file holds; null until it has been read.</summary>
    private WearMemory? _stored;
    private bool _isFileInTheWay;
    private volatile string? _readProblem;
    private volatile string? _writeProblem;

    public bool HasBeenRead => _stored is not null;

    public string? ReadProblem => _readProblem;

    public string? WriteProblem => _writeProblem;

    public WearMemory Read(Profile profile)
    {
        (_stored, _readProblem, _isFileInTheWay) = files.Read(id, profile);
        return _stored;
    }

    /// <summary>A disk that fails must not end control, so that is only told.</summary>
    public void Write(WearMemory memory)
    {
        if (!HasBeenRead || _isFileInTheWay || memory == _stored)
        {
            return;
        }

        try
        {
            files.Write(id, memory);
            (_stored, _writeProblem) = (memory, null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _writeProblem = $"what has been learnt could not be stored: {error.Message}";
        }
    }

    /// <exception cref="IOException">The file remains.</exception>
    public void Remove()
    {
        files.Remove(id);
        (_stored, _isFileInTheWay, _readProblem, _writeProblem) = (WearMemory.None, false, null, null);
    }
}
