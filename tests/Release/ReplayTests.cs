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
        (Table released, Table present) = Replay(Released.First, "motions.bdf", decoder);
        present.AssertAgreesWith(released, Verdicts, Tolerance);
    }

    [Theory]
    [InlineData("motions.bdf", "covariance")]
    [InlineData("envelopes.bdf", "envelopes")]
    public void One_that_could_learn_gives_them_with_learning_off(string recording, string decoder)
    {
        (Table released, Table present) = Replay(Released.Second, recording, decoder, "--set", "adaptation=false");
        present.AssertAgreesWith(released, Verdicts, Tolerance);
    }

    [Theory]
    [InlineData("motions.bdf", "two-site")]
    [InlineData("sites.bdf", "two-site-envelopes")]
    public void A_released_two_site_profile_finds_the_sites_and_switches_that_it_found(string recording, string decoder)
    {
        (Table released, Table present) = Replay(Released.Second, recording, decoder);
        present.AssertAgreesWith(released, [.. Verdicts, "joint", "switch"], Tolerance);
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
    [InlineData(Released.First, "covariance-regression")]
    [InlineData(Released.First, "rcnn")]
    [InlineData(Released.Second, "covariance-regression")]
    public void A_released_regressor_gives_the_estimates_that_it_gave(string release, string decoder)
    {
        (Table released, Table present) = Replay(release, "motions.bdf", decoder);
        present.AssertAgreesWith(
            released,
            ["time_s", "intent:wrist", "intent:forearm", "intent:deviation", "intent:hand"],
            Tolerance
        );
    }

    [Fact]
    public void A_released_profile_of_whole_motions_finds_the_motions_that_it_found()
    {
        (Table released, Table present) = Replay(Released.First, "whole.bdf", "composite-acc");
        present.AssertAgreesWith(released, [.. Verdicts, "event"], Tolerance);
    }

    [Theory]
    [InlineData(Released.First)]
    [InlineData(Released.Second)]
    public void A_released_black_box_finds_its_profile_and_gives_the_labels_that_it_gave(string release)
    {
        Outcome replay = Child
            .Prosthetic("replay", Released.Files("state", "black-box-*", release).Single())
            .Succeeded();
        (Table released, Table present) = (new(Released.Text("replays/black-box.csv", release)), new(replay.Output));

        // The second's has lessons, from which weights are worked out anew, so a close call may go the other way.
        present.AssertAgreesWith(
            released,
            release == Released.First ? Verdicts : Verdicts.Except(["label", "confidence"]),
            Tolerance
        );
        Assert.InRange(present.ShareAsIn(released, "label"), 0.98, 1);
        present.AssertBeginsWithColumnsOf(released);
        Assert.Contains("decisions have the recorded", replay.Errors);
        Assert.DoesNotContain("another profile", replay.Errors);
    }

    [Theory]
    [InlineData(Released.First, "motions.bdf", "covariance")]
    [InlineData(Released.First, "motions.bdf", "covariance-regression")]
    [InlineData(Released.First, "whole.bdf", "composite-acc")]
    [InlineData(Released.Second, "motions.bdf", "covariance")]
    [InlineData(Released.Second, "motions.bdf", "covariance-regression")]
    [InlineData(Released.Second, "motions.bdf", "two-site")]
    public void The_released_columns_come_first_and_in_their_order(string release, string recording, string decoder)
    {
        (Table released, Table present) = Replay(release, recording, decoder);
        present.AssertBeginsWithColumnsOf(released);
    }

    private static (Table Released, Table Present) Replay(
        string release,
        string recording,
        string decoder,
        params string[] options
    )
    {
        Outcome replay = Child
            .Prosthetic([
                "replay",
                Released.PathOf($"recordings/{recording}", release),
                "--profile",
                Released.Profile(decoder, release),
                .. options,
            ])
            .Succeeded();
        return (new(Released.Text($"replays/{decoder}.csv", release)), new(replay.Output));
    }
}
