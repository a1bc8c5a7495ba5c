using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>The simulated wearer's electrodes fail under the live step. Times are the signal's own.</summary>
public sealed class ElectrodeFailureTests : IDisposable
{
    private readonly SimulatedWearer _wearer = new(Wearers.Layout, seed: 7);
    private Replay _replay = new(Wearers.Covariance, new Tuning());

    public static IEnumerable<object[]> FaultsAndMotions =>
        ElectrodeFailure.Names.Values.SelectMany(fault =>
            (object[][])
                [
                    [fault, "rest"],
                    [fault, "hand_close"],
                ]
        );

    public void Dispose() => _replay.Dispose();

    [Theory]
    [MemberData(nameof(FaultsAndMotions))]
    public void A_fault_is_named_in_time_and_the_channel_is_taken_back_when_it_ends(ElectrodeFault fault, string motion)
    {
        double brokenAtS = Do(motion, 1)[^1].TimeS + 0.016;
        _wearer.Break(2, fault);
        Decision[] broken = Do(motion, 2);

        double limitS = fault is ElectrodeFault.Saturation or ElectrodeFault.FlatLine or ElectrodeFault.LostSamples
            ? 0.1
            : 0.3;
        Assert.All(broken.Where(decision => decision.TimeS >= brokenAtS + limitS), decision =>
            Assert.Equal((ChannelSet.Of([2]), ControlState.Degraded), (decision.Faults.Failed, decision.Command.State))
        );
        Assert.Equal(fault, broken[^1].Faults[2]);

        _wearer.Break(2, ElectrodeFault.None);
        Decision[] mended = Do(motion, 2);
        Assert.Equal((ControlState.Degraded, ControlState.Active), (mended[3].Command.State, mended[^1].Command.State));
        Assert.Equal(1, mended.Zip(mended[1..]).Count(pair => pair.First.Command.State != pair.Second.Command.State));
    }

    [Theory]
    [InlineData("covariance")]
    [InlineData("cnn-rnn")]
    public void A_fault_at_rest_does_not_jerk_the_limb(string decoder)
    {
        foreach (ElectrodeFault fault in ElectrodeFailure.Names.Values)
        {
            for (int channel = 0; channel < 8; channel++)
            {
                Use(Wearers.ProfileOf(decoder), new Tuning());
                Do("rest", 0.5 + (0.005 * channel));
                _wearer.Break(channel, fault);
                JointValues positions = Do("rest", 1)[^1].Command.Positions;
                _wearer.Break(channel, ElectrodeFault.None);
                Assert.All(positions[..].ToArray(), position =>
                    Assert.True(Math.Abs(position - 0.5) < 0.03, $"{fault} on {channel}: {position}")
                );
            }
        }
    }

    [Theory]
    [InlineData("covariance", "refit")]
    [InlineData("cnn-rnn", "refit")]
    [InlineData("cnn-rnn", "virtual")]
    [InlineData("cnn-rnn", "zero")]
    public void Motions_are_still_decoded_with_two_electrodes_gone(string decoder, string way)
    {
        Profile profile = Wearers.ProfileOf(decoder);
        Use(profile, Wearers.Tuned($$"""{"substitution": "{{way}}"}"""));
        _wearer.Break(1, ElectrodeFault.Saturation);
        _wearer.Break(5, ElectrodeFault.LostSamples);
        Assert.All(["rest", "hand_close", "wrist_flexion", "hand_open", "wrist_extension"], motion =>
            Assert.InRange(Do(motion, 2)[15..].Count(decision => decision.LabelIn(profile) == motion), 30, 35)
        );
    }

    [Fact]
    public void Each_failed_electrode_slows_the_limb_and_a_third_holds_it()
    {
        Use(Wearers.Covariance, Wearers.Tuned("""{"joints": {"hand": {"gain": 0.04}}}"""));
        List<float> speeds = [];
        foreach (int channel in new[] { 2, 5, 7 })
        {
            speeds.Add(Do("hand_close", 1.5, effort: 1.5).Max(decision => decision.Command.Velocities[Limb.Hand]));
            _wearer.Break(channel, ElectrodeFault.FlatLine);
            Do("hand_close", 0.2, effort: 1.5);
        }

        Assert.Equal([0.04, 0.03, 0.0225], speeds.Select(speed => Math.Round(speed, 4)));
        Decision last = Do("rest", 2)[^1];
        Assert.Equal((ControlState.Holding, Hazard.ElectrodesFailed), (last.Command.State, last.Command.Hazard));
        Assert.Equal("electrodes 3, 6, 8: no signal, as from a broken lead", last.Faults.Explain());

        _wearer.Break(2, ElectrodeFault.None);
        Assert.Equal(ControlState.Degraded, Do("rest", 1.5)[^1].Command.State);
    }

