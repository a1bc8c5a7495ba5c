using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;

namespace ProstheticController.Service.State;

/// <summary>
/// The tuning that was set through the port, and who set it. One tuning serves all of a wearer's profiles, so that a
/// recalibration keeps their speeds and limits. Only levels, which are on the scale of one calibration, go with their
/// profile. One thread may change it at a time.
/// </summary>
internal sealed class TuningStore(StateFolder folder, Config config, TimeProvider time)
{
    public const string FileName = "tuning.json";

    private readonly MirroredFile<TuningBook> _file = new(folder, FileName);
    private volatile TuningBook _book = TuningBook.Untouched;

    /// <summary>Which profiles a setting serves.</summary>
    private enum Place
    {
        Shared,
        Regressors,
        Profile,
    }

    public TuningBook Book => _book;

    /// <inheritdoc cref="MirroredFile{T}.IsLost"/>
    public bool IsLost => _file.IsLost;

    public HardwareLimits Limits { get; } = config.Limits;

    /// <summary>Another wearer's, on the same board.</summary>
    public TuningStore In(StateFolder other) => new(other, config, time);

    /// <summary>Reads what was kept, or its last good copy.</summary>
    public void Start(Profile profile, Action<string> note) =>
        _book = _file.Read(book => Check(book, profile), note) ?? TuningBook.Untouched;

    /// <exception cref="InputException">The stored settings do not suit the profile.</exception>
    public Tuning For(Profile profile) => Resolve(OverridesFor(profile), profile, folder[FileName]);

    /// <summary>Validates a merge patch as a whole, and has it on the disk before it returns.</summary>
    /// <param name="seen">The revision that the editor was looking at, if they say.</param>
    /// <exception cref="InputException">Anything in it is wrong.</exception>
    /// <exception cref="Refusal">Someone else has changed the tuning since.</exception>
    public Tuning Change(JsonObject patch, Profile profile, string by, int? seen, int? undoes = null)
    {
        if (seen is { } revision && revision != _book.Revision)
        {
            string other = _book.History is [var latest, ..] ? $" by {latest.By}" : "";
            throw new Refusal(
                412,
                $"the tuning was changed{other} in the meantime; look at it again, and repeat your change if you still want it"
            );
        }

        // Resolving passes over the labels of other profiles, which a patch may not name.
        JsonObject now = TuningJson.Whole(For(profile), profile);
        (JsonObject before, JsonObject after) = (
            OverridesFor(profile),
            Pruned(MergePatch.Apply(OverridesFor(profile), patch))
        );
        Tuning tuning = Resolve(after, profile, "tuning");
        Settings given = Settings.Parse(MergePatch.Apply(null, patch).ToJsonString(), "tuning");
        tuning.With(given, profile);
        Limits.Require(given);
        foreach (
            (string[] path, _) in MergePatch
                .Leaves(patch)
                .Where(leaf => leaf.Value is null || Scheme.OwnSections.Contains(leaf.Path[0]))
        )
        {
            MergePatch.Select(now, MergePatch.Dotted(path));
        }

        HashSet<string> wasSet = [.. MergePatch.Leaves(before).Select(leaf => MergePatch.Dotted(leaf.Path))];
        SettingChange[] changes =
        [
            .. SettingChange
                .Between(now, TuningJson.Whole(tuning, profile))
                .Select(change => change with { FromDefault = !wasSet.Contains(MergePatch.Dotted(change.Path)) }),
        ];

        // A default that is only sent back stays a default.
        wasSet.UnionWith(changes.Select(change => MergePatch.Dotted(change.Path)));
        TuningBook book = Keeping(
            MergePatch.Leaves(after).Where(leaf => wasSet.Contains(MergePatch.Dotted(leaf.Path))),
            profile
        );
        if (changes.Length > 0)
        {
            var entry = new Revision(_book.Revision + 1, time.GetUtcNow(), by, changes, undoes);
            book = book with
            {
                Revision = entry.Number,
                History = [entry, .. _book.History.Take(TuningBook.LongestHistory - 1)],
            };
        }

        _file.Write(book);
        _book = book;
        return tuning;
    }

