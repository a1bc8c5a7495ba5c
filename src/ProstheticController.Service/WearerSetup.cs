using System.Text.Json.Nodes;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Records;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;

namespace ProstheticController.Service;

/// <summary>
/// The profile and the tuning in use, and every change to them. A change is on the disk before it reaches the limb.
/// What the profile learns during wear is stored too, unless the tuning has <c>adaptation</c> off. Any thread may call
/// it but the loop's own, since it waits for the disk. It must be made before the loop runs.
/// </summary>
internal sealed class WearerSetup(ControlLoop loop, TuningStore tunings, ProfileShelf shelf)
{
    /// <summary>A longer label would not fit in a profile's name.</summary>
    private const int LongestDroppedName = 50;

    /// <summary>Spares an SD card, and a kill loses only a few contractions.</summary>
    private static readonly TimeSpan StoreLearntEvery = TimeSpan.FromSeconds(20);

    private readonly Lock _changing = new();
    private volatile TuningStore _tunings = tunings;
    private volatile ProfileShelf _shelf = shelf;

    /// <summary>
    /// Keeps the loop's learner and <see cref="_learnt"/> those of one profile. It is taken after <see cref="_changing"/>,
    /// or alone, so that storing and forgetting wait for no fit or backup.
    /// </summary>
    private readonly Lock _learning = new();

    /// <summary>Of the profile in use; null if that is blank.</summary>
    private volatile WearMemoryStore? _learnt = ResumeLearning(loop, shelf);

    public HardwareLimits Limits => _tunings.Limits;

    public TuningBook Book => _tunings.Book;

    /// <summary>For looking; changes go through this class.</summary>
    public ProfileShelf Shelf => _shelf;

    /// <summary>The profile in use is the wearer's. The demo is only the simulated wearer's.</summary>
    public bool IsWearers => !_shelf.IsDemoInUse || loop.Sensor.Simulation is not null;

    /// <summary>What is wrong with the learner or with its file, if anything is.</summary>
    public string? LearningProblem =>
        _learnt?.WriteProblem
        ?? (
            loop.Learning?.Failure is { } failure
                ? $"the learner failed ({InputException.Printable(failure.Message)}), and has started again from the calibration"
                : _learnt?.ReadProblem
        );

    /// <exception cref="Refusal">The profile in use is not the wearer's.</exception>
    public void RequireWearers()
    {
        if (!IsWearers)
        {
            throw Refusal.Conflict("the demo profile knows only the simulated wearer; calibrate every motion first");
        }
    }

    /// <summary>Waits for a switch that is under way. The status names the new profile first, and a page then asks for it.</summary>
    public ProfileView ReadProfile()
    {
        lock (_changing)
        {
            return ProfileView.Of(loop, IsWearers);
        }
    }

    /// <summary>The tuning in force, and its revision.</summary>
    public (JsonObject Settings, int Revision) ReadTuning()
    {
        lock (_changing)
        {
            return (TuningJson.Of(loop.Tuning, loop.Profile), Book.Revision);
        }
    }

    /// <param name="change">One of the store's, given the profile in use.</param>
    public (JsonObject Settings, int Revision) Tune(Func<TuningStore, Profile, Tuning> change)
    {
        lock (_changing)
        {
            loop.Tuning = change(_tunings, loop.Profile);
            ReadLearntOnceAdapting();
            return ReadTuning();
        }
    }

    /// <summary>Keeps a profile that could be used here. It is not used yet.</summary>
    /// <exception cref="InputException">It could not.</exception>
    public ShelvedProfile Upload(Stream file, string name, string by)
    {
        Profile profile = ProfileFile.Read(file, InputException.Quote(name));
        lock (_changing)
        {
            using var trial = new Replay(profile, TuningIfUsable(profile, InputException.Quote(name)));
            return trial.Step.Fallback == Fallback.None
                ? _shelf.Add(profile, name, by)
                : throw new InputException(
                    $"{InputException.Quote(name)}: its network does not run here",
                    "fit it again"
                );
        }
    }

    /// <summary>Starts to use a copy of the profile that takes the end of a black box for ordinary activity.</summary>
    /// <exception cref="InputException">It has nothing to learn from.</exception>
    /// <exception cref="Refusal">What moved the limb is too like a motion, or the band has moved.</exception>
    public void LearnUnmeant(string blackBoxPath, string by)
    {
        lock (_changing)
        {
            if (loop.Learning?.Shown.HasMoved == true)
            {
                throw Refusal.Conflict(UnmeantActivity.BandHasMoved);
            }

            Profile current = loop.Profile;
            TrialList activity = UnmeantActivity.Read(blackBoxPath, new ReadOptions(), current) with
            {
                Source = "the black box",
            };
            Profile taught = Fitter.Fit(activity, new FitOptions { From = current });
            if (!UnmeantActivity.KeepsStill(taught, current, loop.Tuning, activity))
            {
                throw Refusal.Conflict("that was too like a calibrated motion to be told from it; nothing has changed");
            }

            AdoptVariant(taught, "Taught to keep still", by);
        }
    }

