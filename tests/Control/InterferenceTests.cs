using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Interfering;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>What is not muscle, laid over the simulated wearer.</summary>
public sealed class InterferenceTests
{
    /// <summary>In ranges, all joints together.</summary>
    private const double Twitch = 0.1;

    private const double ContractionMv = 0.2;

    public static IEnumerable<object[]> RawCases =>
        from decoder in (string[])["covariance", "covariance-regression", "two-site", "one-site"]
        from kind in (string[])["hum", "buzz", "heartbeat", "handling"]
        select new object[] { decoder, kind };

    [Theory]
    [MemberData(nameof(RawCases))]
    public void Over_raw_EMG_it_hardly_moves_the_limb_and_the_wearer_has_it_back_two_seconds_later(
        string decoder,
        string kind
    )
    {
        Profile profile = decoder switch
        {
            "two-site" => SiteProfiles.Pair,
            "one-site" => SiteProfiles.Lone,
            _ => Wearers.ProfileOf(decoder),
        };
        foreach (double size in (double[])[0.3, 1, 3])
        {
            using var arm = new Arm(profile);
            Assert.InRange(Travel(arm.Do("rest", 4, kind, size)), 0, Twitch);
            arm.Do("rest", 2);
            Assert.InRange(Travel(arm.Do("hand_close", 1.5)), 0.3, 2);
        }
    }

    [Theory]
    [InlineData("hum", "hum")]
    [InlineData("buzz", "buzz")]
    [InlineData("handling", "movement")]
    public void It_is_named_and_holds_the_limb_for_as_long_as_it_lasts(string kind, string name)
    {
        using var arm = new Arm(Wearers.Covariance);
        Decision[] disturbed = arm.Do("rest", 4, kind, size: 2)[15..];
        Assert.All(disturbed, decision => Assert.Equal(ControlState.Holding, decision.Command.State));
        Assert.Equal((Hazard.Interference, name), (disturbed[^1].Command.Hazard, disturbed[^1].Interference.Name()));

        Decision after = arm.Do("rest", 2)[^1];
        Assert.Equal((ControlState.Active, Interference.None), (after.Command.State, after.Interference));
    }

    [Fact]
    public void A_contraction_that_drowns_out_a_faint_hum_moves_the_limb()
    {
        using var arm = new Arm(Wearers.Covariance);
        Assert.Equal(Interference.Hum, arm.Do("rest", 3, "hum", size: 0.1)[^1].Interference);
        Assert.All(arm.Do("hand_open", 1.5, "hum", size: 0.1)[15..], decision =>
            Assert.Equal("hand_open", decision.MotionIn(Wearers.Covariance))
        );
    }

    [Fact]
    public void A_short_stretch_of_muscle_that_is_sent_over_and_over_is_no_muscle()
    {
        float[] muscle = Wearers.Perform(("hand_close", 1));
        Decision[] made = Wearers.Replay(
            Wearers.Covariance,
            [.. muscle, .. Enumerable.Repeat(muscle[^(8 * 40)..], 25).SelectMany(stretch => stretch)],
            Slow(Wearers.Covariance)
        );
        Assert.All(made.Where(decision => decision.TimeS > 1.2), decision =>
            Assert.Equal(default, decision.Command.Velocities)
        );
        Assert.Equal(Hazard.Interference, made[^1].Command.Hazard);
    }

    [Theory]
    [InlineData("buzz")]
    [InlineData("hum")]
    [InlineData("heartbeat")]
    public void A_burst_of_it_is_no_co_contraction(string kind)
    {
        using var arm = new Arm(SiteProfiles.Pair);
        foreach (double size in (double[])[0.5, 1, 2])
        {
            arm.Do("rest", 0.25, kind, size);
            Assert.Equal(Limb.Hand, arm.Do("rest", 2)[^1].Sites!.Value.Joint);
        }

        Assert.NotEqual(Limb.Hand, arm.Do("co_contraction", 1.5)[^1].Sites!.Value.Joint);
    }

    [Fact]
    public void An_electrode_that_buzzes_alone_is_done_without()
    {
        using var arm = new Arm(Wearers.Covariance) { Only = 4 };
        Decision[] resting = arm.Do("rest", 1, "buzz", size: 1.5);
        Assert.Equal(("5", ElectrodeFault.Buzz), ($"{resting[^1].Faults.Failed}", resting[^1].Faults[4]));
        Assert.InRange(Travel(resting), 0, Twitch);

        Decision closing = arm.Do("hand_close", 1, "buzz", size: 1.5)[^1];
        Assert.Equal(
            (ControlState.Degraded, "hand_close"),
            (closing.Command.State, closing.MotionIn(Wearers.Covariance))
        );
    }

