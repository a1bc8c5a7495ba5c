using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Service;
using ProstheticController.Service.Port;
using ProstheticController.Service.Usage;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

/// <summary>What a wearer is told of a hold, and of opening the hand.</summary>
public sealed class HoldTests : ControllerBench
{
    [Fact]
    public void Every_hazard_has_a_cause_of_its_own_and_a_way_out()
    {
        Hold[] holds = [.. Enum.GetValues<Hazard>().Select(Hold.For)];
        Assert.Distinct(holds.Select(hold => hold.Cause));
        Assert.All(holds, hold => Assert.NotEmpty(hold.WaysOut));
    }

    [Fact]
    public void A_hold_tells_its_cause_and_the_ways_out_with_what_opening_needs_first()
    {
        Assert.Null(Controller.Status().Hold);
        Silence();
        HoldView hold = Controller.Status().Hold!;
        Assert.Equal(("stale_data", "the sensor's data stopped or came late"), (hold.Hazard, hold.Cause));
        Assert.Matches(
            "^ways out check that the sensor is on.*to let go, hold Open hand.*'prosthetic open'$",
            StatusLines.Of(Controller.Status()).ElementAt(1)
        );

        Bench.Loop.SetHandLock(true);
        Silence();
        Assert.StartsWith("to let go, unlock the hand", Controller.Status().Hold!.WaysOut[^1]);
        Bench.Loop.Stop();
        Silence();
        Assert.StartsWith("to let go, arm it", Controller.Status().Hold!.WaysOut[^1]);
    }

    [Fact]
    public void A_hold_for_interference_names_its_kind()
    {
        Assert.Null(Controller.Status().Interference);
        var phone = new Disturbance(DisturbanceKind.Buzz, Wearers.Layout, isEnvelope: false, size: 0.3, seed: 1);
        float[][] frames = [.. Wearer.Perform("rest", 1).Chunk(Wearers.Layout.Channels)];
        Array.ForEach(frames, frame => phone.Spoil(frame));
        Bench.Play([.. frames.SelectMany(frame => frame)]);
        CatchUp();

        Status status = Controller.Status();
        Assert.Equal(("holding", "buzz", "interference"), (status.State, status.Interference, status.Hold!.Hazard));
        Assert.Contains("a buzz, as from a phone", status.Hold.Cause);
    }

    [Fact]
    public void A_sensor_that_never_connected_is_named_and_not_the_wearers_lack_of_rest()
    {
        using var bench = new Bench(Wearers.Covariance);
        bench.Wait(TimeSpan.FromSeconds(1));
        Sighting seen = Sighting.Before(bench.Loop).After(bench.Seen[^1]);
        Assert.StartsWith("no signal has come from the sensor", seen.Reason(bench.Loop, fit: null));
        Assert.True(HoldView.Of(bench.Loop, seen)!.CanOpen);
    }

    [Theory]
    [InlineData("stopped", "arm it first")]
    [InlineData("locked", "unlock it first")]
    [InlineData("no hand", "has no hand")]
    [InlineData("no speed", "max_speed")]
    [InlineData("unplugged", "check its cable")]
    public async Task Opening_is_refused_with_a_cause_and_a_remedy(string obstacle, string words)
    {
        Action spoil = obstacle switch
        {
            "stopped" => Bench.Loop.Stop,
            "locked" => () => Bench.Loop.SetHandLock(true),
            "no hand" => () => Bench.Loop.Tuning = Bench.Loop.Tuning.OnLimb(Limb.Wrist),
            "no speed" => () => Tune("""{"joints": {"hand": {"max_speed": 0}}}"""),
            _ => () => Bench.Limb.Unplugged = true,
        };
        spoil();
        Silence();
        Refusal refusal = await Assert.ThrowsAsync<Refusal>(Controller.OpenAsync);
        Assert.Equal((409, false), (refusal.Status, Controller.Status().Hold!.CanOpen));
        Assert.Contains(words, refusal.Message);
    }

    [Fact]
    public void Opening_shows_in_the_status_and_is_logged_as_neither_a_movement_nor_a_fault()
    {
        for (int request = 0; request < 10; request++)
        {
            Bench.Loop.Open();
            Do("rest", 0.1);
        }

        Status status = Controller.Status();
        Assert.Equal(("holding", true, "hand_open"), (status.State, status.Opening, status.Motion));
        Do("rest", 1);
        Assert.Equal(("active", false), (Controller.Status().State, Controller.Status().Opening));
        UsageDay day = Controller.Records.Usage.All().Days.Single();
        Assert.Equal((1, 0, 0, 0), (day.Openings, day.Movements.Count, day.Holds.Count, day.HeldS));
    }

    private void Silence()
    {
        Bench.Wait(TimeSpan.FromSeconds(0.3));
        CatchUp();
    }
}
