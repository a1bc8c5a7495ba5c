using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class EnvelopeHealthTests
{
    [Theory]
    [InlineData(ElectrodeFault.Saturation, 0.3, 0.001)]
    [InlineData(ElectrodeFault.MotionArtefact, 1, 0.03)]
    public void One_that_sticks_high_or_lifts_at_rest_is_named_after_no_more_than_a_twitch(
        ElectrodeFault fault,
        double withinS,
        double mostTravel
    ) => Assert.All(Enumerable.Range(0, 4), channel =>
        {
            using var replay = new Replay(Envelopes.Profile, Tuning.For(Envelopes.Profile));
            SimulatedWearer wearer = Envelopes.Wearer();
            replay.Play(wearer.Perform("rest", 1));
            wearer.Break(channel, fault);
            Decision[] broken = replay.Play(wearer.Perform("rest", 4));

            Assert.All(broken.Where(decision => decision.TimeS > 1 + withinS), decision =>
                Assert.Equal([channel], decision.Faults.Failed.ToArray())
            );
            Assert.Equal(fault, broken[^1].Faults[channel]);
            Assert.InRange(
                0.04
                    * broken.Sum(decision =>
                        Enumerable
                            .Range(0, Limb.Joints.Length)
                            .Sum(joint => Math.Abs(decision.Command.Velocities[joint]))
                    ),
                0,
                mostTravel
            );

            wearer.Break(channel, ElectrodeFault.None);
            Assert.Equal(ControlState.Active, replay.Play(wearer.Perform("rest", 2.5))[^1].Command.State);
        });

    [Fact]
    public void A_dead_one_is_named_once_the_others_work_and_the_limb_goes_on_without_it()
    {
        using var replay = new Replay(Envelopes.Profile, Tuning.For(Envelopes.Profile));
        SimulatedWearer wearer = Envelopes.Wearer();
        wearer.Break(1, ElectrodeFault.FlatLine);
        Assert.All(replay.Play(wearer.Perform("rest", 2)), decision => Assert.True(decision.Faults.Failed.IsEmpty));

        Decision closing = replay.Play(wearer.Perform("hand_close", 1.5))[^1];
        Assert.Equal((ElectrodeFault.FlatLine, ControlState.Degraded), (closing.Faults[1], closing.Command.State));
        Assert.Equal("hand_close", closing.MotionIn(Envelopes.Profile));
        Assert.Equal(ElectrodeFault.FlatLine, replay.Play(wearer.Perform("rest", 2))[^1].Faults[1]);

        wearer.Break(1, ElectrodeFault.None);
        Assert.Equal(ControlState.Active, replay.Play(wearer.Perform("hand_close", 2))[^1].Command.State);
    }

    [Fact]
    public void A_contraction_that_clips_is_no_fault_until_it_has_lasted()
    {
        using var replay = new Replay(Envelopes.Profile, Tuning.For(Envelopes.Profile));
        SimulatedWearer wearer = Envelopes.Wearer();
        float top = Envelopes.Profile.Electrodes.Max(norm => norm.Loud);
        replay.Play(wearer.Perform("rest", 1));
        Decision[] clipped = replay.Play([
            .. wearer.Perform("hand_close", 3, effort: 1.9).Select(sample => Math.Min(sample, top)),
        ]);

        Assert.All(clipped[20..40], decision =>
            Assert.Equal(
                (ControlState.Active, "hand_close"),
                (decision.Command.State, decision.MotionIn(Envelopes.Profile))
            )
        );
        Assert.Equal(ElectrodeFault.Saturation, clipped[^1].Faults.Shared());
    }

    [Theory]
    [InlineData(ElectrodeFault.FlatLine, "dead")]
    [InlineData(ElectrodeFault.Saturation, "saturated")]
    [InlineData(ElectrodeFault.MotionArtefact, "moving on the skin")]
    public void Fit_leaves_out_one_that_was_bad_in_the_calibration(ElectrodeFault fault, string words)
    {
        SimulatedWearer wearer = Envelopes.Wearer();
        wearer.Break(2, fault);
        List<string> notes = [];
        Profile profile = Fitter.Fit(wearer.Calibrate(Envelopes.Labels, 2), new() { Note = notes.Add });
        Assert.Equal([2], profile.UnusedChannels);
        Assert.Contains(notes, note => note.StartsWith($"electrode 3 is {words}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(ElectrodeFault.FlatLine)]
    [InlineData(ElectrodeFault.Saturation)]
    [InlineData(ElectrodeFault.MotionArtefact)]
    public void A_calibration_asks_for_it_to_be_reseated_and_records_again(ElectrodeFault fault)
    {
        Profile profile = Envelopes.Profile;
        var routine = new CuedRoutine(
            profile,
            CalibrationPlan.For(profile, new(), null, ["hand_close", "hand_open"], 2, 2)
        );
        SimulatedWearer wearer = Envelopes.Wearer();
        wearer.Break(0, fault);
        List<string> requests = [];
        Rehearsal.Run(routine, new(), wearer, _ =>
        {
            requests.AddRange(routine.Display.Request is { } request ? [request] : []);
            if (requests.Count == 50)
            {
                wearer.Break(0, ElectrodeFault.None);
            }
        });

        Assert.StartsWith("electrode 1: ", requests[0]);
        Assert.Null(routine.Problem);
        Assert.Empty(Fitter.Fit(routine.Trials, new()).UnusedChannels);
    }
}