    [Fact]
    public void Electrodes_that_sweat_has_joined_are_named_and_done_without()
    {
        using var arm = new Arm(Wearers.Covariance);
        arm.Do("rest", 1.5, "sweat");
        Decision opening = arm.Do("hand_open", 1, "sweat")[^1];
        Assert.Equal(("1 2", ElectrodeFault.Bridged), ($"{opening.Faults.Failed}", opening.Faults.Shared()));
        Assert.Equal(
            (ControlState.Degraded, "hand_open"),
            (opening.Command.State, opening.MotionIn(Wearers.Covariance))
        );
        Assert.Equal(ControlState.Active, arm.Do("rest", 2)[^1].Command.State);
    }

    [Theory]
    [InlineData("hum", 0.3)]
    [InlineData("buzz", 0.2)]
    [InlineData("buzz", 1)]
    [InlineData("handling", 1)]
    public void The_learner_learns_nothing_from_it(string kind, double size)
    {
        using var arm = new Arm(Wearers.Covariance);
        for (int spell = 0; spell < 4; spell++)
        {
            arm.Do("rest", 3, kind, size);
            arm.Do("rest", 2.5);
        }

        Assert.Equal(WearMemory.None, arm.Learnt);

        arm.Do("hand_close", 3);
        arm.Do("rest", 2);
        Assert.NotEqual(WearMemory.None, arm.Learnt);
    }

    [Fact]
    public void The_learner_learns_nothing_from_contractions_under_sweat()
    {
        using var arm = new Arm(Wearers.Covariance);
        foreach (string motion in Mornings.Motions)
        {
            arm.Do("rest", 2, "sweat");
            arm.Do(motion, 3, "sweat");
        }

        Assert.Equal(WearMemory.None, arm.Learnt);
    }