    /// <summary>Keeps a new calibration with its recordings, and starts to use it.</summary>
    public ShelvedProfile Adopt(
        Profile profile,
        string name,
        string by,
        TrialList? recordings,
        CalibrationReview? review = null
    )
    {
        lock (_changing)
        {
            ShelvedProfile kept = _shelf.Add(profile, name, by, recordings);
            _shelf.KeepScores(
                kept.Id,
                review?.Motions.Select(each => KeyValuePair.Create(each.Label, each.Score)) ?? []
            );

            // Levels that were set for the profiles of a release must not pass to this one.
            if (Scheme.Of(profile).CalibratedSettings.ToArray() is [_, ..] found)
            {
                _tunings.Change(
                    MergePatch.Setting(found.Select(path => (path, (JsonNode?)null))),
                    profile,
                    by,
                    seen: null
                );
            }

            Use(kept.Id);
            return kept;
        }
    }

    /// <summary>Likewise a check-in. There may be one every day, so on a full shelf the oldest gives way.</summary>
    public ShelvedProfile AdoptCheckIn(Profile profile, string by, TrialList recordings)
    {
        lock (_changing)
        {
            string name = $"Check-in of {DateTimeOffset.Now:yyyy-MM-dd HH:mm}";
            ShelvedProfile kept = _shelf.Add(profile, name, by, recordings, isCheckIn: true);
            _shelf.KeepScores(kept.Id, []);
            Use(kept.Id);
            return kept;
        }
    }

    /// <summary>Starts to use a copy of the profile that lacks some of its motions.</summary>
    /// <exception cref="InputException">It cannot do without them.</exception>
    public void Drop(IEnumerable<string> motions, string by)
    {
        lock (_changing)
        {
            RequireWearers();
            string[] dropped = CalibrationPlan.Spelt(motions);
            if (dropped.Length == 0 || loop.Profile.IsBlank)
            {
                throw new InputException("there is nothing to drop", "name a motion of the profile in use");
            }

            string what = dropped is [{ Length: <= LongestDroppedName } only]
                ? only.Replace('_', ' ')
                : $"{dropped.Length} of its motions";
            AdoptVariant(Repertoire.Without(loop.Profile, dropped), $"Without {what}", by);
        }
    }

    public void Use(string id) => Switch(() => id, () => _shelf.Choose(id));

    /// <summary>Goes back to the profile that was in use before.</summary>
    public void RollBack() =>
        Switch(
            () =>
                _shelf.Index.Used.ElementAtOrDefault(1)
                ?? throw Refusal.Conflict("there is no earlier profile to go back to"),
            _shelf.StepBack
        );

    /// <summary>Changes to the profile that is kept to fall back on, or from such a profile to the latest other one.</summary>
    /// <exception cref="Refusal">There is none.</exception>
    public void FallBack() =>
        Use(
            !CanBeFallenBackOn(loop.Profile)
                ? _shelf.FallBack?.Id
                    ?? throw Refusal.Conflict(
                        "there is no two-site profile to fall back on; calibrate one, or use one once"
                    )
                : _shelf.Index.Used.FirstOrDefault(id =>
                    !CanBeFallenBackOn(_shelf.Load(id)) && (!_shelf.IsDemo(id) || loop.Sensor.Simulation is not null)
                ) ?? throw Refusal.Conflict("no other kind of profile has been in use, so there is none to go back to")
        );

    public void Remove(string id)
    {
        lock (_changing)
        {
            _shelf.Remove(id);
        }
    }

    public void Rename(string id, string name)
    {
        lock (_changing)
        {
            _shelf.Rename(id, name);
        }
    }

    /// <summary>Works on the files while no profile or tuning changes, with what has been learnt up to date in them.</summary>
    public void WhileUnchanged(Action work)
    {
        lock (_changing)
        {
            StoreLearnt();
            work();
        }
    }

    /// <summary>Starts on a wearer's files, as after a restart. If they cannot be used, the limb is left with no profile.</summary>
    /// <param name="choose">Reads the shelf, and returns the profile to start on.</param>
    public void TakeUp(StateFolder folder, Func<ProfileShelf, Profile> choose, Action<string> note)
    {
        lock (_changing)
        {
            (ProfileShelf shelf, TuningStore tunings) = (_shelf.In(folder), _tunings.In(folder));
            Profile profile;
            try
            {
                profile = choose(shelf);
                RequireUsable(profile, "the wearer's profile");
                tunings.Start(profile, note);
            }
            catch (Exception error) when (error is InputException or IOException)
            {
                note($"{error.Message}; until then the limb has no profile");
                profile = Profile.Blank(loop.Profile.Layout);
            }

            lock (_learning)
            {
                // What was learnt until now has been stored, and must not go into these files.
                (_learnt, _shelf, _tunings) = (null, shelf, tunings);
                PutInUse(profile.IsBlank ? null : shelf.InUse?.Id, profile, tunings.For(profile), carriesOver: false);
            }
        }
    }

