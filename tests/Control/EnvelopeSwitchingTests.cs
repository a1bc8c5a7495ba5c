using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public sealed class EnvelopeSwitchingTests
{
    /// <summary>About one in eight rises so sharply that it is taken for interference, and does not count.</summary>
    [Theory]
    [InlineData("co_contraction", 1, 40, 50)]
    [InlineData("hand_open", 1.3, 0, 0)]
    [InlineData("hand_close", 1.3, 0, 0)]
    public void At_the_calibrated_levels_a_co_contraction_switches_and_a_brief_hard_motion_does_not(
        string motion,
        double effort,
        int least,
        int most
    )
    {
        var layout = new SensorLayout(2, 1000);
        int Switches(int seed)
        {
            var wearer = new SimulatedWearer(layout, SignalKind.Named("envelope"), seed: seed);
            Trial Cued(string label)
            {
                wearer.Perform("rest", 1.5);
                return new(label, wearer.Perform(label, 1.5));
            }

            string[] cues = ["rest", "hand_open", "hand_close", "rest", "hand_open", "hand_close"];
            Profile profile = Fitter.Fit(new("test", layout, [.. cues.Select(Cued)]), SiteProfiles.Options);
            float[] frames =
            [
                .. Enumerable
                    .Range(0, 10)
                    .SelectMany(_ => (float[])[.. wearer.Perform("rest", 2), .. wearer.Perform(motion, 0.4, effort)]),
                .. wearer.Perform("rest", 1),
            ];
            return Wearers
                .Replay(profile, frames)
                .Count(each => each.Sites?.Attempt?.Outcome == SwitchOutcome.CoContraction);
        }

        Assert.InRange(Enumerable.Range(20, 5).Sum(Switches), least, most);
    }
}