    [Theory]
    [InlineData("hum", 4)]
    [InlineData("buzz", 4)]
    [InlineData("hum", 2)]
    [InlineData("hum", 1)]
    public void Envelopes_that_are_too_steady_soon_stop_moving_the_limb(string kind, int channels)
    {
        Profile profile = EnvelopeProfile(channels);
        using var arm = new Arm(profile);
        Decision[] disturbed = arm.Do("rest", 6, kind, size: 0.7);
        Assert.All(disturbed.Where(decision => decision.TimeS > disturbed[0].TimeS + 1.2), decision =>
            Assert.Equal(default, decision.Command.Velocities)
        );
        Assert.Contains(disturbed, decision =>
            decision.Interference == Interference.Steady || decision.Faults.Shared() == ElectrodeFault.Saturation
        );

        arm.Do("rest", 2);
        Assert.InRange(Travel(arm.Do("hand_close", 1.5)), 0.3, 2);
    }

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(1, 0.05)]
    [InlineData(2, 0.05)]
    [InlineData(4, 0.05)]
    public void A_lone_envelope_that_jumps_to_a_steady_level_moves_nothing_even_if_it_is_noisy(
        int channels,
        double noise
    )
    {
        Profile profile = EnvelopeProfile(channels);
        foreach (float share in (float[])[0.25f, 0.5f, 0.9f])
        {
            using var replay = new Replay(profile, Slow(profile));
            (SimulatedWearer wearer, var random) = (Envelopes.Wearer(layout: profile.Layout), new Random(1));
            float level = share * profile.Electrodes[0].Loud;
            replay.Play(wearer.Perform("rest", 1));
            float[] jumped =
            [
                .. wearer
                    .Perform("rest", 5)
                    .Select(
                        (sample, at) =>
                            at % channels > 0
                                ? sample
                                : (float)(level * (1 + (noise * (random.NextDouble() - 0.5) * 3.5)))
                    ),
            ];
            Assert.InRange(Travel(replay.Play(jumped)), 0, 0.02);
        }
    }

    [Fact]
    public void A_wearer_who_cannot_quite_relax_gets_firm_contractions_back_and_gentle_ones_after_real_rest()
    {
        using var arm = new Arm(Wearers.Covariance);
        arm.Tune("""{"joints": {"hand": {"gain": 0.01, "threshold": 0.01}}, "pattern_tolerance": 1}""");
        Assert.InRange(Travel(arm.Do("hand_close", 1.5, effort: 0.25)), 0.02, 1);
        arm.Do("hand_close", 2, "hum", size: 3, effort: 0.25);
        Decision[] tense = arm.Do("hand_close", 4, effort: 0.25);
        Assert.Equal((ControlState.Active, 0), (tense[^1].Command.State, Travel(tense)));

        Assert.Equal("hand_open", arm.Do("hand_open", 1)[^1].MotionIn(Wearers.Covariance));
        arm.Do("rest", 1.5);
        Assert.InRange(Travel(arm.Do("hand_close", 1.5, effort: 0.25)), 0.02, 1);
    }

    [Fact]
    public void A_firm_contraction_does_not_end_a_hold()
    {
        using var arm = new Arm(Wearers.Covariance);
        arm.Do("hand_close", 2, "hum", size: 6);
        Assert.All(arm.Do("hand_close", 4), decision => Assert.Equal(ControlState.Holding, decision.Command.State));
    }

    [Fact]
    public void A_fit_leaves_out_a_trial_with_a_buzz_and_a_check_in_that_has_no_other_is_refused()
    {
        Trial Buzzing(Trial trial) =>
            trial with
            {
                Frames = Spoilt(trial.Frames, Wearers.Covariance, New("buzz", Wearers.Covariance, 2)),
            };
        TrialList clean = Wearers.Trials;
        List<string> notes = [];
        Profile fitted = Fitter.Fit(
            clean with
            {
                Trials = [.. clean.Trials, Buzzing(clean.Trials[1])],
            },
            new() { Note = notes.Add }
        );
        Assert.Contains(notes, note =>
            note.StartsWith("'hand_close' was recorded with a buzz", StringComparison.Ordinal)
        );
        Assert.Equal(Wearers.Covariance.Statistics.Patterns, fitted.Statistics.Patterns);

        TrialList checkIn = clean with
        {
            Trials = [clean.Trials[0], Buzzing(clean.Trials[1]), clean.Trials[2], clean.Trials[3]],
        };
        Assert.Contains(
            "a buzz",
            Assert.Throws<InputException>(() => Fitter.Fit(checkIn, new() { From = Wearers.Covariance })).Message
        );
    }

    [Fact]
    public void Recognising_it_allocates_nothing()
    {
        foreach (Profile profile in (Profile[])[SiteProfiles.Pair, EnvelopeProfile(2)])
        {
            float[] frames = Spoilt(
                new SimulatedWearer(profile.Layout, profile.SignalKind).Perform("rest", 3),
                profile,
                New("hum", profile, 1)
            );
            Wearers.Replay(profile, frames);
            using var replay = new Replay(profile, Tuning.For(profile));
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int at = 0; at < frames.Length; at += profile.Layout.Channels)
            {
                replay.Push(frames.AsSpan(at, profile.Layout.Channels));
            }

            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
            Assert.Equal(ControlState.Holding, replay.Step.Gate.Current.State);
        }
    }

    private static Profile EnvelopeProfile(int channels)
    {
        string[] labels = channels == 1 ? ["rest", "hand_close"] : ["rest", "hand_close", "hand_open"];
        return channels == 4
            ? Envelopes.Profile
            : Fitter.Fit(Envelopes.Wearer(seed: 0, new(channels, 500)).Calibrate(labels, 3), SiteProfiles.Options);
    }

    /// <summary>So that no joint is stopped by the end of its travel.</summary>
    private static Tuning Slow(Profile profile) =>
        Tuning.For(profile) with
        {
            Joints = [.. Tuning.For(profile).Joints.Select(joint => joint with { Gain = 0.01 })],
        };

    /// <summary>As it would be at a gain of 1.</summary>
    private static double Travel(Decision[] decisions) =>
        decisions.Sum(decision =>
            Enumerable.Range(0, Limb.Joints.Length).Sum(joint => Math.Abs(decision.Command.Velocities[joint]))
        )
        * (decisions[1].TimeS - decisions[0].TimeS)
        / 0.01;

    private static Disturbance New(string kind, Profile profile, double size) =>
        new(Disturbance.Named(kind), profile.Layout, profile.SignalKind.IsSmooth, size * ContractionMv, seed: 3);

    private static float[] Spoilt(float[] frames, Profile profile, Disturbance disturbance)
    {
        float[] spoilt = [.. frames];
        for (int at = 0; at < spoilt.Length; at += profile.Layout.Channels)
        {
            disturbance.Spoil(spoilt.AsSpan(at, profile.Layout.Channels));
        }

        return spoilt;
    }

    private sealed class Arm : IDisposable
    {
        private readonly Profile _profile;
        private readonly Replay _replay;
        private readonly SimulatedWearer _wearer;

        public Arm(Profile profile)
        {
            (_profile, _replay, _wearer) = (
                profile,
                new(profile, Slow(profile)),
                new(profile.Layout, profile.SignalKind, seed: 7)
            );
            Do("rest", 1);
        }

        /// <summary>The one electrode that interference reaches, if not all.</summary>
        public int? Only { get; init; }

        public WearMemory Learnt => _replay.Step.Learning!.Remembered;

        public void Tune(string json) => _replay.Step.Tuning = Wearers.Tuned(json, _profile);

        public Decision[] Do(string motion, double seconds, string? kind = null, double size = 1, double effort = 1)
        {
            float[] clean = _wearer.Perform(motion, seconds, effort);
            float[] spoilt = kind is null ? clean : Spoilt(clean, _profile, New(kind, _profile, size));
            return _replay.Play([
                .. spoilt.Select(
                    (sample, at) => Only is { } only && at % _profile.Layout.Channels != only ? clean[at] : sample
                ),
            ]);
        }

        public void Dispose() => _replay.Dispose();
    }
}
