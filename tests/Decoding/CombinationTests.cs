using ProstheticController.Decoding;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class CombinationTests
{
    private static readonly Calibration Plain = new(1, 1, 0, 0);

    [Fact]
    public void Each_decoder_counts_by_its_share_over_its_temperature()
    {
        float[] scores = new float[2];
        new Combination(0.25, Plain).Combine([8, 0], new(2, 1, 0, 0), [4, 12], new(3, 1, 0, 0), scores);
        Assert.Equal([2, 3], scores);
    }

    [Theory]
    [InlineData(null, "rest")]
    [InlineData(0.5, "hand_close")]
    public void A_sure_closed_form_outvotes_an_unsure_network_unless_that_decides_alone(double? share, string expected)
    {
        Profile profile = Sharing(share);
        var network = new TamperedDecoder(new NetworkDecoder(profile))
        {
            Tamper = scores =>
            {
                scores.Clear();
                scores[Array.IndexOf(profile.Labels, "rest")] = 1;
            },
        };
        using var recogniser = new Recogniser(profile, new CovarianceDecoder(profile), () => network, null);
        var signal = new Signal(Wearers.Perform(("hand_close", 1)), profile.Layout, profile.FrontEnd);
        Window window = signal.Cut(signal.Length, profile.Layout.FramesIn(profile.FrontEnd.WindowMs));

        Verdict verdict = recogniser.Recognise(window, default, Substitution.None)!.Value.Verdict!.Value;
        Assert.Equal(expected, profile.Labels[verdict.Label]);
    }

    [Fact]
    public void It_survives_saving_and_a_share_out_of_range_is_refused()
    {
        using var scratch = new Scratch();
        ProfileFile.Save(Sharing(0.25), scratch["p.profile"]);
        Assert.Equal(new Combination(0.25, Plain), ProfileFile.Load(scratch["p.profile"]).Network!.Combination);
        Assert.Throws<InvalidDataException>(() => ProfileCheck.Validate(Sharing(1.5)));
    }

    private static Profile Sharing(double? share) =>
        Wearers.Network with
        {
            Network = Wearers.Network.Network! with { Combination = share is { } own ? new(own, Plain) : null },
        };
}
