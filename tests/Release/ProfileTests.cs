using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

public class ProfileTests
{
    public static TheoryData<string, string> Decoders => Released.Each("profiles");

    [Theory]
    [MemberData(nameof(Decoders))]
    public void A_released_profile_is_saved_again_with_every_entry_unchanged(string release, string decoder)
    {
        using var scratch = new Scratch();
        ProfileFile.Save(ProfileFile.Load(Released.Profile(decoder, release)), scratch["again.profile"]);

        Dictionary<string, byte[]> released = Entries(Released.Profile(decoder, release));
        Dictionary<string, byte[]> again = Entries(scratch["again.profile"]);
        Assert.Equal(released.Keys.Order(), again.Keys.Order());
        Assert.Equal(Text(released["profile.json"]), Text(again["profile.json"]));
        Assert.All(released, entry => Assert.True(entry.Value.SequenceEqual(again[entry.Key]), entry.Key));
    }

    /// <summary>State folders and black boxes name a profile by its id.</summary>
    [Theory]
    [MemberData(nameof(Decoders))]
    public void A_released_profile_keeps_its_id(string release, string decoder)
    {
        byte[] checksums = Entries(Released.Profile(decoder, release))["SHA256SUMS"];
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(checksums))[..16],
            ProfileFile.IdOf(ProfileFile.Load(Released.Profile(decoder, release)))
        );
    }

    [Theory]
    [InlineData("lstm", "motions.bdf")]
    [InlineData("rcnn", "motions.bdf")]
    [InlineData("composite-acc", "whole.bdf")]
    public void A_released_network_runs_without_its_fallback(string decoder, string recording)
    {
        Profile profile = ProfileFile.Load(Released.Profile(decoder));
        using var replay = new Replay(profile, Tuning.For(profile));
        Decision[] decisions =
        [
            .. Samples
                .Read(Released.PathOf($"recordings/{recording}"))
                .Rows.Select(row => replay.Push(row))
                .OfType<Decision>(),
        ];
        Assert.Equal([Fallback.None], decisions.Select(decision => decision.Fallback).Distinct());
    }

    private static string Text(byte[] bytes) => Encoding.UTF8.GetString(bytes);

    private static Dictionary<string, byte[]> Entries(string path)
    {
        using ZipArchive archive = ZipFile.OpenRead(path);
        return archive.Entries.ToDictionary(
            entry => entry.FullName,
            entry =>
            {
                using Stream content = entry.Open();
                byte[] bytes = new byte[entry.Length];
                content.ReadExactly(bytes);
                return bytes;
            }
        );
    }
}
