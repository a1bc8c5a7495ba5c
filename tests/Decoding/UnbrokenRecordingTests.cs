using System.Globalization;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Networks;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class UnbrokenRecordingTests
{
    private const int RateHz = 200;

    /// <summary>Each cue lasts 4 s. The muscles follow it 0.6 s late, both at its start and at its end.</summary>
    private static readonly string[] Cues = ["rest", "hand_close", "rest", "hand_open", "rest"];

    [Theory]
    [InlineData(2.0, "rest", "rest")]
    [InlineData(4.4, "hand_close", "rest")]
    [InlineData(6.0, "hand_close", "hand_close")]
    [InlineData(8.3, "hand_close", "rest")]
    [InlineData(10.0, "rest", "rest")]
    [InlineData(16.8, "hand_open", "rest")]
    public void At_an_onset_or_a_release_both_the_motion_and_rest_are_right(double atS, string label, string other)
    {
        TrainingSet set = Record();
        UnbrokenExample example = new UnbrokenRecording(set, default).Examples.Single(each =>
            each.End == (int)Math.Round(atS * RateHz)
        );
        Assert.Equal((label, other), (set.Labels[example.Label], set.Labels[example.OtherLabel]));
    }

    [Fact]
    public void No_frame_is_missing_and_an_unused_channel_is_silent_in_the_releases_too()
    {
        TrainingSet set = Record();
        Signal signal = new UnbrokenRecording(set, default(ChannelSet).With(1)).Signal;
        Assert.Equal(20 * RateHz, signal.Length);

        Window release = signal.Cut(9 * RateHz, RateHz / 5);
        Assert.True(release.MeanAbsolute(1) < 0.1 * release.MeanAbsolute(0));
    }

    private static TrainingSet Record()
    {
        var random = new Random(0);
        string Row(int frame)
        {
            bool isActive = Cues[Math.Max(0, frame - (6 * RateHz / 10)) / (4 * RateHz)] != "rest";
            string Sample() =>
                ((isActive ? 20 : 1) * (random.NextDouble() - 0.5)).ToString(CultureInfo.InvariantCulture);
            return $"{Sample()},{Sample()},{Cues[frame / (4 * RateHz)]}\n";
        }

        using var scratch = new Scratch();
        string path = scratch.Write(
            "r.csv",
            "emg1,emg2,label\n" + string.Concat(Enumerable.Range(0, 20 * RateHz).Select(Row))
        );
        return ClassSchemeModel.SetOf(TrialList.Read(path, new() { RateHz = RateHz }), FrontEndSettings.Default, _ =>
        { });
    }
}
