using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>Electrodes fail on a simulated sensor that has too few to vouch for one another.</summary>
public sealed class FewElectrodesTests
{
    /// <summary>Of a joint's travel.</summary>
    private const double Twitch = 0.05;

    private static readonly string[] Labels = ["rest", "hand_close", "hand_open"];

    public static IEnumerable<object[]> Sensors =>
        from channels in (int[])[1, 2, 3]
        from rateHz in (int[])[200, 500, 1000, 2000]
        from decoder in (string[])["covariance", "covariance-regression"]
        select new object[] { channels, rateHz, decoder };

    [Theory]
    [MemberData(nameof(Sensors))]
    public void A_fault_at_rest_is_named_after_no_more_than_a_twitch(int channels, int rateHz, string decoder)
    {
        Profile profile = Fit(channels, rateHz, decoder);
        foreach (ElectrodeFault fault in ElectrodeFailure.Names.Values)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                using var arm = new Arm(profile, seed: 7 + channel);
                arm.Do("rest", 0.5 + (0.013 * channel));
                arm.Wearer.Break(channel, fault);
                arm.Do("rest", 0.4);
                Decision[] broken = [.. arm.Do("rest", 1), .. arm.Do("hand_close", channels < 3 ? 1 : 0)];

                Assert.All(broken, decision =>
                    Assert.Equal(
                        (fault, ChannelSet.Of([channel]), channels < 3 ? ControlState.Holding : ControlState.Degraded),
                        (fault, decision.Faults.Failed, decision.Command.State)
                    )
                );
                Assert.True(Travel(broken[^1]) < Twitch, $"{fault} on {channel}: {Travel(broken[^1])}");
            }
        }
    }

    [Theory]
    [InlineData(200, 0)]
    [InlineData(200, 1)]
    [InlineData(1000, 0)]
    [InlineData(2000, 1)]
    public void A_second_failure_of_three_holds_the_limb_until_it_is_mended(int rateHz, double apartS)
    {
        Profile profile = Fit(3, rateHz);
        foreach (ElectrodeFault fault in ElectrodeFailure.Names.Values)
        {
            using var arm = new Arm(profile);
            arm.Do("rest", 0.5);
            arm.Wearer.Break(0, ElectrodeFault.Noise);
            arm.Do("rest", apartS);
            arm.Wearer.Break(2, fault);
            Decision last = arm.Do("rest", 2)[^1];
            Assert.Equal((fault, "1 3", ControlState.Holding), (fault, $"{last.Faults.Failed}", last.Command.State));
            Assert.InRange(Travel(last), 0, Twitch);

            arm.Wearer.Break(2, ElectrodeFault.None);
            Assert.Equal(ControlState.Degraded, arm.Do("rest", 3)[^1].Command.State);
        }
    }

    [Theory]
    [InlineData(200)]
    [InlineData(1000)]
    public void One_of_two_that_lifts_in_a_contraction_holds_the_limb(int rateHz)
    {
        using var arm = new Arm(Fit(2, rateHz));
        arm.Do("hand_close", 0.6);
        arm.Wearer.Break(1, ElectrodeFault.Noise);
        Decision last = arm.Do("hand_close", 0.3)[^1];
        Assert.Equal(("2", Hazard.ElectrodesFailed), ($"{last.Faults.Failed}", last.Command.Hazard));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void One_of_two_that_lifts_with_a_milder_noise_on_a_slow_sensor_moves_a_joint_by_less_than_a_twitch(
        int channel
    )
    {
        Profile profile = Fit(2, 200);
        var noise = new ElectrodeFailure(
            ElectrodeFault.Noise,
            0,
            profile.Electrodes[channel].Typical * 5 / 8,
            200,
            seed: 1
        );
        float[] frames = new SimulatedWearer(profile.Layout, seed: 7).Perform("rest", 3);
        Decision last = Wearers.Replay(
            profile,
            [.. frames.Select((sample, at) => at > 400 && at % 2 == channel ? sample + noise.Spoil(0) : sample)]
        )[^1];
        Assert.Equal((ChannelSet.Of([channel]), ControlState.Holding), (last.Faults.Failed, last.Command.State));
        Assert.InRange(Travel(last), 0, Twitch);
    }

    [Theory]
    [InlineData(2, 1000)]
    [InlineData(8, 1000)]
    [InlineData(8, 200)]
    public void A_band_that_lifts_as_a_whole_holds_the_limb(int channels, int rateHz)
    {
        using var arm = new Arm(Fit(channels, rateHz));
        arm.Do("rest", 0.5);
        Array.ForEach([.. Enumerable.Range(0, channels)], channel => arm.Wearer.Break(channel, ElectrodeFault.Noise));
        Decision last = arm.Do("rest", 2)[^1];
        Assert.Equal((channels, ControlState.Holding), (last.Faults.Failed.Count, last.Command.State));
        Assert.InRange(Travel(last), 0, Twitch);
    }

    [Theory]
    [InlineData(1, 200, 1.3)]
    [InlineData(2, 200, 1.3)]
    [InlineData(2, 2000, 3)]
    [InlineData(8, 200, 2)]
    public void A_contraction_harder_than_in_calibration_is_no_fault(int channels, int rateHz, double effort)
    {
        using var arm = new Arm(Fit(channels, rateHz));
        Assert.All(Labels.SelectMany(motion => arm.Do(motion, 3, effort)), decision =>
            Assert.Equal(("", ControlState.Active), (decision.Faults.Explain(), decision.Command.State))
        );
    }

    [Fact]
    public void A_lone_electrode_that_is_far_too_loud_fails_whatever_its_spectrum()
    {
        using var arm = new Arm(Fit(1, 2000));
        Assert.Equal("1", $"{arm.Do("hand_open", 1, effort: 12)[^1].Faults.Failed}");
    }

    [Fact]
    public void On_a_blank_profile_a_lost_sample_is_forgotten()
    {
        float[] frames = Wearers.Perform(("rest", 1));
        frames[(8 * 100) + 2] = float.NaN;
        Assert.Equal(
            ["", "3", ""],
            Wearers
                .Replay(Profile.Blank(Wearers.Layout), frames)
                .Where((_, at) => at is 0 or 2 or 20)
                .Select(decision => $"{decision.Faults.Failed}")
        );
    }

    private static Profile Fit(int channels, int rateHz, string decoder = "covariance") =>
        Fitter.Fit(
            new SimulatedWearer(new SensorLayout(channels, rateHz)).Calibrate(Labels, 3),
            new FitOptions { Decoder = DecoderKind.Named(decoder) }
        );

    private static double Travel(Decision decision) =>
        Enumerable
            .Range(0, decision.Command.JointCount)
            .Max(joint => Math.Abs(decision.Command.Positions[joint] - 0.5));

    private sealed class Arm(Profile profile, int seed = 7) : IDisposable
    {
        private readonly Replay _replay = new(profile, Tuning.For(profile));

        public SimulatedWearer Wearer { get; } = new(profile.Layout, seed: seed);

        public Decision[] Do(string motion, double seconds, double effort = 1) =>
            [
                .. Wearer
                    .Perform(motion, seconds, effort)
                    .Chunk(profile.Layout.Channels)
                    .Select(frame => _replay.Push(frame))
                    .OfType<Decision>(),
            ];

        public void Dispose() => _replay.Dispose();
    }
}
