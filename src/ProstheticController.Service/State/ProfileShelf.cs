using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Service.State;

/// <summary>The wearer's profiles, and which is in use. One thread may change it at a time.</summary>
internal sealed class ProfileShelf(StateFolder folder, TimeProvider time)
{
    public const string FileName = "profiles.json";
    public const string Configured = "the config";
    private const int MostProfiles = 100;
    public const string Demo = "Demo";

    private static readonly ShelfIndex Empty = new("", [], [], []);

    private readonly MirroredFile<ShelfIndex> _file = new(folder, FileName);
    private volatile ShelfIndex _index = Empty;
    private bool _wasLost;

    public ShelfIndex Index => _index;

    public LearntFiles Memories { get; } = new(folder);

    /// <summary>The profile that it started on may not be the wearer's latest.</summary>
    public bool IsInDoubt => _wasLost || _index.IsUnsure;

    /// <summary>Says so if it started on another profile than the configured one. That is usual, and no warning.</summary>
    public string? Resumed { get; private set; }

    /// <summary>Null while the profile is blank.</summary>
    public ShelvedProfile? InUse =>
        _index is { Used: [string id, ..] } index ? index.Profiles.FirstOrDefault(each => each.Id == id) : null;

    /// <summary>The profile that is kept to fall back on, unless it has been deleted.</summary>
    public ShelvedProfile? FallBack =>
        _index.Profiles.FirstOrDefault(each => each.Id == _index.FallBacks?.GetValueOrDefault(_index.Origin));

    public bool IsDemoInUse => InUse is { } entry && IsDemo(entry.Id);

    /// <summary>Another wearer's, on the same board.</summary>
    public ProfileShelf In(StateFolder other) => new(other, time);

    public bool IsDemo(string id) => Find(id).IsDemo;

    /// <summary>
    /// Returns the profile to start on. A choice made through the port lasts for as long as the service is started with
    /// the same profile and kind of source.
    /// </summary>
    /// <param name="name">Null for the demo and for a blank profile, each of which is the same origin in every release.</param>
    public Profile Start(Profile configured, string? name, string source, Action<string> note)
    {
        Read(note);
        return StartOn(configured, name, source, note);
    }

    /// <summary>
    /// For a wearer whom the board was not set up for. The configured profile is somebody else's, unless they have
    /// brought it along, so they start with none.
    /// </summary>
    public Profile StartApart(Profile configured, string name, Profile blank, string source, Action<string> note)
    {
        Read(note);
        string origin = OriginOf(configured, name, source);
        return _index.Origin == origin || _index.Aside.ContainsKey(origin)
            ? StartOn(configured, name, source, note)
            : StartOn(blank, null, source, note);
    }

    /// <summary>
    /// For a start with no profile, on a sensor whose rate was measured and is a little different each day. It takes up
    /// the layout that has a calibration and is nearest, so that the wearer's profile is not set aside.
    /// </summary>
    /// <param name="tolerance">The share by which the sensor's rate may differ from a profile's.</param>
    public Profile StartNear(Profile blank, double tolerance, string source, Action<string> note)
    {
        Read(note);
        Dictionary<string, string[]> used = new(_index.Aside) { [_index.Origin] = _index.Used };
        SensorLayout found = blank.Layout;
        IEnumerable<Profile> blanks =
            from rateHz in Enumerable.Range(1, (int)SensorLayout.MaxRateHz)
            where Math.Abs(found.RateHz - rateHz) <= tolerance * rateHz
            orderby Math.Abs(found.RateHz - rateHz)
            select blank with
            {
                Layout = found with { RateHz = rateHz },
            };
        Profile? known = blanks.FirstOrDefault(each => used.GetValueOrDefault(OriginOf(each, null, source)) is [_, ..]);
        return StartOn(known ?? blank, null, source, note);
    }

    /// <summary>For a start whose configured profile is damaged: the last good one of this kind of source, if there is one.</summary>
    public Profile? StartWithout(string source, Action<string> note)
    {
        Read(note);
        Profile? good = _index.Origin.StartsWith($"{source} ", StringComparison.Ordinal)
            ? LastGood(entry => !entry.IsDemo, note)
            : null;
        if (good is null && InUse is not null)
        {
            SetOrigin($"{source} damaged");
        }

        return good;
    }

