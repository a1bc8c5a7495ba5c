using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class EnvelopeWearTests
{
    [Theory]
    [InlineData("covariance", 4, 500)]
    [InlineData("covariance", 4, 50)]
    [InlineData("covariance", 6, 2000)]
    [InlineData("covariance-regression", 4, 500)]
    public void The_hand_closes_opens_and_stands_still_as_asked(string decoder, int channels, int rateHz)
    {
        var layout = new SensorLayout(channels, rateHz);
        Profile profile = Fitter.Fit(Envelopes.Trials(layout), new() { Decoder = DecoderKind.Named(decoder) });
        using var replay = new Replay(profile, Wearers.Tuned("""{"joints": {"hand": {"gain": 0.05}}}""", profile));
        SimulatedWearer wearer = Envelopes.Wearer(layout: layout);
        foreach (
            (string label, int way) in ((string, int)[])
                [("rest", 0), ("hand_close", 1), ("rest", 0), ("hand_open", -1), ("rest", 0)]
        )
        {
            Decision[] decisions = replay.Play(wearer.Perform(label, 2.5));
            Assert.All(decisions, decision => Assert.Equal(ControlState.Active, decision.Command.State));
            Assert.All(decisions[25..], decision =>
                Assert.Equal(way, Math.Sign(decision.Command.Velocities[Limb.Hand]))
            );
        }
    }

    [Fact]
    public void A_converters_offset_and_unit_change_no_decision()
    {
        static float InCounts(float sample) => 300 + (1000 * sample);
        Profile counted = Fitter.Fit(
            Envelopes.Trials(Envelopes.Layout).Changed((sample, _) => InCounts(sample)) with
            {
                Unit = null,
            },
            new()
        );
        SimulatedWearer wearer = Envelopes.Wearer();
        float[] frames = [.. Envelopes.Labels.SelectMany(label => wearer.Perform(label, 1.5))];
        Assert.Equal(
            Wearers.Replay(Envelopes.Profile, frames).Select(decision => decision.Motion),
            Wearers.Replay(counted, [.. frames.Select(InCounts)]).Select(decision => decision.Motion)
        );
    }

    [Fact]
    public void The_drawn_out_burst_on_letting_go_moves_nothing()
    {
        static int Kicks(string held, string tuning)
        {
            using var replay = new Replay(Envelopes.Profile, Wearers.Tuned(tuning, Envelopes.Profile));
            var wearer = new SimulatedWearer(Envelopes.Layout, SignalKind.Envelope, seed: 3) { ReleaseBursts = 1 };
            List<Decision[]> releases = [];
            for (int round = 0; round < 10; round++)
            {
                replay.Play(wearer.Perform(held, 1.5));
                releases.Add(replay.Play(wearer.Perform("rest", 2)));
            }

            // Guard or no guard, the decoder takes a burst for another motion.
            Assert.Contains(releases.SelectMany(release => release), decision =>
                decision.LabelIn(Envelopes.Profile) is var label && label != "rest" && label != held
            );
            return releases.Count(release =>
                release.Any(decision => decision.MotionIn(Envelopes.Profile) is { } motion && motion != held)
            );
        }

        // On these four electrodes only the burst after opening gets as far as the guard.
        Assert.InRange(Kicks("hand_open", """{"release_guard_ms": 0}"""), 3, 10);
        Assert.Equal(0, Kicks("hand_open", "{}"));
        Assert.Equal(0, Kicks("hand_close", "{}"));
    }

    [Fact]
    public void A_check_in_restores_electrodes_whose_gains_have_changed_and_keeps_every_motion()
    {
        static float Regained(float sample, int channel) => sample * (channel % 2 == 0 ? 0.35f : 2.5f);
        TrialList brief = Envelopes.Wearer(seed: 9).Calibrate(Envelopes.Labels[..^1], 1).Changed(Regained);
        TrialList today = Envelopes.Wearer(seed: 10).Calibrate(Envelopes.Labels, 2).Changed(Regained);
        double Right(Profile profile) =>
            today.Trials.Average(trial =>
                Wearers
                    .Replay(profile, trial.Frames)[25..]
                    .Average(decision => decision.LabelIn(profile) == trial.Label ? 1.0 : 0)
            );

        Profile checkedIn = Fitter.Fit(brief, new() { From = Envelopes.Profile });
        Assert.Equal(Envelopes.Labels, checkedIn.Labels);
        Assert.InRange(Right(Envelopes.Profile), 0, 0.8);
        Assert.InRange(Right(checkedIn), 0.85, 1);
    }

    [Fact]
    public void The_learner_follows_an_electrode_that_has_grown_louder()
    {
        using var replay = new Replay(Envelopes.Profile, Tuning.For(Envelopes.Profile));
        SimulatedWearer wearer = Envelopes.Wearer();
        foreach (string label in Enumerable.Repeat(Envelopes.Labels[1..], 6).SelectMany(round => round))
        {
            float[] frames =
            [
                .. wearer.Perform("rest", 1),
                .. wearer.Perform(label, 3),
                .. wearer.Perform("rest", 1.5),
            ];
            replay.Play([.. frames.Select((sample, at) => at % 4 == 1 ? 1.6f * sample : sample)]);
        }

        Profile learnt = replay.Step.Learning!.Current.Lesson.Adapted!;
        double Growth(int channel) =>
            learnt.Statistics.Patterns[1][channel] / Envelopes.Profile.Statistics.Patterns[1][channel];
        Assert.InRange(Growth(1) / Growth(3), 1.2, 1.9);
        Assert.Null(replay.Step.Learning.Failure);
    }
}
