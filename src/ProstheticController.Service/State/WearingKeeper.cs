using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Service.State;

/// <summary>
/// Keeps the learner of the profile in use and its file in step. Any thread may call it but the loop's own, since it
/// waits for the disk. While the tuning has <c>adaptation</c> off, the file is neither used nor written.
/// </summary>
internal sealed class WearingKeeper
{
    /// <summary>Spares an SD card, and a kill loses only a few contractions.</summary>
    private static readonly TimeSpan StoreEvery = TimeSpan.FromSeconds(20);

    private readonly Lock _keeping = new();
    private readonly ControlLoop _loop;
    private readonly LearntFiles _files;
    private string? _id;

    /// <summary>What the file holds; null until it has been read.</summary>
    private WearMemory? _stored;
    private bool _isFileInTheWay;
    private volatile string? _readProblem;
    private volatile string? _writeProblem;

    /// <summary>Gives the learner what was stored. The loop must not be running yet.</summary>
    /// <param name="id">Of the loop's profile; null if that is blank.</param>
    public WearingKeeper(ControlLoop loop, LearntFiles files, string? id)
    {
        (_loop, _files, _id) = (loop, files, id);
        if (id is not null && loop.Tuning.Adaptation)
        {
            loop.Learning?.Resume(Adopt(files.Read(id, Features)));
        }
    }

    /// <summary>What is wrong with the file or with the learner, if anything is.</summary>
    public string? Problem =>
        _writeProblem
        ?? (
            _loop.Learning?.Failure is { } failure
                ? $"the learner failed ({InputException.Printable(failure.Message)}), and has started again from the calibration"
                : _readProblem
        );

    private int Features => _loop.Profile.FeatureCount;

    /// <summary>Stores now and then until cancelled, and once more at the end.</summary>
    public Task RunAsync(TimeProvider time, CancellationToken cancel) =>
        Periodic.RunAsync(Store, StoreEvery, time, cancel);

    /// <summary>Brings the file up to date. A disk that fails must not end control, so that is only told.</summary>
    public void Store()
    {
        lock (_keeping)
        {
            FollowTuning();
            if (_stored is null || _isFileInTheWay || !_loop.Tuning.Adaptation)
            {
                return;
            }

            try
            {
                if (_loop.Learning?.Remembered is { } remembered && remembered != _stored)
                {
                    _files.Write(_id!, remembered);
                    (_stored, _writeProblem) = (remembered, null);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                _writeProblem = $"what has been learnt could not be stored: {error.Message}";
            }
        }
    }

    /// <summary>When adaptation is first switched on, the file serves a learner that has seen no contraction yet.</summary>
    public void FollowTuning()
    {
        lock (_keeping)
        {
            if (_stored is null && _id is not null && _loop is { Tuning.Adaptation: true, Learning: { } learning })
            {
                WearMemory stored = Adopt(_files.Read(_id, Features));
                if (learning.Remembered.Contractions.IsEmpty)
                {
                    learning.Impose(stored);
                }
            }
        }
    }

    /// <summary>Stores what the old profile has learnt, and changes the loop to one that starts with its own.</summary>
    /// <param name="carriesOver">The new profile has the old one's calibration, and so starts with what that had learnt.</param>
    public void Switch(string? id, Profile profile, Tuning tuning, bool carriesOver)
    {
        lock (_keeping)
        {
            Store();
            (WearMemory WearMemory, string?, bool)? file =
                tuning.Adaptation && id is not null ? _files.Read(id, profile.FeatureCount) : null;
            _loop.Use(
                profile,
                tuning,
                (carriesOver ? _loop.Learning?.Remembered : file?.WearMemory) ?? WearMemory.None
            );
            (_id, _stored, _readProblem, _writeProblem, _isFileInTheWay) = (id, null, null, null, false);
            if (file is { } found)
            {
                Adopt(found);
                Store();
            }
        }
    }

    /// <summary>Likewise for files that have been replaced, and must not be overwritten with what was learnt before.</summary>
    public void Restart(string? id, Profile profile, Tuning tuning)
    {
        lock (_keeping)
        {
            (_id, _stored) = (null, null);
            Switch(id, profile, tuning, carriesOver: false);
        }
    }

    /// <summary>The limb goes back to the calibration, and the file is removed.</summary>
    /// <exception cref="Refusal">The profile does not learn.</exception>
    /// <exception cref="IOException">The learner has forgotten, but the file remains.</exception>
    public void Forget()
    {
        lock (_keeping)
        {
            if (_id is null || _loop.Learning is not { } learning)
            {
                throw Refusal.Conflict("the profile in use does not learn during wear, so there is nothing to forget");
            }

            learning.Impose(WearMemory.None);
            _files.Remove(_id);
            Adopt((WearMemory.None, null, false));
            _writeProblem = null;
        }
    }

    private WearMemory Adopt((WearMemory WearMemory, string? Problem, bool IsInTheWay) file)
    {
        (_stored, _readProblem, _isFileInTheWay) = file;
        return file.WearMemory;
    }
}