    /// <exception cref="Refusal">The shelf is full, and no check-in can give way.</exception>
    public ShelvedProfile Add(
        Profile profile,
        string name,
        string by,
        TrialList? recordings = null,
        bool isCheckIn = false
    )
    {
        name = GivenName.Checked(name, "a profile");
        string?[] chosen = [InUse?.Id, .. _index.Aside.Values.Select(used => used.FirstOrDefault())];
        if (
            _index.Profiles.Length >= MostProfiles
            && _index.Profiles.LastOrDefault(each => each.IsCheckIn && !chosen.Contains(each.Id)) is { } oldest
        )
        {
            Remove(oldest.Id);
        }

        return _index.Profiles.Length < MostProfiles
            ? Shelve(profile, name, by, recordings, isCheckIn)
            : throw Refusal.Conflict($"{MostProfiles} profiles are kept already; delete some");
    }

    public Profile Load(string id) => ProfileFile.Load(PathOf(id));

    /// <exception cref="Refusal">There is no such profile.</exception>
    public string PathOf(string id) => folder[$"{Find(id).Id}.profile"];

    public string RecordingsOf(string id) =>
        Find(id).HasRecordings
            ? folder[$"{id}.recordings.zip"]
            : throw Refusal.NotFound("that profile came without recordings");

    public void Choose(string id) => Save(_index with { Used = [id, .. _index.Used.Except([id])], IsUnsure = false });

    /// <exception cref="Refusal">It is the demo, which must never pass for a wearer's.</exception>
    public void Rename(string id, string name)
    {
        ShelvedProfile renamed = Find(id) with { Name = GivenName.Checked(name, "a profile") };
        if (IsDemo(id) || renamed.IsDemo)
        {
            throw Refusal.Conflict($"the demo profile, and no other from the config, is called {Demo}");
        }

        Replace(renamed);
    }

    /// <summary>The scores that the wearer saw in the review stay with a profile that was made from the one in use.</summary>
    public void KeepScores(string id, IEnumerable<KeyValuePair<string, double>> reviewed) =>
        Replace(Find(id).Scored(reviewed, InUse));

    public void KeepToFallBackOn(string id) =>
        Save(_index with { FallBacks = new(_index.FallBacks ?? []) { [_index.Origin] = id } });

    /// <summary>Forgets that the profile in use ever was, so that going back again leads further back.</summary>
    public void StepBack() => Save(_index with { Used = _index.Used[1..] });

    public void Remove(string id)
    {
        string[] files = [PathOf(id), folder[$"{id}.recordings.zip"]];
        if (InUse?.Id == id)
        {
            throw Refusal.Conflict("that profile is in use; switch to another first");
        }

        Save(
            _index with
            {
                Used = [.. _index.Used.Except([id])],
                Profiles = [.. _index.Profiles.Where(each => each.Id != id)],
            }
        );
        Array.ForEach(files, File.Delete);
        Memories.Remove(id);
    }

    /// <summary>The files go first, so that the index never names one that is not there.</summary>
    private ShelvedProfile Shelve(
        Profile profile,
        string name,
        string by,
        TrialList? recordings,
        bool isCheckIn = false
    )
    {
        string id = ProfileFile.IdOf(profile);
        ShelvedProfile? known = _index.Profiles.FirstOrDefault(each => each.Id == id);
        if (known is null || TryLoad(known, _ => { }) is null)
        {
            folder.Save($"{id}.profile", stream => ProfileFile.Write(profile, stream));
        }

        if (known is not null)
        {
            return known;
        }

        if (recordings is not null)
        {
            folder.Save($"{id}.recordings.zip", stream => TrialListWriter.Pack(recordings, stream));
        }

        var entry = new ShelvedProfile(
            id,
            name,
            $"{profile.Decoder}, {profile.Outputs()}, {profile.Layout}",
            time.GetUtcNow(),
            by,
            recordings is not null
        )
        {
            IsCheckIn = isCheckIn,
        }.Describing(profile);
        Save(_index with { Profiles = [entry, .. _index.Profiles] });
        return entry;
    }