    [Fact]
    public void The_speed_does_not_follow_a_saturated_channel()
    {
        double Intent() => Do("hand_close", 3, effort: 0.6)[15..].Average(decision => decision.Intent[Limb.Hand]);
        double clean = Intent();
        _wearer.Break(2, ElectrodeFault.Saturation);
        Assert.InRange(Intent(), 0.5 * clean, Math.Min(0.8, 1.6 * clean));
    }

    [Theory]
    [InlineData("""{"substitution": "none"}""")]
    [InlineData("""{"max_failed_electrodes": 0}""")]
    public void Tuning_can_hold_the_limb_on_any_fault(string json)
    {
        Use(Wearers.Covariance, Wearers.Tuned(json));
        _wearer.Break(0, ElectrodeFault.Noise);
        Assert.Equal(ControlState.Holding, Do("rest", 2)[^1].Command.State);
    }

    [Fact]
    public void A_contraction_three_times_as_hard_as_in_calibration_is_no_fault() =>
        Assert.All(Wearers.Labels.SelectMany(motion => Do(motion, 2, effort: 3)), decision =>
            Assert.Equal("", decision.Faults.Explain())
        );

    [Theory]
    [InlineData("covariance", "refit")]
    [InlineData("covariance", "virtual")]
    [InlineData("cnn-rnn", "virtual")]
    public void Failing_switching_and_recovering_allocate_nothing(string decoder, string way)
    {
        Use(Wearers.ProfileOf(decoder), Wearers.Tuned($$"""{"substitution": "{{way}}"}"""));

        // The learner has a thread of its own in a live limb, and may allocate there.
        _replay.Learns = false;
        HashSet<ChannelSet> seen = [];
        long allocated = 0;
        foreach ((int channel, ElectrodeFault fault) in ElectrodeFailure.Names.Values.Index())
        {
            // Each fault overlaps the next.
            _wearer.Break(channel, fault);
            _wearer.Break((channel + 6) % 8, ElectrodeFault.None);
            foreach (float[] frame in _wearer.Perform("hand_open", 2).Chunk(8))
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                Decision? decision = _replay.Push(frame);
                allocated += GC.GetAllocatedBytesForCurrentThread() - before;
                seen.Add(decision?.Faults.Failed ?? default);
            }
        }

        Assert.Equal((0, Fallback.None), (allocated, _replay.Step.Fallback));
        Assert.InRange(seen.Count, 8, 20);
    }

    [Fact]
    public void A_coarse_channel_that_stands_still_is_flat_only_once_the_others_work()
    {
        // A step at which rest flickers by one count, as on the gForce.
        static float[] Coarse(float[] frames) => [.. frames.Select(sample => MathF.Round(sample / 0.025f))];
        static float[] Stuck(float[] frames) => [.. Coarse(frames).Select((count, at) => at % 8 < 2 ? 0 : count)];
        Use(
            Fitter.Fit(
                Wearers.Trials with
                {
                    Trials = [.. Wearers.Trials.Trials.Select(trial => trial with { Frames = Coarse(trial.Frames) })],
                },
                new FitOptions()
            ),
            new Tuning()
        );
        string[] Failed(string motion) =>
            [
                .. Stuck(_wearer.Perform(motion, 2))
                    .Chunk(8)
                    .Select(frame => _replay.Push(frame))
                    .OfType<Decision>()
                    .Select(decision => decision.Faults.Failed.ToString())
                    .Distinct(),
            ];

        Assert.Equal([""], Failed("rest"));
        Assert.Equal(["", "1 2"], Failed("hand_close"));
        Assert.Equal(["1 2"], Failed("rest"));
    }

    [Fact]
    public void Of_two_channels_the_healthy_one_is_not_blamed_when_the_other_fades()
    {
        var wearer = new SimulatedWearer(new SensorLayout(2, 1000));
        Profile profile = Fitter.Fit(wearer.Calibrate(Wearers.Labels[..3], 3), new FitOptions());
        float[] faded =
        [
            .. wearer.Perform("hand_open", 2).Select((sample, at) => at % 2 == 0 ? 0.05f * sample : sample),
        ];
        Assert.All(Wearers.Replay(profile, faded), decision => Assert.False(decision.Faults.Failed.Contains(1)));
    }

    [Fact]
    public void A_lost_packet_does_not_rename_a_failed_electrode()
    {
        _wearer.Break(2, ElectrodeFault.MainsHum);
        Do("rest", 1);
        _replay.Push([.. Enumerable.Repeat(float.NaN, 8)]);
        Assert.All(Do("rest", 1), decision => Assert.Equal(ElectrodeFault.MainsHum, decision.Faults[2]));
    }

    private void Use(Profile profile, Tuning tuning)
    {
        _replay.Dispose();
        _replay = new Replay(profile, tuning);
    }

    private Decision[] Do(string motion, double seconds, double effort = 1) =>
        [.. _wearer.Perform(motion, seconds, effort).Chunk(8).Select(frame => _replay.Push(frame)).OfType<Decision>()];
}
