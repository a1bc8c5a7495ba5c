using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

/// <summary>Changing single motions in a terminal. The check-in itself takes real time, and shares it with a test of the page.</summary>
public sealed class AddingUpVerbTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public AddingUpVerbTests() => ProfileFile.Save(Wearers.Covariance, Old);

    private string Old => _scratch["old.profile"];

    private string New => _scratch["new.profile"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_demo_profile_is_not_built_on_for_a_real_sensor()
    {
        string recording = _scratch.WriteRecording("arm.csv", Wearers.Perform(("rest", 10)), 8);
        using var served = new Served(_scratch["state"], "--source", $"file:{recording}", "--seconds", "600");
        Assert.Empty(served.Ask("GET /api/profile").Json["check_in_motions"]!.AsArray());
        served.Ask("POST /api/check-in").RefusedWith(409, "knows only the simulated wearer");
        Assert.Equal("new_wearer", (string?)served.Ask("POST /api/calibration").Json["exercise"]!["plan"]!["basis"]);
    }

    [Fact]
    public void Fit_drops_a_motion_without_trials_and_redoes_another_from_its_own()
    {
        Child.Prosthetic("fit", "--from", Old, "--drop", "pinch_grip", "--out", New).Succeeded();
        TrialList made = new SimulatedWearer(Wearers.Layout, seed: 2).Calibrate(["rest", "supination"], 2);
        string trials = TrialListWriter.Write(
            made with
            {
                Trials =
                [
                    .. made.Trials.Select(each => each.Label == "rest" ? each : each with { Label = "hand_open" }),
                ],
            },
            _scratch["trials"]
        );
        Child.Prosthetic("fit", trials, "--from", New, "--redo", "hand_open", "--out", New).Succeeded();

        Profile profile = ProfileFile.Load(New);
        Assert.Equal(Wearers.Labels.Except(["pinch_grip"]).Order(), profile.Labels.Order());
        Assert.Equal("hand_open", Wearers.Replay(profile, Wearers.Perform(("supination", 1)))[^1].LabelIn(profile));
        Child
            .Prosthetic("fit", trials, "--from", Old, "--redo", "hand_close", "--out", New)
            .RefusedWith("no trial of 'hand_close'");
    }

    [Theory]
    [InlineData("fit --drop hand_open --out NEW", "name it with --from")]
    [InlineData("fit --from OLD --redo hand_open --out NEW", "needs TRIALS")]
    [InlineData("fit --from OLD --drop hand_opem --out NEW", "did you mean 'hand_open'")]
    [InlineData("calibrate --check-in --afresh --out NEW", "do not go together")]
    [InlineData("calibrate --check-in --repetitions 3 --out NEW", "has its own cues")]
    [InlineData("calibrate --drop hand_open --out NEW", "use 'prosthetic fit")]
    public void Options_that_make_no_sense_are_refused_and_write_nothing(string line, string told)
    {
        Outcome outcome = Child.Prosthetic([
            .. line.Split(' ')
                .Select(word =>
                    word == "OLD" ? Old
                    : word == "NEW" ? New
                    : word
                ),
        ]);
        outcome.RefusedWith(told);
        Assert.False(File.Exists(New));
    }
}
