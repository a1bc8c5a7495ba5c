using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Backups;
using ProstheticController.Service.State;
using ProstheticController.Tests.Release;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class BackupTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Boards _boards;

    public BackupTests()
    {
        _boards = new(_scratch);
        _boards.Fit("old", "A", day: 1, gain: 0.4, SiteProfiles.Pair);
        _boards.Fit("new", "", day: 2, gain: 0.9, Wearers.Covariance);
        Backup = _boards.BackUp("old");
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

        Assert.Equal(_boards.Summary("old"), _boards.Summary("empty"));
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
    public void A_released_state_folder_is_carried_whole()
    {
        Child.Run("cp", "-r", Released.PathOf("state"), _scratch["released"]).Succeeded();
        _boards.Restore("empty", _boards.BackUp("released", isExport: true));
        (StateFolder from, StateFolder to) = (Wearer("released"), Wearer("empty"));
        Assert.Equal(WearerFiles.In(from, isExport: true), WearerFiles.In(to, isExport: true));
        Assert.Single(to.Names("*.bdf"));
        Assert.Equal(File.ReadAllText(from["tuning.json"]), File.ReadAllText(to["tuning.json"]));
    }

    [Fact]
    public void The_verb_says_whose_a_backup_is_and_changes_nothing_if_it_only_looks()
    {
        (string file, string before) = (_scratch.Write("b.zip", Backup), _boards.Everything());
        Assert.Matches(
            "would restore the backup of A.*it adds a wearer",
            Child.Prosthetic("restore", file, "--state", _scratch["new"], "--look").Succeeded().Output
        );
        Assert.Equal(before, _boards.Everything());
    }

    [Fact]
    public void A_file_of_another_kind_is_refused_in_plain_words() =>
        AssertRefused(new byte[100], "not a backup (it is another kind of file, or its end is missing)");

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
    public void A_bad_or_newer_backup_changes_nothing(string name, string text, string words) =>
        AssertRefused(With(name, Encoding.UTF8.GetBytes(text)), words);

    [Theory]
    [InlineData("tuning.json")]
    [InlineData("wearer.json")]
    [InlineData("usage-2026-01.json")]
    [InlineData("0123.learnt.json")]
    [InlineData("backup.json")]
    public void A_padded_file_is_refused_by_its_limit(string name) =>
        AssertRefused(With(name, Padded(name, 17)), $"18 MB in {name}, more than the limit of 16 MB");

    [Fact]
    public void A_file_that_is_larger_than_it_claims_is_not_unpacked()
    {
        byte[] backup = With("tuning.json", Padded("tuning.json", 17));

        // In the directory at the end, an entry's size stands 22 bytes before its name.
        BinaryPrimitives.WriteInt32LittleEndian(backup.AsSpan(backup.AsSpan().LastIndexOf("tuning.json"u8) - 22), 1000);
        AssertRefused(backup, "is damaged");
    }

    [Fact]
    public void A_backup_that_unpacks_to_far_more_than_its_size_or_to_countless_files_is_refused()
    {
        AssertRefused(With("0123.recordings.zip", new byte[40 << 20]), "limit of 32 MB or 100 times its own size");
        AssertRefused(
            Zipped([.. Enumerable.Range(1, 20_001).Select(number => ($"assessment-{number}.json", (byte[])[]))]),
            "limit of 20,000 files"
        );
    }

    [Theory]
    [InlineData("0123.recordings.zip", "trials.csv", "limit of 32 MB or 100 times")]
    [InlineData("0123.profile", "network.onnx", "limit of 32 MB or 100 times")]
    [InlineData("0123.profile", "profile.json", "in profile.json, more than the limit of 32 MB")]
    public void An_archive_inside_it_has_limits_too(string name, string inner, string words) =>
        AssertRefused(With(name, Zipped((inner, new byte[40 << 20]))), words);

    [Fact]
    public void So_has_the_checkpoint_inside_a_profile() =>
        AssertRefused(
            With("0123.profile", Zipped(("network.npz", Zipped(("weights.npy", new byte[40 << 20]))))),
            "network.npz: unpacks to 40 MB"
        );

    [Fact]
    public void Large_recordings_are_carried_whole()
    {
        byte[] noise = new byte[40 << 20];
        new Random(1).NextBytes(noise);
        byte[] recordings = Zipped(("trial-001.csv", noise));
        _boards.Restore("empty", With("0123.recordings.zip", recordings));
        Assert.True(recordings.AsSpan().SequenceEqual(File.ReadAllBytes(Wearer("empty")["0123.recordings.zip"])));
    }

    [Fact]
    public void A_file_past_its_limit_is_left_out_of_a_backup_and_told_of()
    {
        File.WriteAllBytes(Wearer("old")["wearer.json"], Padded("wearer.json", 17));
        List<string> notes = [];
        using var file = new MemoryStream();
        BackupFile.Write(Wearer("old"), file, notes.Add);

        Assert.Contains("limit of 16 MB, so it is not in the backup", Assert.Single(notes));
        Assert.Equal(1, _boards.Restore("empty", file.ToArray()).Profiles);
    }

    [Fact]
    public void A_restore_that_is_cancelled_changes_nothing()
    {
        string before = _boards.Everything();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            _boards.On("new", roster =>
                Restoration.Prepare(new MemoryStream(Backup), "test", roster, cancel: new(canceled: true))
            )
        );

        Assert.Equal(before, _boards.Everything());
    }

    [Fact]
    public void A_backup_with_damaged_bytes_is_refused_or_is_whole()
    {
        var random = new Random(1);
        string whole = _boards.Summary("old");
        for (int run = 0; run < 60; run++)
        {
            byte[] damaged = run % 4 == 0 ? Backup[..random.Next(Backup.Length)] : [.. Backup];
            damaged[run % 2 == 0 ? random.Next(damaged.Length) : damaged.Length - 1 - random.Next(600)] ^= (byte)(
                1 << random.Next(8)
            );
            Exception? refusal = Record.Exception(() => _boards.Restore($"run{run}", damaged));
            Assert.True(refusal is null or InputException, $"{refusal}");
            Assert.Equal(
                refusal is null ? whole : "; ; in use ; profiles ; tests ; days ",
                _boards.Summary($"run{run}")
            );
        }
    }

    private static byte[] Zipped(params (string Name, byte[] Content)[] entries)
    {
        using var file = new MemoryStream();
        ProfileFile.Pack(entries.ToDictionary(entry => entry.Name, entry => (ReadOnlyMemory<byte>)entry.Content), file);
        return file.ToArray();
    }

    /// <summary>The backup's file, or an empty object, and then spaces.</summary>
    private byte[] Padded(string name, int megabytes)
    {
        byte[] spaces = new byte[megabytes << 20];
        Array.Fill(spaces, (byte)' ');
        return
        [
            .. ProfileFile.Unpack(new MemoryStream(Backup)).GetValueOrDefault(name, "{}"u8.ToArray()).Span,
            .. spaces,
        ];
    }

    /// <summary>The backup with one file put in, and listed with its right checksum.</summary>
    private byte[] With(string name, byte[] content)
    {
        var entries = ProfileFile
            .Unpack(new MemoryStream(Backup))
            .ToDictionary(entry => entry.Key, entry => entry.Value.ToArray());
        JsonNode contents = JsonNode.Parse(entries["backup.json"])!;
        contents["files"]![name] = Convert.ToHexStringLower(SHA256.HashData(content));
        entries["backup.json"] = Encoding.UTF8.GetBytes($"{contents}");
        entries[name] = content;
        return Zipped([.. entries.Select(entry => (entry.Key, entry.Value))]);
    }

    private StateFolder Wearer(string board) => _boards.On(board, roster => roster.Current);

    private void AssertRefused(byte[] backup, string words)
    {
        string before = _boards.Everything();
        Assert.Contains(words, Assert.Throws<InputException>(() => _boards.Restore("new", backup)).Message);
        Assert.Equal(before, _boards.Everything());
    }
}
