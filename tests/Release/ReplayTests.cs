using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Release;

/// <summary>What is decoded is promised. How the limb then moves is not, so state, motion and velocities are left out.</summary>
public class ReplayTests
{
    /// <summary>Allows for another processor's rounding, and stays under a sample's 5 ms.</summary>
    private const double Tolerance = 0.002;

    private static readonly string[] Verdicts = ["time_s", "label", "confidence", "faulty"];

    [Theory]
    [InlineData("covariance")]
    [InlineData("lstm")]
    public void A_released_classifier_gives_the_labels_and_confidence_that_it_gave(string decoder)
    {
        (Table released, Table present) = Replay("motions.bdf", decoder);
        present.AssertAgreesWith(released, Verdicts, Tolerance);
    }

    [Fact]
    public void A_released_profile_of_envelopes_gives_the_labels_and_confidence_that_it_gave()
    {
        Outcome replay = Child
            .Prosthetic(
                "replay",
                Released.PathOf("recordings/envelopes.csv"),
                "--rate",
                "100",
                "--profile",
                Released.Profile("envelopes")
            )
            .Succeeded();
        new Table(replay.Output).AssertAgreesWith(new(Released.Text("replays/envelopes.csv")), Verdicts, Tolerance);
    }

    [Theory]
    [InlineData("covariance-regression")]
    [InlineData("rcnn")]
    public void A_released_regressor_gives_the_estimates_that_it_gave(string decoder)
    {
        (Table released, Table present) = Replay("motions.bdf", decoder);
        present.AssertAgreesWith(
            released,
            ["time_s", "intent:wrist", "intent:forearm", "intent:deviation", "intent:hand"],
            Tolerance
        );
    }

    [Fact]
    public void A_released_profile_of_whole_motions_finds_the_motions_that_it_found()
    {
        (Table released, Table present) = Replay("whole.bdf", "composite-acc");
        present.AssertAgreesWith(released, [.. Verdicts, "event"], Tolerance);
    }

    [Fact]
    public void A_released_black_box_finds_its_profile_and_gives_the_labels_that_it_gave()
    {
        Outcome replay = Child.Prosthetic("replay", Released.Files("state", "black-box-*").Single()).Succeeded();
        new Table(replay.Output).AssertAgreesWith(new(Released.Text("replays/black-box.csv")), Verdicts, Tolerance);
        Assert.Contains("decisions have the recorded", replay.Errors);
        Assert.DoesNotContain("another profile", replay.Errors);
    }

    [Theory]
    [InlineData("motions.bdf", "covariance")]
    [InlineData("motions.bdf", "covariance-regression")]
    [InlineData("whole.bdf", "composite-acc")]
    public void The_released_columns_come_first_and_in_their_order(string recording, string decoder)
    {
        (Table released, Table present) = Replay(recording, decoder);
        present.AssertBeginsWithColumnsOf(released);
    }

    private static (Table Released, Table Present) Replay(string recording, string decoder)
    {
        Outcome replay = Child
            .Prosthetic("replay", Released.PathOf($"recordings/{recording}"), "--profile", Released.Profile(decoder))
            .Succeeded();
        return (new(Released.Text($"replays/{decoder}.csv")), new(replay.Output));
    }
}
