using System.Numerics.Tensors;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class SubstituteTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(0, 7)]
    [InlineData(1, 2, 4, 6)]
    public void Leaving_channels_out_scores_as_a_model_that_never_had_them(params int[] channels)
    {
        Profile profile = Wearers.Covariance;
        ChannelSet missing = ChannelSet.Of(channels);
        var patch = new WindowPatch(profile.Layout, profile.FrontEnd);
        patch.CopyWithout(
            new Signal(Wearers.Perform(("hand_open", 1)), profile.Layout, profile.FrontEnd).Cut(900, 64),
            missing
        );

        var marginal = new MarginalDecoder(profile);
        float[] scores = new float[profile.Labels.Length];
        marginal.Decode(patch.Window, ChannelSet.Of([5]), scores);
        marginal.Decode(patch.Window, missing, scores);

        Gaussians whole = profile.Pairwise.Classes;
        float[] features = new float[whole.Size];
        new CovarianceFeatures(
            profile.Layout,
            profile.FrontEnd,
            profile.Statistics.TypicalPower(),
            CovarianceForm.Pairwise
        ).Compute(patch.Window, features);
        int[] kept =
        [
            .. CovarianceFeatures
                .Subjects(8)
                .Index()
                .Where(each => !missing.Contains(each.Item.First) && !missing.Contains(each.Item.Second))
                .Select(each => each.Index),
        ];
        float[] expected = new float[scores.Length];
        new Discriminants(
            Gaussians.From(
                scores.Length,
                kept.Length,
                (label, i) => whole.Means[label][kept[i]],
                (i, j) => whole.Between(kept[i], kept[j])
            )
        ).Score([.. kept.Select(feature => features[feature])], expected);

        Assert.All(expected.Zip(scores), pair => Assert.Equal(pair.First - expected[0], pair.Second - scores[0], 0.05));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_missing_channels_envelope_is_estimated_from_the_others(bool lstm)
    {
        Profile profile = Wearers.Network;
        var signal = new Signal(
            Wearers.Perform([.. profile.Labels.Select(label => (label, 1.0))]),
            profile.Layout,
            profile.FrontEnd
        );
        using var network = new VirtualChannel(profile);
        IRmsEstimator estimator = lstm ? network : new MarginalDecoder(profile);
        var patch = new WindowPatch(profile.Layout, profile.FrontEnd);
        float[] rms = new float[8];
        List<(double Truth, double Estimate)> logs = [];
        for (int end = 64; end < signal.Length; end += 40)
        {
            int channel = end / 40 % 8;
            Window window = signal.Cut(end, 64);
            network.Follow(window);
            patch.CopyWithout(window, ChannelSet.Of([channel]));
            estimator.Estimate(patch.Window, ChannelSet.Of([channel]), rms);
            patch.Fill(ChannelSet.Of([channel]), rms);
            logs.Add(
                (
                    Math.Log(TensorPrimitives.Norm(window[channel])),
                    Math.Log(TensorPrimitives.Norm(patch.Window[channel]))
                )
            );
        }

        double mean = logs.Average(each => each.Truth);
        double explained =
            1
            - (
                logs.Sum(each => Math.Pow(each.Truth - each.Estimate, 2))
                / logs.Sum(each => Math.Pow(each.Truth - mean, 2))
            );
        Assert.InRange(explained, 0.93, 1);
    }
}
