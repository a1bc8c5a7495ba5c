using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>Each fault strikes the whole loop, on a virtual clock, while the hand is closing.</summary>
public sealed class FaultTests : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMilliseconds(150);

    private readonly SimulatedWearer _wearer = new(Wearers.Layout, seed: 7);
    private TamperedDecoder _decoder = null!;
    private Bench _bench = null!;
    private TimeSpan _struckAt;

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Stale_data()
    {
        StartClosing(Wearers.Covariance);
        _bench.Wait(TimeSpan.FromSeconds(1));
        AssertHeldThenResumes(Hazard.StaleData);
    }

    [Theory]
    [InlineData("zero", Hazard.ElectrodesFailed, 40)]
    [InlineData("zero", Hazard.ElectrodesFailed, 200)]
    [InlineData("stuck at a rail", Hazard.ElectrodesFailed, 40)]
    [InlineData("clipped", Hazard.ElectrodesFailed, 40)]
    [InlineData("NaN", Hazard.LostSamples, 40)]
    [InlineData("infinite", Hazard.LostSamples, 40)]
    public void An_unusable_stream(string damage, Hazard hazard, double stepMs)
    {
        StartClosing(
            stepMs == 40 ? Wearers.Covariance : Fitter.Fit(Wearers.Trials, new FitOptions { StepMs = stepMs })
        );
        _bench.Play([
            .. _wearer
                .Perform("hand_close", 1)
                .Select(sample =>
                    damage switch
                    {
                        "zero" => 0,
                        "stuck at a rail" => 5,
                        "clipped" => Math.Clamp(500 * sample, -5, 5),
                        "NaN" => float.NaN,
                        _ => float.PositiveInfinity,
                    }
                ),
        ]);
        AssertHeldThenResumes(hazard);
    }

    [Fact]
    public void Samples_that_only_trickle_in()
    {
        StartClosing(Wearers.Covariance);
        foreach (float[] frame in _wearer.Perform("hand_close", 0.01).Chunk(8))
        {
            _bench.Wait(TimeSpan.FromMilliseconds(90));
            _bench.Deliver(frame);
            _bench.Poll();
        }

        AssertHeldThenResumes(Hazard.StaleData);
    }

    [Fact]
    public void A_ring_that_overflows_marks_the_gap()
    {
        StartClosing(Wearers.Covariance);
        _bench.Deliver(_wearer.Perform("hand_close", 3));
        _bench.Poll();
        Assert.True(_bench.Latest.IsDriving);
        _bench.Play(_wearer.Perform("hand_close", 0.064));
        Assert.Equal(Hazard.LostSamples, _bench.Latest.Hazard);
    }

    [Fact]
    public void A_gap_that_is_too_long_to_bridge()
    {
        StartClosing(Wearers.Covariance);
        _bench.Play([.. Enumerable.Repeat(float.NaN, 8 * 400), .. _wearer.Perform("hand_close", 1)]);
        AssertHeldThenResumes(Hazard.LostSamples);
    }

    [Fact]
    public void A_long_gap_holds_a_limb_that_is_being_led_with_an_electrode_already_failed()
    {
        StartClosing(Wearers.Covariance);
        _wearer.Break(2, ElectrodeFault.Saturation);
        _bench.Loop.Supervision = new Supervision(JointValues.All(0));
        _bench.Play(_wearer.Perform("rest", 1));
        Assert.True(_bench.Latest.Velocities[Limb.Hand] < 0);

        _bench.Loop.Feed.Lose(64);
        _bench.Poll();
        Assert.Equal((ControlState.Holding, Hazard.LostSamples), (_bench.Latest.State, _bench.Latest.Hazard));
    }

    [Fact]
    public void A_control_thread_that_hangs_as_the_data_grows_stale_does_not_put_off_the_stop()
    {
        StartClosing(Wearers.Covariance);
        _bench.Wait(TimeSpan.FromMilliseconds(100));
        _bench.Poll();
        _bench.ControlHangs = true;
        _bench.Wait(TimeSpan.FromSeconds(1));
        _bench.ControlHangs = false;
        AssertHeldThenResumes(Hazard.StaleData);
    }

    [Theory]
    [InlineData("covariance", true)]
    [InlineData("covariance", false)]
    [InlineData("cnn-rnn", true)]
    [InlineData("cnn-rnn", false)]
    public void A_decoder_that_throws_or_gives_NaN(string decoder, bool throws)
    {
        StartClosing(Wearers.ProfileOf(decoder));
        _decoder.Tamper = scores => scores[1] = throws ? throw new InvalidOperationException("broken") : float.NaN;
        _bench.Play(_wearer.Perform("hand_close", 1));

        // The network stays broken, so that only its fallback can resume.
        _decoder.Tamper = decoder == "covariance" ? null : _decoder.Tamper;
        AssertHeldThenResumes(Hazard.DecoderFailed);
        Assert.Equal(
            decoder == "covariance" ? Fallback.None : Fallback.InferenceFailed,
            _bench.Decisions.Last().Fallback
        );
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(5)]
    public void A_hung_control_thread(double seconds)
    {
        StartClosing(Wearers.Covariance);
        _bench.ControlHangs = true;
        _bench.Play(_wearer.Perform("hand_close", seconds));
        _bench.ControlHangs = false;
        AssertHeldThenResumes(Hazard.ControlHung);
        Assert.Equal(seconds > 2, _bench.Loop.Feed.Dropped > 0);
    }

    [Fact]
    public void An_output_that_fails_is_taken_up_where_it_is_found()
    {
        StartClosing(Wearers.Covariance);
        _bench.Limb.Unplugged = true;
        _bench.Play(_wearer.Perform("rest", 2));
        Assert.Equal(
            (Hazard.OutputFailed, "unplugged"),
            (_bench.Latest.Hazard, _bench.Seen[^1].OutputFailure?.Message)
        );
        Assert.Equal(ControlState.Holding, _bench.Decisions.Last().Command.State);

        _bench.Limb.Writes.Clear();
        (_bench.Limb.Unplugged, _bench.Limb.FoundAt) = (false, JointValues.All(0.2f));
        _bench.Play(_wearer.Perform("rest", 1));
        Assert.Equal(ControlState.Active, _bench.Latest.State);
        Assert.All(_bench.Limb.Writes, write => Assert.Equal(JointValues.All(0.2f), write.Command.Positions));
    }

    [Fact]
    public void An_output_that_cannot_tell_where_it_is_is_taken_up_at_the_last_write_that_reached_it()
    {
        StartClosing(Wearers.Covariance);
        _bench.Limb.Unplugged = true;
        _bench.Play(_wearer.Perform("hand_close", 0.08), () => 80);
        _bench.Limb.Unplugged = false;
        _bench.Play(_wearer.Perform("hand_close", 0.5));

        Command last = _bench.Limb.Writes.Last(write => write.Command.IsDriving).Command;
        Command held = _bench.Limb.Writes.Last().Command;
        Assert.Equal((ControlState.Holding, last.Positions), (held.State, held.Positions));
    }

    [Fact]
    public void A_write_that_blocks_is_not_followed_by_a_jump()
    {
        StartClosing(Wearers.Covariance);
        JointValues before = _bench.Latest.Positions;
        foreach (float[] packet in _wearer.Perform("hand_close", 0.32).Chunk(16 * 8))
        {
            _bench.Time.Advance(TimeSpan.FromMilliseconds(16));
            _bench.Deliver(packet);
            _bench.Loop.Control.Poll();
        }

        _bench.Play(_wearer.Perform("hand_close", 0.3));
        Assert.Equal((Hazard.OutputLate, before), (_bench.Latest.Hazard, _bench.Latest.Positions));
    }

    [Fact]
    public void A_stop_lasts_until_armed()
    {
        StartClosing(Wearers.Covariance);
        _bench.Loop.Stop();
        _bench.Play(_wearer.Perform("rest", 2));
        Assert.Equal(ControlState.Stopped, _bench.Latest.State);
        _bench.Loop.Arm();
        AssertHeldThenResumes(Hazard.None);
    }

    [Fact]
    public void A_network_that_keeps_missing_its_deadline_gives_way_but_one_slow_run_does_not()
    {
        StartClosing(Wearers.Network);
        int slowRuns = 0;
        _decoder.Tamper = _ => _bench.Time.Advance(TimeSpan.FromMilliseconds(slowRuns-- > 0 ? 45 : 0));

        slowRuns = 1;
        _bench.Play(_wearer.Perform("rest", 2));
        Assert.Equal(Fallback.None, _bench.Decisions.Last().Fallback);

        slowRuns = int.MaxValue;
        _bench.Play(_wearer.Perform("rest", 2));
        int calls = _decoder.Calls;
        _bench.Play(_wearer.Perform("wrist_flexion", 1));
        Assert.Equal((Fallback.DeadlinesMissed, calls), (_bench.Decisions.Last().Fallback, _decoder.Calls));
        Assert.InRange(_bench.Latest.Positions[Limb.Wrist], 0, 0.3);
    }

    [Fact]
    public void A_decoder_that_never_catches_up_does_not_put_off_a_change_of_profile()
    {
        StartClosing(Wearers.Covariance);
        int calls = _decoder.Calls;
        _decoder.Tamper = _ =>
        {
            if (_decoder.Calls == calls + 1)
            {
                _bench.Loop.Use(Wearers.Covariance, _bench.Loop.Tuning);
            }

            // Each window takes so long that the next is waiting.
            _bench.Time.Advance(TimeSpan.FromMilliseconds(40));
            _bench.Deliver(_wearer.Perform("hand_close", _decoder.Calls < calls + 20 ? 0.04 : 0.001));
            _bench.Loop.Output.Poll();
        };
        _bench.Play(_wearer.Perform("hand_close", 0.1));
        AssertHeldThenResumes(Hazard.ProfileChanged);
    }

    private void StartClosing(Profile profile)
    {
        _decoder = new TamperedDecoder(
            profile.Network is null ? new CovarianceDecoder(profile) : new NetworkDecoder(profile)
        );
        _bench = new Bench(profile, Wearers.Tuned("""{"joints": {"hand": {"gain": 0.3}}}"""), time =>
            profile.Network is null
                ? new Recogniser(profile, _decoder, () => null, time)
                : new Recogniser(profile, new CovarianceDecoder(profile), () => _decoder, time)
        );
        _bench.Play([.. _wearer.Perform("rest", 1), .. _wearer.Perform("hand_close", 0.8)]);
        Assert.True(_bench.Latest.Velocities[Limb.Hand] > 0);
        _struckAt = _bench.Now;
    }

    private void AssertHeldThenResumes(Hazard hazard)
    {
        // The fault is over, but the wearer is still contracting.
        _bench.Play(_wearer.Perform("hand_close", hazard == Hazard.None ? 0 : 1));
        (TimeSpan At, Command Command)[] held =
        [
            .. _bench.Limb.Writes.SkipWhile(write => write.At <= _struckAt || write.Command.IsDriving),
        ];
        Assert.InRange(held[0].At, _struckAt, _struckAt + Limit);
        Assert.Equal(hazard, held[0].Command.Hazard);
        Assert.Equal(
            _bench.Limb.Writes.Last(write => write.Command.IsDriving).Command.Positions,
            held[0].Command.Positions
        );
        Assert.All(held, write =>
            Assert.Equal(
                (false, default, held[0].Command.Positions),
                (write.Command.IsDriving, write.Command.Velocities, write.Command.Positions)
            )
        );

        _bench.Play(_wearer.Perform("rest", 1.5));
        Assert.Equal((ControlState.Active, held[0].Command.Positions), (_bench.Latest.State, _bench.Latest.Positions));
        _bench.Play(_wearer.Perform("hand_open", 1));
        Assert.True(_bench.Latest.Velocities[Limb.Hand] < 0);
    }
}
