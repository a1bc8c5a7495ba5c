using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class SecondOpinionTests
{
    [Theory]
    [InlineData(1000, "hand_close", 0.9, 1)]
    [InlineData(1000, "hand_open", 0, 0.3)]
    [InlineData(1000, "rest", 0.949, 0.951)]
    [InlineData(200, "hand_open", 0.949, 0.951)]
    public void A_fast_sensors_decoder_can_overrule_the_levels_but_only_so_that_nothing_moves(
        double rateHz,
        string verdict,
        double least,
        double most
    )
    {
        Profile profile = Wearers.Covariance with { Layout = new(Wearers.Layout.Channels, rateHz) };
        MotionPatterns motions = MotionPatterns.OfLabels(profile);
        float[] chances = [.. motions.Ids.Select(id => profile.Labels[id] == "hand_close" ? 0.95f : 0.005f)];

        new SecondOpinion(profile).Revise(chances, motions, new(Array.IndexOf(profile.Labels, verdict), 0.98f));

        Assert.InRange(chances.Max(), least, most);
    }
}
