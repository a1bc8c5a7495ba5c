using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

/// <summary>A simulated calibration, in some of whose trials the first electrode had bad contact, is fitted.</summary>
public class BadContactTests
{
    private static readonly Range[] Stretches = [Range.All, 6.., 4..5];

    private readonly List<string> _notes = [];

    public static IEnumerable<object[]> Faults =>
        from rateHz in (int[])[200, 1000]
        from fault in (string[][])
            [
                ["noise", "lifted"],
                ["saturation", "(saturated|clipped)"],
                ["mains", "hum"],
                ["artefact", "moving"],
                ["flat", "dead"],
            ]
        select new object[] { rateHz, fault[0], fault[1] };

    [Theory]
    [MemberData(nameof(Faults))]
    public void Among_enough_others_it_is_named_and_left_out(int rateHz, string fault, string words) =>
        Assert.All(Stretches, stretch =>
        {
            _notes.Clear();
            Assert.Equal([0], Fit(Spoilt(Calibration(4, rateHz), fault, stretch)));
            Assert.Matches($"^electrode 1 is .*{words}.*left out", _notes[0]);
        });

    [Theory]
    [MemberData(nameof(Faults))]
    public void With_one_or_two_electrodes_the_fit_is_refused(int rateHz, string fault, string words) =>
        Assert.All(
            from channels in (int[])[1, 2]
            from stretch in Stretches
            select Spoilt(Calibration(channels, rateHz), fault, stretch),
            trials =>
                Assert.Matches(
                    $": electrode 1 is [^;]*{words}[^;]*; too few",
                    Assert.Throws<InputException>(() => Fit(trials)).Message
                )
        );

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Lost_packets_are_no_bad_contact_and_hide_none(int channels)
    {
        var dice = new Random(1);
        TrialList Lossy(TrialList list) =>
            list with
            {
                Trials =
                [
                    .. list.Trials.Select(trial =>
                        trial with
                        {
                            Frames =
                            [
                                .. trial
                                    .Frames.Chunk(16 * channels)
                                    .SelectMany(packet =>
                                        dice.NextDouble() < 0.05 ? [.. packet.Select(_ => float.NaN)] : packet
                                    ),
                            ],
                        }
                    ),
                ],
            };
        Assert.Empty(Fit(Lossy(Calibration(channels, 1000))));
        Assert.All(channels > 1 ? ["mains", "artefact", "noise"] : (string[])[], fault =>
            Assert.Equal([0], Fit(Lossy(Spoilt(Calibration(channels, 1000), fault, 4..5))))
        );
    }

    [Fact]
    public void Movement_is_normal_while_the_wearer_idles()
    {
        TrialList moved = Spoilt(Calibration(4, 1000), "artefact", 4..5);
        TrialList idling = moved with
        {
            Trials = [.. moved.Trials.Select((trial, at) => at == 4 ? trial with { Label = Motions.Idle } : trial)],
        };
        Assert.Equal(default, BadElectrodeFinder.Examine(idling, SignalKind.RawEmg, _notes.Add).Unused);
    }

    [SkippableTheory]
    [InlineData("3dc/p1/train.csv")]
    [InlineData("3dc/p6/train.csv")]
    [InlineData("gforce/p1/train.csv")]
    [InlineData("amputee/p1/medium-train.csv")]
    public void No_electrode_of_a_real_calibration_is_left_out(string path) =>
        Assert.Equal(
            default,
            BadElectrodeFinder.Examine(TrialList.Read(Repository.Data(path)), SignalKind.RawEmg, _notes.Add).Unused
        );

    private static TrialList Calibration(int channels, int rateHz) =>
        new SimulatedWearer(new SensorLayout(channels, rateHz)).Calibrate(["rest", "hand_close", "hand_open"], 3);

    private static TrialList Spoilt(TrialList list, string fault, Range stretch)
    {
        var failure = new ElectrodeFailure(
            ElectrodeFailure.Named(fault),
            list.Offsets()[0],
            0.15f,
            list.Layout.RateHz,
            seed: 1
        );
        Trial[] trials = [.. list.Trials];
        foreach (ref Trial trial in trials.AsSpan(stretch))
        {
            trial = trial with
            {
                Frames =
                [
                    .. trial.Frames.Select(
                        (sample, at) => at % list.Layout.Channels == 0 ? failure.Spoil(sample) : sample
                    ),
                ],
            };
        }

        return list with
        {
            Trials = trials,
        };
    }

    private int[] Fit(TrialList trials) => Fitter.Fit(trials, new FitOptions { Note = _notes.Add }).UnusedChannels;
}
