using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class CombinationTests
{
    private static readonly Calibration Plain = new(1, 1, 0, 0);

    [Fact]
    public void Each_decoder_counts_by_its_share_over_its_temperature()
    {
        float[] scores = new float[2];
        new Combination(0.25, Plain).Combine([8, 0], new(2, 1, 0, 0), [4, 12], [4, 12], new(3, 1, 0, 0), scores);
        Assert.Equal([2, 3], scores);
    }

    [Fact]
    public void A_network_that_errs_just_as_the_unmoved_classes_do_leaves_the_decision_to_the_moved_ones()
    {
        float[] scores = new float[2];
        new Combination(0.5, Plain).Combine([8, 0], new(2, 1, 0, 0), [3, 6], [12, 0], new(3, 1, 0, 0), scores);
        Assert.Equal([1, 2], scores);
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

    [Fact]
    public void A_motion_weight_slows_a_change_of_motion_but_not_a_stop()
    {
        static int StepsUntil(int label, double? weight)
        {
            var pool = new EvidencePool(3, FrontEndSettings.Default) { Rest = 0 };
            int Add(int best) =>
                pool.Add(
                    [.. Enumerable.Range(0, 3).Select(each => each == best ? 6f : 0)],
                    Plain with
                    {
                        MotionWeight = weight,
                    }
                ).Label;

            Assert.Equal(1, Enumerable.Repeat(1, 20).Select(Add).ToArray()[^1]);
            return 1 + Enumerable.Repeat(label, 20).TakeWhile(best => Add(best) != best).Count();
        }

        Assert.Equal((1, 1), (StepsUntil(2, null), StepsUntil(0, 0.2)));
        Assert.InRange(StepsUntil(2, 0.2), 2, 4);
    }

    [Fact]
    public void A_network_that_decided_alone_is_combined_after_a_check_in_and_cannot_drown_the_closed_form()
    {
        Profile profile = Fitter.Fit(
            new SimulatedWearer(Wearers.Layout, seed: 3).Calibrate(["rest", "hand_close", "wrist_flexion"], 1),
            new FitOptions { From = Sharing(null) }
        );
        Assert.True(profile.Network is { LastLayerRefitted: true, Combination: not null });

        using var network = new NetworkDecoder(profile);
        using var closedForm = new CovarianceDecoder(profile);
        var signal = new Signal(Wearers.Perform(("hand_close", 1)), profile.Layout, profile.FrontEnd);
        double Lead(IDecoder decoder, Calibration calibration)
        {
            float[] scores = new float[profile.Labels.Length];
            double sum = 0;
            for (int end = signal.Length / 2; end < signal.Length; end += profile.Layout.FramesIn(40))
            {
                decoder.Decode(signal.Cut(end, profile.Layout.FramesIn(profile.FrontEnd.WindowMs)), scores);
                Array.Sort(scores);
                sum += scores[^1] - scores[^2];
            }

            return sum / calibration.Temperature;
        }

        Assert.InRange(
            Lead(network, profile.Network.Calibration) / Lead(closedForm, profile.Covariance.Calibration),
            0.3,
            3
        );
    }

    private static Profile Sharing(double? share) =>
        Wearers.Network with
        {
            Network = Wearers.Network.Network! with { Combination = share is { } own ? new(own, Plain) : null },
        };
}
