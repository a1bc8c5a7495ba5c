using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Service.State;

/// <param name="Path">The names that lead to the setting.</param>
public sealed record SettingChange(string[] Path, JsonNode? From, JsonNode? To);

/// <param name="Undoes">The revision that this one took back.</param>
public sealed record Revision(int Number, DateTimeOffset At, string By, SettingChange[] Changes, int? Undoes);

/// <param name="Overrides">The settings that overrule the config file's.</param>
/// <param name="History">Newest first.</param>
public sealed record TuningBook(int Revision, JsonObject Overrides, Revision[] History);

/// <summary>
/// The tuning that was set through the port, and who set it. One tuning serves all of a wearer's profiles, so that a
/// recalibration keeps their speeds and limits. One thread may change it at a time.
/// </summary>
internal sealed class TuningStore(StateFolder folder, Config config, TimeProvider time)
{
    private const string FileName = "tuning.json";
    private const int LongestHistory = 500;

    private volatile TuningBook _book = folder.Read<TuningBook>(FileName) ?? new(0, [], []);

    public TuningBook Book => _book;

    public HardwareLimits Limits { get; } = config.Limits;

    /// <exception cref="InputException">The stored settings do not suit the profile.</exception>
    public Tuning For(Profile profile) => Resolve(_book.Overrides, profile, folder[FileName]);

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
        JsonObject overrides = MergePatch.Apply(_book.Overrides, patch);
        Tuning tuning = Resolve(overrides, profile, "tuning");
        Settings given = Settings.Parse(MergePatch.Apply(null, patch).ToJsonString(), "tuning");
        tuning.With(given, profile);
        Limits.Require(given);

        SettingChange[] changes =
        [
            .. MergePatch
                .Leaves(TuningJson.Of(For(profile), profile))
                .Zip(MergePatch.Leaves(TuningJson.Of(tuning, profile)), (from, to) =>
                    new SettingChange(from.Path, from.Value?.DeepClone(), to.Value?.DeepClone())
                )
                .Where(change => !JsonNode.DeepEquals(change.From, change.To)),
        ];
        TuningBook book = _book with { Overrides = overrides };
        if (changes.Length > 0)
        {
            var entry = new Revision(_book.Revision + 1, time.GetUtcNow(), by, changes, undoes);
            book = new(entry.Number, overrides, [entry, .. _book.History.Take(LongestHistory - 1)]);
        }

        folder.Write(FileName, book);
        _book = book;
        return tuning;
    }

    /// <summary>Puts back what one revision changed, as a new revision.</summary>
    /// <exception cref="Refusal">There is no such revision, or a later one has changed the same settings.</exception>
    public Tuning Undo(int number, Profile profile, string by, int? seen)
    {
        Revision revision = _book.History.FirstOrDefault(each => each.Number == number)
            ?? throw Refusal.NotFound($"the history has no change {number}");
        (string[] Path, JsonNode? Value)[] now = [.. MergePatch.Leaves(TuningJson.Of(For(profile), profile))];
        return
            revision.Changes.FirstOrDefault(change =>
                !now.Any(leaf => leaf.Path.SequenceEqual(change.Path) && JsonNode.DeepEquals(leaf.Value, change.To))
            )
                is { } overtaken
            ? throw Refusal.Conflict(
                $"{MergePatch.Dotted(overtaken.Path)} has changed again since; undo that first, or set it directly"
            )
            : Change(
                MergePatch.Setting(revision.Changes.Select(change => (change.Path, change.From))),
                profile,
                by,
                seen,
                undoes: number
            );
    }

    private Tuning Resolve(JsonObject overrides, Profile profile, string source)
    {
        JsonObject settings = TuningJson.ApplicableTo(
            profile,
            MergePatch.Apply(config.Section("tuning")?.ToJson(), overrides)
        );
        return Limits.Clamp(Tuning.For(profile).With(Settings.Parse(settings.ToJsonString(), source), profile));
    }
}