    private static string OriginOf(Profile configured, string? name, string source) =>
        $"{source} {(name is null ? $"{configured.Decoder} {configured.Layout}" : ProfileFile.IdOf(configured))}";

    private Profile StartOn(Profile configured, string? name, string source, Action<string> note)
    {
        string origin = OriginOf(configured, name, source);
        if (origin != _index.Origin)
        {
            if (InUse is { By: not Configured } earlier)
            {
                note(
                    $"the profile {InputException.Quote(earlier.Name)} was chosen for another source or starting profile, and is set aside"
                );
            }

            SetOrigin(origin);
        }

        ShelvedProfile? own = configured.IsBlank ? null : Shelve(configured, name ?? Demo, Configured, null);
        if (LastGood(entry => entry.Id != own?.Id, note) is { } chosen)
        {
            Resumed = $"using the profile {InputException.Quote(InUse!.Name)}, which was in use last";
            return chosen;
        }

        if (InUse is null && own is not null)
        {
            Save(_index with { Used = [own.Id, .. _index.Used.Except([own.Id])] });
        }

        return configured;
    }

    private void SetOrigin(string origin)
    {
        Dictionary<string, string[]> aside = new(_index.Aside) { [_index.Origin] = _index.Used };
        aside.Remove(origin, out string[]? used);
        Save(
            _index with
            {
                Origin = origin,
                Used = [.. (used ?? []).Intersect(_index.Profiles.Select(each => each.Id))],
                Aside = aside,
            }
        );
    }

    private void Read(Action<string> note)
    {
        _index = _file.Read(index => folder.Require(FileName, index.IsWhole()), note) ?? Empty;
        if (_file.IsLost)
        {
            ShelvedProfile[] found =
            [
                .. from file in new DirectoryInfo(folder.Path).EnumerateFiles("*.profile")
                let id = Path.GetFileNameWithoutExtension(file.Name)
                where id.All(char.IsAsciiHexDigit)
                orderby file.LastWriteTimeUtc descending
                select new ShelvedProfile(
                    id,
                    $"Recovered {id}",
                    "its name was lost",
                    file.LastWriteTimeUtc,
                    "recovery",
                    File.Exists(folder[$"{id}.recordings.zip"])
                ),
            ];
            (_index, _wasLost) = (_index with { Profiles = found, IsUnsure = found.Length > 1 }, true);
        }
        else if (_index.IsUnsure)
        {
            note(
                "the record of which profile was in use has been lost, so the limb starts stopped until one is chosen"
            );
        }

        _index = _index with
        {
            Profiles =
            [
                .. _index.Profiles.Select(each =>
                    each.Motions is null && TryLoad(each, _ => { }) is { } profile ? each.Describing(profile) : each
                ),
            ],
        };
    }

    /// <summary>Goes back through those that were in use until one can be read. The others stay on the shelf.</summary>
    private Profile? LastGood(Func<ShelvedProfile, bool> mayServe, Action<string> note)
    {
        for (; InUse is { } entry && mayServe(entry); StepBack())
        {
            if (TryLoad(entry, note) is { } profile)
            {
                return profile;
            }
        }

        return null;
    }

    private Profile? TryLoad(ShelvedProfile entry, Action<string> note)
    {
        try
        {
            return Load(entry.Id);
        }
        catch (InputException)
        {
            note($"the profile {InputException.Quote(entry.Name)} is damaged or missing, and cannot be used");
            return null;
        }
    }

    /// <exception cref="Refusal">There is no such profile.</exception>
    public ShelvedProfile Find(string id) =>
        _index.Profiles.FirstOrDefault(each => each.Id == id)
        ?? throw Refusal.NotFound($"there is no profile {InputException.Quote(id)}");

    private void Replace(ShelvedProfile entry) =>
        Save(_index with { Profiles = [.. _index.Profiles.Select(each => each.Id == entry.Id ? entry : each)] });

    private void Save(ShelfIndex index)
    {
        _file.Write(index);
        _index = index;
    }
}
