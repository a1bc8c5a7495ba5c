using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class ContractionLimitTests
{
    private const string Slow = """ "joints": {"hand": {"gain": 0.02}} """;

    [Theory]
    [InlineData("covariance")]
    [InlineData("covariance-regression")]
    public void A_contraction_that_never_ends_holds_the_limb_until_the_wearer_relaxes(string decoder)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        float[] frames = Wearers.Perform(("hand_close", 16), ("rest", 1.5), ("hand_close", 1));
        Decision[] decisions = Wearers.Replay(profile, frames, Wearers.Tuned($"{{{Slow}}}", profile));
        Decision[] held = [.. decisions.Where(each => !each.Command.IsDriving)];

        Assert.All(held, each => Assert.Equal(Hazard.ImplausibleContraction, each.Command.Hazard));
        Assert.InRange(held[0].TimeS, 12.1, 12.5);
        Assert.InRange(held[^1].TimeS, 16.5, 17.5);
        Assert.True(decisions[^1].Command.Velocities[Limb.Hand] > 0);
    }

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(1, false)]
    public void Only_a_real_pause_starts_the_count_again(double pauseS, bool holds)
    {
        float[] frames = Wearers.Perform(("hand_close", 2.5), ("rest", pauseS), ("hand_close", 2.5));
        Decision[] decisions = Wearers.Replay(
            Wearers.Covariance,
            frames,
            Wearers.Tuned($$"""{"longest_contraction_s": 3, {{Slow}} }""")
        );
        Assert.Equal(holds, decisions.Any(each => !each.Command.IsDriving));
    }

    [Fact]
    public void A_level_that_never_wanders_holds_the_limb_after_two_seconds()
    {
        // As from a sensor that sends the same stretch over and over. A shorter one would be held at once, as a buzz.
        float[] muscle = Wearers.Perform(("hand_close", 1));
        float[] frames = [.. muscle, .. Enumerable.Repeat(muscle[^(8 * 64)..], 63).SelectMany(stretch => stretch)];
        Decision first = Wearers
            .Replay(Wearers.Covariance, frames, Wearers.Tuned($"{{{Slow}}}"))
            .First(each => !each.Command.IsDriving);

        Assert.Equal(Hazard.ImplausibleContraction, first.Command.Hazard);

        // The notch takes most of a second to settle on it.
        Assert.InRange(first.TimeS, 3, 4);
    }
}