    /// <summary>Stores now and then until cancelled, and once more at the end.</summary>
    public Task KeepStoringLearntAsync(TimeProvider time, CancellationToken cancel) =>
        Periodic.RunAsync(StoreLearnt, StoreLearntEvery, time, cancel);

    /// <summary>Brings the file of what has been learnt up to date.</summary>
    public void StoreLearnt()
    {
        lock (_learning)
        {
            ReadLearntOnceAdapting();
            if (loop is { Tuning.Adaptation: true, Learning: { } learning })
            {
                _learnt?.Write(learning.Remembered);
            }
        }
    }

    /// <summary>The limb goes back to the calibration, and the file of what has been learnt is removed.</summary>
    /// <exception cref="Refusal">The profile does not learn.</exception>
    /// <exception cref="IOException">The learner has forgotten, but the file remains.</exception>
    public void ForgetLearnt()
    {
        lock (_learning)
        {
            if (_learnt is not { } learnt || loop.Learning is not { } learning)
            {
                throw Refusal.Conflict("the profile in use does not learn during wear, so there is nothing to forget");
            }

            learning.Impose(WearMemory.None);
            learnt.Remove();
        }
    }

    private static WearMemoryStore? ResumeLearning(ControlLoop loop, ProfileShelf shelf)
    {
        WearMemoryStore? learnt = shelf.InUse is { } inUse ? new(shelf.Memories, inUse.Id) : null;
        if (learnt is not null && loop is { Tuning.Adaptation: true, Learning: { } learning })
        {
            learning.StartWith(learnt.Read(loop.Profile), isStored: true);
        }

        return learnt;
    }

    private static bool CanBeFallenBackOn(Profile profile) => Scheme.Of(profile).CanBeFallenBackOn;

    /// <summary>A variant has the calibration of the profile in use, so what that has learnt during wear still holds.</summary>
    private void AdoptVariant(Profile variant, string name, string by)
    {
        string id = _shelf.Add(variant, $"{name}, {DateTimeOffset.Now:yyyy-MM-dd HH:mm}", by).Id;
        _shelf.KeepScores(id, []);
        Switch(() => id, () => _shelf.Choose(id), carriesOver: true);
    }

    private void Switch(Func<string> find, Action remember, bool carriesOver = false)
    {
        lock (_changing)
        {
            string id = find();
            Profile profile = _shelf.Load(id);
            Tuning tuning = TuningIfUsable(profile, "that profile");
            if (CanBeFallenBackOn(loop.Profile) && !CanBeFallenBackOn(profile) && _shelf.InUse is { } left)
            {
                _shelf.KeepToFallBackOn(left.Id);
            }

            remember();
            PutInUse(id, profile, tuning, carriesOver);
        }
    }

    /// <summary>Stores what the old profile has learnt, and changes the loop to one that starts with its own.</summary>
    /// <param name="carriesOver">The new profile has the old one's calibration, and so starts with what that had learnt.</param>
    private void PutInUse(string? id, Profile profile, Tuning tuning, bool carriesOver)
    {
        lock (_learning)
        {
            StoreLearnt();
            WearMemoryStore? learnt = id is null ? null : new(_shelf.Memories, id);
            WearMemory? stored = tuning.Adaptation ? learnt?.Read(profile) : null;
            WearMemory? known = carriesOver
                ? loop.Learning?.Remembered.Keeping(loop.Profile.Labels, profile.Labels)
                : stored;
            loop.Use(profile, tuning, known ?? WearMemory.None, isStored: !carriesOver);
            _learnt = learnt;
            if (stored is not null)
            {
                StoreLearnt();
            }
        }
    }

    /// <summary>When adaptation is first switched on, the file serves a learner that has seen no contraction yet.</summary>
    private void ReadLearntOnceAdapting()
    {
        lock (_learning)
        {
            if (_learnt is { HasBeenRead: false } learnt && loop is { Tuning.Adaptation: true, Learning: { } learning })
            {
                WearMemory stored = learnt.Read(loop.Profile);
                if (learning.Remembered.Contractions.IsEmpty)
                {
                    learning.Impose(stored, isStored: true);
                }
            }
        }
    }

    private Tuning TuningIfUsable(Profile profile, string name)
    {
        RequireUsable(profile, name);
        return _tunings.For(profile);
    }

    private void RequireUsable(Profile profile, string name)
    {
        if (!profile.Layout.Matches(loop.Profile.Layout))
        {
            throw new InputException(
                $"{name} is for {profile.Layout}, but the sensor has {loop.Profile.Layout}",
                "use a profile fitted on this sensor"
            );
        }
    }
}
