using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Signals;

/// <summary>Raw EMG as a DC-coupled amplifier gives it.</summary>
public class WanderingOffsetTests
{
    private static readonly SensorLayout Layout = Wearers.Layout;
    private static readonly float[] Performance = Wearers.Perform(
        ("rest", 2),
        ("hand_close", 2),
        ("rest", 2),
        ("hand_open", 2)
    );

    [Theory]
    [InlineData(0.05, 1000)]
    [InlineData(0.25, 100)]
    public void A_fit_takes_it_for_raw_EMG_and_keeps_every_electrode(double hz, double size)
    {
        TrialList trials = Wearers.Trials with
        {
            Trials =
            [
                .. Wearers.Trials.Trials.Select(trial => trial with { Frames = Wandering(trial.Frames, hz, size) }),
            ],
        };
        Assert.Same(SignalKind.RawEmg, SignalGuess.Of(trials.Trials.Select(trial => trial.Frames), Layout));
        Assert.True(BadElectrodeFinder.Examine(trials, SignalKind.RawEmg, _ => { }).Unused.IsEmpty);
    }

    [Fact]
    public void An_offset_that_walks_at_random_is_no_envelope_either()
    {
        (var random, float[] offsets) = (new Random(1), new float[Layout.Channels]);
        float[] frames =
        [
            .. Performance.Select(
                (sample, at) =>
                    100
                    + sample
                    + (
                        offsets[at % Layout.Channels] +=
                            Wearers.Covariance.Statistics.Deviations[at % Layout.Channels]
                            * (random.NextSingle() - 0.5f)
                    )
            ),
        ];
        Assert.Same(SignalKind.RawEmg, SignalGuess.Of([frames], Layout));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(4)]
    public void Inputs_that_are_switched_off_are_no_envelopes(double afterS) =>
        Assert.Same(
            SignalKind.RawEmg,
            SignalGuess.Of(
                [
                    [
                        .. Performance.Select(
                            (sample, at) =>
                                at % Layout.Channels == 0 ? sample
                                : at < afterS * Layout.RateHz * Layout.Channels ? 187_500
                                : 0
                        ),
                    ],
                ],
                Layout
            )
        );

    [Fact]
    public void One_large_slow_channel_does_not_make_envelopes_of_the_others() =>
        Assert.Same(
            SignalKind.RawEmg,
            SignalGuess.Of(
                [
                    [
                        .. Performance.Select(
                            (sample, at) =>
                                at % Layout.Channels == 0
                                    ? 500 + (400 * MathF.Sin(4 * at / (float)Layout.RateHz / Layout.Channels))
                                    : sample
                        ),
                    ],
                ],
                Layout
            )
        );

    [Theory]
    [InlineData(0.05, 1000)]
    [InlineData(0.25, 100)]
    public void The_limb_moves_as_it_does_without_it(double hz, double size)
    {
        Decision[] Settled(float[] frames) =>
            [.. Wearers.Replay(Wearers.Covariance, frames).Where(decision => decision.TimeS > 1.5)];
        (Decision[] steady, Decision[] wandering) = (Settled(Performance), Settled(Wandering(Performance, hz, size)));
        Assert.Contains(steady, decision => decision.LabelIn(Wearers.Covariance) == "hand_close");
        Assert.Equal(
            steady.Select(decision => (decision.Command.State, decision.Accepted)),
            wandering.Select(decision => (decision.Command.State, decision.Accepted))
        );
    }

    /// <param name="size">Times each channel's level in the calibration.</param>
    private static float[] Wandering(float[] frames, double hz, double size) =>
        [
            .. frames.Select(
                (sample, at) =>
                {
                    (int frame, int channel) = Math.DivRem(at, Layout.Channels);
                    double sway = 2 + Math.Sin((Math.Tau * hz * frame / Layout.RateHz) + channel);
                    return (float)(sample + (size * Wearers.Covariance.Statistics.Deviations[channel] * sway));
                }
            ),
        ];
}
