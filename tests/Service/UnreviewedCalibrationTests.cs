using ProstheticController.Tests.Release;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

/// <summary>The real program calibrates on a recording, whose wearer takes no notice of the cues.</summary>
public sealed class UnreviewedCalibrationTests : IDisposable
{
    private static readonly string[] Calibrate =
    [
        "calibrate",
        "--motions",
        "hand_close,hand_open",
        "--repetitions",
        "2",
        "--hold-s",
        "1.5",
        "--afresh",
    ];

    private readonly Scratch _scratch = new();

    public UnreviewedCalibrationTests() =>
        Child.Prosthetic("simulate", "--out", _scratch["t"], "--channels", "4", "--rate", "200").Succeeded();

    private string[] Limb =>
        ["--source", $"file:{_scratch["t/trials.csv"]}", "--profile", Released.Profile("covariance")];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Yes_does_not_put_an_unfit_profile_in_use_and_leaves_it_for_a_review()
    {
        using var served = new Served(_scratch["state"], Limb);
        string? before = (string?)served.Status["profile_id"];
        AssertRefused(served.Client([.. Calibrate, "--yes"]));
        Assert.Equal(
            (before, "review"),
            ((string?)served.Status["profile_id"], (string?)served.Status["exercise"]!["phase"])
        );
    }

    [Fact]
    public void An_unfit_profile_does_not_replace_a_file_and_its_recordings_are_kept()
    {
        string path = _scratch.Write("me.profile", "old");
        AssertRefused(Child.Prosthetic([.. Calibrate, .. Limb, "--out", path, "--recordings", _scratch["r.zip"]]));
        Assert.Equal(("old", true), (File.ReadAllText(path), File.Exists(_scratch["r.zip"])));
    }

    private static void AssertRefused(Outcome outcome)
    {
        Assert.Matches("unfit to use: it scores .* under the floor", outcome.Errors);
        Assert.Equal(2, outcome.ExitCode);
    }
}