    /// <summary>Puts back what one revision changed, as a new revision.</summary>
    /// <exception cref="Refusal">There is no such revision, or a later one has changed the same settings.</exception>
    public Tuning Undo(int number, Profile profile, string by, int? seen)
    {
        Revision revision = _book.History.FirstOrDefault(each => each.Number == number)
            ?? throw Refusal.NotFound($"the history has no change {number}");
        (string[] Path, JsonNode? Value)[] now = [.. MergePatch.Leaves(TuningJson.Whole(For(profile), profile))];
        return
            revision.Changes.FirstOrDefault(change =>
                change.ToDefault
                    ? MergePatch.Leaves(OverridesFor(profile)).Any(leaf => leaf.Path.SequenceEqual(change.Path))
                    : now.FirstOrDefault(leaf => leaf.Path.SequenceEqual(change.Path)) is var leaf
                        && (
                            !JsonNode.DeepEquals(leaf.Value, change.To)
                            || (leaf.Path is null && !GripSettings.IsPath(change.Path))
                        )
            )
                is { } overtaken
            ? throw Refusal.Conflict(
                $"{MergePatch.Dotted(overtaken.Path)} has changed again since; undo that first, or set it directly"
            )
            : Change(
                MergePatch.Setting(
                    revision.Changes.Select(change => (change.Path, change.FromDefault ? null : change.From))
                ),
                profile,
                by,
                seen,
                undoes: number
            );
    }

    /// <summary>A grip of which nothing is left is gone.</summary>
    private static JsonObject Pruned(JsonObject settings)
    {
        if (settings[GripSettings.Section] is JsonObject grips)
        {
            settings[GripSettings.Section] = MergePatch.Setting(MergePatch.Leaves(grips));
        }

        return settings;
    }

    private static bool IsGain(string[] path) =>
        path is ["joints", _, string name] && (name == "by_position" || name.Split('_')[^1] is "gain" or "threshold");

    private static Place PlaceOf(string[] path, Profile profile) =>
        Scheme.Of(profile) switch
        {
            { KeepsOwnGains: true } when IsGain(path) => Place.Regressors,
            var scheme when scheme.CalibratedSettings.Any(found => path.AsSpan().StartsWith(found)) => Place.Profile,
            _ => Place.Shared,
        };

    private static JsonObject OverridesIn(TuningBook book, Profile profile)
    {
        JsonObject? own = HasLevels(profile)
            ? book.ProfileOverrides?.GetValueOrDefault(ProfileFile.IdOf(profile))
            : null;
        (Place Place, JsonObject Settings)[] parts =
        [
            (Place.Shared, book.Overrides),
            (Place.Regressors, book.RegressorOverrides),
            (Place.Profile, own ?? book.Overrides),
        ];
        return MergePatch.Setting(
            parts.SelectMany(part =>
                MergePatch.Leaves(part.Settings).Where(leaf => PlaceOf(leaf.Path, profile) == part.Place)
            )
        );
    }

    private static bool HasLevels(Profile profile) => Scheme.Of(profile).CalibratedSettings.Any();

    /// <summary>The book with these as all that is set for the profile. What only other profiles go by stays.</summary>
    private TuningBook Keeping(IEnumerable<(string[] Path, JsonNode? Value)> settings, Profile profile)
    {
        ILookup<Place, (string[] Path, JsonNode? Value)> kept = settings.ToLookup(leaf => PlaceOf(leaf.Path, profile));
        return _book with
        {
            Overrides = MergePatch.Setting(
                kept[Place.Shared]
                    .Concat(
                        MergePatch.Leaves(_book.Overrides).Where(leaf => PlaceOf(leaf.Path, profile) != Place.Shared)
                    )
            ),
            RegressorOverrides = Scheme.Of(profile).KeepsOwnGains
                ? MergePatch.Setting(kept[Place.Regressors])
                : _book.RegressorOverrides,
            ProfileOverrides = HasLevels(profile)
                ? new(_book.ProfileOverrides ?? [])
                {
                    [ProfileFile.IdOf(profile)] = MergePatch.Setting(kept[Place.Profile]),
                }
                : _book.ProfileOverrides,
        };
    }

    /// <exception cref="InputException">It cannot be used.</exception>
    public void Check(TuningBook book, Profile profile)
    {
        folder.Require(
            FileName,
            book.History.All(revision => revision?.Changes.All(change => change is not null) == true)
                && MergePatch
                    .Leaves(book.Overrides)
                    .Concat(MergePatch.Leaves(book.RegressorOverrides))
                    .Concat((book.ProfileOverrides ?? []).Values.SelectMany(own => MergePatch.Leaves(own ?? [])))
                    .All(leaf => leaf.Value is not null)
        );
        Resolve(OverridesIn(book, profile), profile, folder[FileName]);
    }

    private JsonObject OverridesFor(Profile profile) => OverridesIn(_book, profile);

    private Tuning Resolve(JsonObject overrides, Profile profile, string source)
    {
        JsonObject settings = TuningJson.ApplicableTo(profile, MergePatch.Apply(config.TuningSettings(), overrides));
        return Limits.Clamp(Tuning.For(profile).With(Settings.Parse(settings.ToJsonString(), source), profile));
    }
}
