using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class BadElectrodeFinderTests
{
    private readonly List<string> _notes = [];

    [Theory]
    [InlineData("flat", "electrode 3 is dead", true)]
    [InlineData("lost", "electrode 3 is dead", true)]
    [InlineData("railed", "electrode 3 is clipped", true)]
    [InlineData("clipped", "electrode 3 is clipped", false)]
    [InlineData("bridged", "electrodes 2 and 3 are bridged", false)]
    public void A_bad_electrode_is_named_and_does_not_break_the_fit(string damage, string note, bool leftOut)
    {
        float[] Damaged(float[] frames) =>
            [
                .. frames.Select(
                    (sample, at) =>
                        at % 8 != 2
                            ? sample
                            : damage switch
                            {
                                "flat" => 1,
                                "lost" => float.NaN,
                                "railed" => Math.Clamp(200 * sample, -1, 1),
                                "clipped" => Math.Clamp(sample, -0.4f, 0.4f),
                                _ => frames[at - 1],
                            }
                ),
            ];
        TrialList trials = Wearers.Trials with
        {
            Trials = [.. Wearers.Trials.Trials.Select(trial => trial with { Frames = Damaged(trial.Frames) })],
        };
        Profile profile = Fitter.Fit(trials, new FitOptions { Note = _notes.Add });
        Assert.StartsWith(note, Assert.Single(_notes));
        Assert.Equal(leftOut ? [2] : [], profile.UnusedChannels);

        // One that was left out does no harm if it comes back to life.
        float[] live = Wearers.Perform(("hand_open", 1));
        Assert.All(leftOut ? [Damaged(live), live] : (float[][])[Damaged(live)], frames =>
        {
            Decision last = Wearers.Replay(profile, frames)[^1];
            Assert.Equal(("hand_open", ControlState.Active), (last.LabelIn(profile), last.Command.State));
        });
    }

    [Fact]
    public void An_electrode_that_dies_partway_is_named()
    {
        Trial Dying(Trial trial, int index) =>
            trial with
            {
                Frames = [.. trial.Frames.Select((sample, at) => index >= 16 && at % 8 == 3 ? 0 : sample)],
            };
        Profile profile = Fitter.Fit(
            Wearers.Trials with
            {
                Trials = [.. Wearers.Trials.Trials.Select(Dying)],
            },
            new FitOptions { Note = _notes.Add }
        );
        Assert.StartsWith("electrode 4 is dead in 5 of the trials", Assert.Single(_notes));
        Assert.Equal([3], profile.UnusedChannels);
    }

    [SkippableFact]
    public void The_two_identical_channels_of_a_real_recording_are_named()
    {
        Trial[] trials =
        [
            .. Directory
                .GetFiles(Repository.Data("force/p1/trials"), "d?_r?.csv")
                .Order()
                .Select(path =>
                {
                    using var recording = new RecordingReader(path);
                    return new Trial(Path.GetFileName(path)[..2], recording.ReadToEnd());
                }),
        ];
        Profile profile = Fitter.Fit(
            new TrialList("force", Wearers.Layout, trials),
            new FitOptions { Note = _notes.Add }
        );
        Assert.StartsWith(
            "electrodes 5 and 6 are bridged",
            Assert.Single(_notes, note => note.StartsWith("electrode", StringComparison.Ordinal))
        );
        Assert.InRange(profile.Covariance.Calibration.HeldOutAccuracy, 70, 100);
    }
}
