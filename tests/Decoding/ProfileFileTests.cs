using System.Text;
using CsCheck;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public sealed class ProfileFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Path => _scratch["wearer.profile"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("covariance")]
    [InlineData("cnn-rnn")]
    public void A_saved_profile_decides_as_it_did(string decoder)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        float[] frames = Wearers.Perform(("hand_open", 1));
        ProfileFile.Save(profile, Path);
        Assert.Equal(Wearers.Replay(profile, frames), Wearers.Replay(ProfileFile.Load(Path), frames));
    }

    [Fact]
    public void A_damaged_file_is_refused_or_reads_unchanged()
    {
        ProfileFile.Save(Wearers.Covariance, Path);
        byte[] whole = File.ReadAllBytes(Path);

        // Most of the structure is in the archive's first and last bytes.
        Gen<int> places = Gen.OneOf(
            Gen.Int[0, whole.Length - 1],
            Gen.Int[0, 100],
            Gen.Int[whole.Length - 400, whole.Length - 1]
        );
        Property.ForAll(Gen.Select(places, Gen.Byte[1, 255], Gen.Bool), 600, damage =>
        {
            (int at, byte flip, bool cut) = damage;
            _scratch.Write(
                "wearer.profile",
                cut ? whole[..at] : [.. whole[..at], (byte)(whole[at] ^ flip), .. whole[(at + 1)..]]
            );
            try
            {
                ProfileFile.Save(ProfileFile.Load(Path), Path);
                Assert.Equal(whole, File.ReadAllBytes(Path));
            }
            catch (InputException error)
            {
                Assert.Contains("is damaged or not a profile", error.Message);
            }
        });
    }

    [Fact]
    public void A_newer_version_asks_for_an_update() =>
        Assert.Contains("is a version 9 profile", Refusal("VERSION", _ => "9\n", mendChecksums: false));

    [Fact]
    public void An_edit_fails_the_checksums() =>
        Assert.Contains(
            "checksums",
            Refusal("profile.json", json => json.Replace("hand_open", "hand_oops"), mendChecksums: false)
        );

    [Theory]
    [InlineData("\"channels\":8", "\"channels\":9", "statistics")]
    [InlineData("\"step_ms\":40", "\"step_ms\":0", "step")]
    [InlineData("\"hand_open\"", "null", "labels")]
    [InlineData("\"decoder\":\"covariance\"", "\"decoder\":\"cnn-rnn\"", "network")]
    [InlineData("\"leads\"", "\"other\"", "leads")]
    public void Parts_that_do_not_fit_are_refused_even_with_good_checksums(string from, string to, string part) =>
        Assert.Contains(part, Refusal("profile.json", json => json.Replace(from, to), mendChecksums: true));

    [Fact]
    public void A_failed_save_leaves_the_old_file_and_nothing_else()
    {
        _scratch.Write("wearer.profile", "old");
        Assert.Throws<InputException>(() => UserFile.Save(Path, stream =>
            {
                stream.WriteByte(1);
                throw new IOException("disk full");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder))));
    }

    private string Refusal(string entry, Func<string, string> edit, bool mendChecksums)
    {
        ProfileFile.Save(Wearers.Covariance, Path);
        Dictionary<string, ReadOnlyMemory<byte>> entries = ProfileFile.Unpack(
            new MemoryStream(File.ReadAllBytes(Path))
        );
        entries[entry] = Encoding.UTF8.GetBytes(edit(Encoding.UTF8.GetString(entries[entry].Span)));
        if (mendChecksums)
        {
            entries["SHA256SUMS"] = ProfileFile.Checksums(entries);
        }

        UserFile.Save(Path, stream => ProfileFile.Pack(entries, stream));
        return Assert.Throws<InputException>(() => ProfileFile.Load(Path)).Message;
    }
}
