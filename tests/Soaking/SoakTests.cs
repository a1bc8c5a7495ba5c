using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Tests.Soaking;

public class SoakTests
{
    [Fact]
    public void No_storm_of_faults_breaks_a_limit_or_keeps_the_limb_from_recovering()
    {
        var tally = new Tally();
        foreach (int seed in Enumerable.Range(1, 120))
        {
            string? failure = Episode.Run(seed, tally);
            Assert.True(failure is null, failure);
        }

        // A soak that never struck a moving limb would pass all the rest.
        Assert.All(tally.Faults, fault => Assert.True(fault.Value.WhileMoving >= 10));
        Assert.InRange(tally.Contacts, 1000, long.MaxValue);
        Assert.InRange(tally.PressesAtTheLimit, 100, long.MaxValue);
        Assert.InRange(tally.Pushes, 50, long.MaxValue);
        Assert.InRange(tally.BridgedMoves, 100, long.MaxValue);
        Assert.InRange(tally.SwapsWhileMoving, 5, long.MaxValue);
        Assert.InRange(tally.MisplacedHolds, 50, long.MaxValue);
        Assert.InRange(tally.LimbsWithFingers, 30, 90);
        Assert.InRange(tally.LimbsThatLackJoints, 3, 40);
        Assert.All(
            (SwitchOutcome[])
                [SwitchOutcome.CoContraction, SwitchOutcome.FastRise, SwitchOutcome.Button, SwitchOutcome.Timeout],
            outcome => Assert.Contains(outcome, tally.Switches.Keys)
        );
        Assert.Contains(Hazard.Interference, tally.Hazards);
        Assert.Contains(Hazard.ImplausibleContraction, tally.Hazards);
        Assert.All(
            (Hazard[])
                [
                    Hazard.None,
                    Hazard.Opened,
                    Hazard.StaleData,
                    Hazard.DecoderFailed,
                    Hazard.Supervised,
                    Hazard.Interference,
                ],
            hazard => Assert.Contains(hazard, tally.OpenedIn)
        );
        Assert.Equal(
            [
                "ONNX network",
                "classifier",
                "one site",
                "regression, by position",
                "regression, by velocity",
                "two sites",
            ],
            tally.HoursByMode.Keys
        );
    }

    [Fact]
    public void A_seed_repeats_its_run()
    {
        static string Run(int seed)
        {
            var tally = new Tally();
            return $"{Episode.Run(seed, tally)} {tally} {tally.Hours:R}";
        }

        Assert.Equal(Run(10), Run(10));
        Assert.NotEqual(Run(10), Run(11));
    }
}
