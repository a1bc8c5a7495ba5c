using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Service;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class BuzzTests : ControllerBench, IBuzzer
{
    private readonly List<BuzzCause> _felt = [];

    void IBuzzer.Buzz(BuzzCause cause) => _felt.Add(cause);

    [Fact]
    public void A_fault_buzzes_once_in_half_a_minute_and_a_change_of_profile_does_not()
    {
        Use(SiteProfiles.Pair);
        Use(Wearers.Covariance);
        foreach (int channel in (int[])[1, 4])
        {
            Wearer.Break(channel, ElectrodeFault.FlatLine);
            Do("rest", 1);
        }

        (var buzzes, Sighting seen) = (new Buzzes(this), Sighting.Before(Bench.Loop));
        foreach (Snapshot snapshot in Bench.Seen)
        {
            buzzes.Take(seen = seen.After(snapshot), null);
            Assert.Equal(seen.Decision.Faults.Failed.IsEmpty, _felt.Count == 0);
        }

        Assert.Equal([BuzzCause.Fault], _felt);
    }
}
