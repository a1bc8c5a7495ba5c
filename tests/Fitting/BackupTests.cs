using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Backups;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Tests.Release;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Fitting;

public sealed class BackupTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public BackupTests()
    {
        Fit("old", "A", day: 1, gain: 0.4, SiteProfiles.Pair);
        Fit("new", "", day: 2, gain: 0.9, Wearers.Covariance);
        Backup = BackUp("old");
    }

    private byte[] Backup { get; }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_verbs_carry_a_wearer_to_an_empty_board_without_tokens_or_keys()
    {
        Child.Prosthetic("backup", "--state", _scratch["old"], "--out", _scratch["b.zip"]).Succeeded();
        Assert.Contains(
            "backup of A",
            Child.Prosthetic("restore", _scratch["b.zip"], "--state", _scratch["empty"]).Succeeded().Output
        );

        Assert.Equal(Summary("old"), Summary("empty"));
        Assert.False(File.Exists(_scratch["empty/token"]));
        Assert.Matches(
            @"2026-01-01 +1\.00",
            Child.Prosthetic("usage", "--state", _scratch["empty"]).Succeeded().Output
        );
        Child
            .Prosthetic("backup", "--state", _scratch["none"], "--out", _scratch["c.zip"])
            .RefusedWith("no wearer's state");
    }

    [Fact]
    public void The_backups_choices_take_over_and_what_was_there_stays_beside_them()
    {
        Restore("new", Backup);
        Restore("new", Backup);
        Assert.Equal("A; 0.4; in use old; profiles new old; tests new old; days 1 2", Summary("new"));
    }

    [Fact]
    public void Another_wearers_records_are_set_aside_and_can_be_had_back()
    {
        Fit("other", "B", day: 3, gain: 0.7, Wearers.Covariance);
        string before = Summary("other");
        Restored restored = Restore("other", Backup);
        Assert.Equal(Summary("old"), Summary("other"));

        Restore("other", File.ReadAllBytes(_scratch[$"other/{restored.SetAside}"]));
        Assert.Equal(before, Summary("other"));
    }

    [Fact]
    public void A_released_state_folder_is_carried_whole()
    {
        Child.Run("cp", "-r", Released.PathOf("state"), _scratch["released"]).Succeeded();
        Restore("empty", BackUp("released"));
        using StateFolder from = Open("released"),
            to = Open("empty");
        Assert.Equal(Belongings.In(from), Belongings.In(to));
        Assert.Equal(File.ReadAllText(from["tuning.json"]), File.ReadAllText(to["tuning.json"]));
    }

    [Theory]
    [InlineData("../escaped.json", "{}", "no backup has")]
    [InlineData("/tmp/escaped.json", "{}", "no backup has")]
    [InlineData("token", "mine", "no backup has")]
    [InlineData("tuning.json\n", "{}", "no backup has")]
    [InlineData("backup.json", """{"version": 2, "other": []}""", "newer")]
    [InlineData("backup.json", "[]", "not a backup")]
    [InlineData("backup.json", """{"version": 1, "files": {}}""", "not those that it lists")]
    [InlineData("wearer.json", """{"version": 2}""", "newer")]
    [InlineData("profiles.json", "null", "damaged")]
    [InlineData("assessment-1.json", """{"version": 1}""", "damaged")]
    [InlineData("0123.profile", "text", "not a profile")]
    [InlineData(
        "tuning.json",
        """{"version": 1, "revision": 1, "overrides": {"rejection": 7}, "regressor_overrides": {}, "history": []}""",
        "rejection"
    )]
    public void A_bad_or_newer_backup_changes_nothing(string name, string text, string words)
    {
        using var changed = new MemoryStream();
        changed.Write(Backup);
        using (var archive = new ZipArchive(changed, ZipArchiveMode.Update, leaveOpen: true))
        {
            JsonNode contents;
            using (Stream listed = archive.GetEntry("backup.json")!.Open())
            {
                contents = JsonNode.Parse(listed)!;
            }

            contents["files"]![name] = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
            foreach (
                (string entry, string content) in ((string, string)[])[("backup.json", $"{contents}"), (name, text)]
            )
            {
                archive.GetEntry(entry)?.Delete();
                using Stream stream = archive.CreateEntry(entry).Open();
                stream.Write(Encoding.UTF8.GetBytes(content));
            }
        }

        string before = Everything();
        Assert.Contains(words, Assert.Throws<InputException>(() => Restore("new", changed.ToArray())).Message);
        Assert.Equal(before, Everything());
    }

    [Fact]
    public void A_backup_with_damaged_bytes_is_refused_or_is_whole()
    {
        var random = new Random(1);
        string whole = Summary("old");
        for (int run = 0; run < 60; run++)
        {
            byte[] damaged = run % 4 == 0 ? Backup[..random.Next(Backup.Length)] : [.. Backup];
            damaged[run % 2 == 0 ? random.Next(damaged.Length) : damaged.Length - 1 - random.Next(600)] ^= (byte)(
                1 << random.Next(8)
            );
            Exception? refusal = Record.Exception(() => Restore($"run{run}", damaged));
            Assert.True(refusal is null or InputException, $"{refusal}");
            Assert.Equal(refusal is null ? whole : "; ; in use ; profiles ; tests ; days ", Summary($"run{run}"));
        }
    }

    [Fact]
    public void A_kill_at_any_step_of_a_restore_leaves_all_of_the_old_or_all_of_the_new()
    {
        string before = Summary("new");
        using (StateFolder folder = Open("new"))
        {
            Restoration.Prepare(new MemoryStream(Backup), "test", folder);
        }

        string[] staged =
        [
            .. Directory.GetFiles(_scratch["new/restore.draft"]).Where(path => Path.GetExtension(path) != ".removed"),
        ];
        for (int moved = 0; moved <= staged.Length; moved++)
        {
            string copy = _scratch[$"killed{moved}"];
            Child.Run("cp", "-a", _scratch["new"], copy).Succeeded();
            Directory.Move($"{copy}/restore.draft", $"{copy}/restore.ready");
            foreach (string? name in staged[..moved].Select(Path.GetFileName))
            {
                File.Move($"{copy}/restore.ready/{name}", $"{copy}/{name}", overwrite: true);
            }

            Assert.Equal("A; 0.4; in use old; profiles new old; tests new old; days 1 2", Summary($"killed{moved}"));
        }

        Assert.Equal(before, Summary("new"));
    }

    private StateFolder Open(string name) => StateFolder.Open(new Config { StatePath = _scratch[name] }, Assert.Fail);

    private void Fit(string name, string wearer, int day, double gain, Profile profile)
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2026, 1, day, 12, 0, 0, TimeSpan.Zero));
        using StateFolder folder = Open(name);
        _ = new Tokens(folder);
        var shelf = new ProfileShelf(folder, time);
        shelf.Start(Profile.Blank(Wearers.Layout), null, "sim", Assert.Fail);
        shelf.Choose(shelf.Add(profile, name, "test").Id);
        new TuningStore(folder, new(), time).Change(
            MergePatch.Setting([(["joints", "hand", "gain"], gain)]),
            profile,
            "test",
            null
        );

        var records = new WearerRecords(folder, time);
        records.Card.Change(new(wearer));
        records.Assessments.Add(new(1, time.GetUtcNow(), "test", name, 1, true, null, null));
        records.Usage.Count(today => today.PoweredS = 3600);
        records.Usage.Store();
    }

    private byte[] BackUp(string name)
    {
        using StateFolder folder = Open(name);
        using var file = new MemoryStream();
        BackupFile.Write(folder, file, Assert.Fail);
        return file.ToArray();
    }

    private Restored Restore(string name, byte[] backup)
    {
        using StateFolder folder = Open(name);
        Restored restored = Restoration.Prepare(new MemoryStream(backup), "test", folder);
        Staging.Commit(folder);
        return restored;
    }

    /// <summary>What a controller finds when it starts there.</summary>
    private string Summary(string name)
    {
        using StateFolder folder = Open(name);
        var shelf = new ProfileShelf(folder, TimeProvider.System);
        var tunings = new TuningStore(folder, new(), TimeProvider.System);
        var records = new WearerRecords(folder, TimeProvider.System);
        tunings.Start(shelf.Start(Profile.Blank(Wearers.Layout), null, "sim", Assert.Fail), Assert.Fail);
        records.Read(Assert.Fail);
        return $"{records.Card.Details.Name}; {tunings.Book.Overrides["joints"]?["hand"]?["gain"]}; in use {shelf.InUse?.Name}; "
            + $"profiles {string.Join(' ', shelf.Index.Profiles.Where(each => File.Exists(shelf.PathOf(each.Id))).Select(each => each.Name))}; "
            + $"tests {string.Join(' ', records.Assessments.All().Reverse().Select(each => each.Profile))}; "
            + $"days {string.Join(' ', records.Usage.All().Days.Select(day => day.Date.Day))}";
    }

    private string Everything() =>
        string.Join(
            '\n',
            from path in Directory.GetFiles(_scratch.Folder, "*", SearchOption.AllDirectories).Order()
            select $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"
        );
}
