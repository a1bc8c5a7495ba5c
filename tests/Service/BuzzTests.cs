using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Service;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation.Holding;
using ProstheticController.Tests.Feeling;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class BuzzTests : ControllerBench, IBuzzer
{
    private readonly List<Buzz> _felt = [];

    private IEnumerable<BuzzCause> Causes => _felt.Select(buzz => buzz.Cause);

    void IBuzzer.Buzz(Buzz buzz) => _felt.Add(buzz);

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

        (var buzzes, Sighting seen) = (new Buzzes(Bench.Loop, this), Sighting.Before(Bench.Loop));
        foreach (Snapshot snapshot in Bench.Seen)
        {
            buzzes.Take(seen = seen.After(snapshot), null);
            Assert.Equal(seen.Decision.Faults.Failed.IsEmpty, _felt.Count == 0);
        }

        Assert.Equal([BuzzCause.Fault], Causes);
    }

    [Theory]
    [InlineData("{}", "Change Contact Release")]
    [InlineData("""{"buzz": {"force": true, "change": false}}""", "Contact Force Release")]
    [InlineData("""{"buzz": {"contact": false, "letting_go": false}}""", "Change")]
    public void A_grip_contact_force_and_letting_go_are_told_as_the_tuning_asks_and_the_buzz_tightens_nothing(
        string tuning,
        string told
    )
    {
        using var hand = new Grasping(BenchLimb.Named("abilityhand"), Grasping.Firm, tuning);
        (var buzzes, Sighting seen) = (new Buzzes(hand.Bench.Loop, this), Sighting.Before(hand.Bench.Loop));
        bool Follow()
        {
            buzzes.Take(seen = seen.After(hand.Seen[^1]), null);
            return false;
        }

        hand.Bench.Loop.ChooseGrip("chuck");
        hand.Do("rest", 1.5, until: Follow);
        hand.Do("hand_close", 8, effort: 0.6, Follow);
        Assert.InRange(hand.ForceN, 0.5, 2.5);
        hand.Bench.Loop.Tuning = hand.Bench.Loop.Tuning with
        {
            Grips = [.. GripShape.Shipped.Select(grip => GripShape.Shipped[0] with { Name = grip.Name })],
        };
        hand.Do("hand_close", 3, effort: 1, Follow);
        hand.Do("hand_open", 3, until: Follow);
        Assert.Equal(told, string.Join(' ', Causes.Distinct()));
        TimeSpan[] lengths = [.. _felt.Where(buzz => buzz.Cause == BuzzCause.Force).Select(buzz => buzz.Length)];
        Assert.Equal(lengths.Order().Distinct(), lengths);
    }

    [Fact]
    public void What_looks_like_a_contraction_during_a_buzz_moves_nothing_and_teaches_nothing()
    {
        (float Hand, int Learnt) Burst()
        {
            Do("hand_close", 0.6);
            Do("rest", 2);
            return (Bench.Latest.Positions[Limb.Hand], Bench.Loop.Learning!.Remembered.Contractions.Length);
        }

        Bench.Loop.ExpectShaking(TimeSpan.FromSeconds(1));
        Assert.Equal((0.5f, 0), Burst());
        Assert.True(Burst() is (> 0.6f, 1));
    }

    [Fact]
    public void A_movement_goes_on_through_a_buzz()
    {
        Tune("""{"joints": {"hand": {"gain": 0.2}}}""");
        Do("hand_open", 1);
        Bench.Loop.ExpectShaking(TimeSpan.FromSeconds(1));
        Do("hand_open", 0.5);
        Assert.InRange(Bench.Latest.Velocities[Limb.Hand], -0.21, -0.08);
    }
}
