using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;

namespace ProstheticController.Service.State;

/// <param name="Path">The names that lead to the setting.</param>
/// <param name="FromDefault">It had not been set through the port.</param>
public sealed record SettingChange(string[] Path, JsonNode? From, JsonNode? To, bool FromDefault);

/// <param name="Undoes">The revision that this one took back.</param>
public sealed record Revision(int Number, DateTimeOffset At, string By, SettingChange[] Changes, int? Undoes);

/// <param name="Overrides">The settings that overrule the config file's.</param>
/// <param name="RegressorOverrides">A regressor's gains and thresholds, which mean other speeds than a classifier's.</param>
/// <param name="History">Newest first.</param>
public sealed record TuningBook(int Revision, JsonObject Overrides, JsonObject RegressorOverrides, Revision[] History);

/// <summary>
/// The tuning that was set through the port, and who set it. One tuning serves all of a wearer's profiles, so that a
/// recalibration keeps their speeds and limits. One thread may change it at a time.
/// </summary>
internal sealed class TuningStore(StateFolder folder, Config config, TimeProvider time)
{
    public const string FileName = "tuning.json";
    private const int LongestHistory = 500;

    private readonly MirroredFile<TuningBook> _file = new(folder, FileName);
    private volatile TuningBook _book = Untouched;

    public TuningBook Book => _book;

    /// <inheritdoc cref="MirroredFile{T}.IsLost"/>
    public bool IsLost => _file.IsLost;

    public HardwareLimits Limits { get; } = config.Limits;

    private static TuningBook Untouched => new(0, [], [], []);

    /// <summary>Reads what was kept, or its last good copy.</summary>
    public void Start(Profile profile, Action<string> note) =>
        _book = _file.Read(book => Check(book, profile), note) ?? Untouched;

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
        SettingChange[] changes = [.. Differences(now, TuningJson.Whole(tuning, profile), wasSet)];

        // A default that is only sent back stays a default.
        wasSet.UnionWith(changes.Select(change => MergePatch.Dotted(change.Path)));
        bool keepsOwnGains = Scheme.Of(profile).KeepsOwnGains;
        ILookup<bool, (string[] Path, JsonNode? Value)> kept = MergePatch
            .Leaves(after)
            .Where(leaf => wasSet.Contains(MergePatch.Dotted(leaf.Path)))
            .ToLookup(leaf => keepsOwnGains && IsGain(leaf.Path));
        TuningBook book = !keepsOwnGains
            ? _book with
            {
                Overrides = MergePatch.Setting(kept[false]),
            }
            : _book with
            {
                Overrides = MergePatch.Setting(
                    kept[false].Concat(MergePatch.Leaves(_book.Overrides).Where(leaf => IsGain(leaf.Path)))
                ),
                RegressorOverrides = MergePatch.Setting(kept[true]),
            };
        if (changes.Length > 0)
        {
            var entry = new Revision(_book.Revision + 1, time.GetUtcNow(), by, changes, undoes);
            book = book with { Revision = entry.Number, History = [entry, .. _book.History.Take(LongestHistory - 1)] };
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
                now.FirstOrDefault(leaf => leaf.Path.SequenceEqual(change.Path)) is var leaf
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

    /// <summary>A grip's settings come and go with it, and are null while it is not there.</summary>
    private static IEnumerable<SettingChange> Differences(JsonObject before, JsonObject after, HashSet<string> wasSet)
    {
        static Dictionary<string, (string[] Path, JsonNode? Value)> Named(JsonObject json) =>
            MergePatch.Leaves(json).ToDictionary(leaf => string.Join('\n', leaf.Path));
        (var old, var fresh) = (Named(before), Named(after));
        return from name in old.Keys.Union(fresh.Keys)
            let path = (old.ContainsKey(name) ? old : fresh)[name].Path
            let change = new SettingChange(
                path,
                old.GetValueOrDefault(name).Value?.DeepClone(),
                fresh.GetValueOrDefault(name).Value?.DeepClone(),
                !wasSet.Contains(MergePatch.Dotted(path))
            )
            where !JsonNode.DeepEquals(change.From, change.To)
            select change;
    }

    private static bool IsGain(string[] path) =>
        path is ["joints", _, string name] && (name == "by_position" || name.Split('_')[^1] is "gain" or "threshold");

    private static JsonObject OverridesIn(TuningBook book, Profile profile) =>
        !Scheme.Of(profile).KeepsOwnGains
            ? book.Overrides
            : MergePatch.Setting(
                MergePatch
                    .Leaves(book.Overrides)
                    .Where(leaf => !IsGain(leaf.Path))
                    .Concat(MergePatch.Leaves(book.RegressorOverrides))
            );

    /// <exception cref="InputException">It cannot be used.</exception>
    public void Check(TuningBook book, Profile profile)
    {
        folder.Require(
            FileName,
            book.History.All(revision => revision?.Changes.All(change => change is not null) == true)
                && MergePatch
                    .Leaves(book.Overrides)
                    .Concat(MergePatch.Leaves(book.RegressorOverrides))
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
