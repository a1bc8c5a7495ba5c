using System.Globalization;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

public sealed class ReplayLearntTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public ReplayLearntTests()
    {
        ProfileFile.Save(Wearers.Covariance, _scratch["me.profile"]);
        IEnumerable<string> rows = TurnedBand
            .Round(TurnedBand.Wearer())
            .Chunk(8)
            .Select(frame => string.Join(',', frame));
        _scratch.Write("turned.csv", $"emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8\n{string.Join('\n', rows)}\n");
    }

    private string Learnt => _scratch["learnt.json"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_replay_starts_with_the_band_that_an_earlier_one_had_followed()
    {
        static string FirstLabel(string table) =>
            table
                .Split('\n')[1..^1]
                .Select(row => row.Split(','))
                .First(row => double.Parse(row[0], CultureInfo.InvariantCulture) > 1.8)[2];

        Assert.NotEqual("hand_close", FirstLabel(Child.Prosthetic(Words("--save-learnt", Learnt)).Succeeded().Output));
        Assert.Equal("hand_close", FirstLabel(Child.Prosthetic(Words("--learnt", Learnt)).Succeeded().Output));
    }

    [Theory]
    [InlineData("{", "is damaged")]
    [InlineData("""{"version": 2}""", "newer than")]
    [InlineData(
        """{"version": 1, "profile": "0123", "learnt": {"contractions": [], "rest": null, "doubt": 0, "is_unfamiliar": false, "checksum": ""}}""",
        "another profile"
    )]
    public void A_file_that_cannot_be_used_is_refused_and_left_as_it_is(string text, string told)
    {
        File.WriteAllText(Learnt, text);
        Child.Prosthetic(Words("--learnt", Learnt, "--save-learnt", Learnt)).RefusedWith(told);
        Assert.Equal(text, File.ReadAllText(Learnt));
    }

    private string[] Words(params string[] more) =>
        ["replay", _scratch["turned.csv"], "--profile", _scratch["me.profile"], "--rate", "1000", .. more];
}
