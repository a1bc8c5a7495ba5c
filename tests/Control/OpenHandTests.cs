using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Gpio;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>Opening without muscles, through the whole loop.</summary>
public sealed class OpenHandTests : IDisposable
{
    private readonly SimulatedWearer _wearer = new(Wearers.Layout, seed: 7);
    private Bench _bench = new(Wearers.Covariance);

    private ControlLoop Loop => _bench.Loop;

    private float Hand => _bench.Latest.Positions[Limb.Hand];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("no sensor", Hazard.None)]
    [InlineData("no profile", Hazard.None)]
    [InlineData("lost sensor", Hazard.StaleData)]
    [InlineData("flat", Hazard.FlatStream)]
    [InlineData("kept still", Hazard.Supervised)]
    [InlineData("misplaced", Hazard.MisplacedBand)]
    [InlineData("active", Hazard.Opened)]
    public void The_hand_alone_opens_slowly_in_any_hold_and_stops_within_300_ms_of_the_last_request(
        string trouble,
        Hazard hazard
    )
    {
        if (trouble == "no profile")
        {
            Restart(Profile.Blank(Wearers.Layout), "{}");
        }

        if (trouble != "no sensor")
        {
            Do("rest", 1);
        }

        Loop.Supervision = trouble == "kept still" ? Supervision.Still : null;
        if (trouble == "misplaced")
        {
            Loop.Tuning = Wearers.Tuned("""{"adaptation": false}""");
            Loop.Learning!.Impose(TurnedBand.Followed);
        }

        Action pass = trouble switch
        {
            "no sensor" or "lost sensor" => Silence,
            "flat" => () => _bench.Play(new float[100 * Wearers.Layout.Channels]),
            _ => () => Do("rest", 0.1),
        };
        Repeat(5, pass);
        Command before = _bench.Latest;
        Repeat(10, () => Open(pass));
        TimeSpan lastAskedAt = _bench.Now - TimeSpan.FromMilliseconds(100);
        Assert.Equal((hazard, true), (_bench.Latest.Hazard, _bench.Latest.IsOpening));
        Repeat(10, pass);

        Assert.InRange(before.Positions[Limb.Hand] - Hand, 0.24, 0.3);
        Assert.All(Enumerable.Range(0, Limb.Hand), joint =>
            Assert.Equal(before.Positions[joint], _bench.Latest.Positions[joint])
        );
        TimeSpan stillAt = _bench.Limb.Writes.First(each => each.At > lastAskedAt && !each.Command.MayMove).At;
        Assert.InRange((stillAt - lastAskedAt).TotalMilliseconds, 200, 300);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void It_overrules_a_closing_contraction_which_then_stays_without_effect_until_the_wearer_has_relaxed(
        int direction
    )
    {
        Restart(Wearers.Covariance, $$"""{"joints": {"hand": {"direction": {{direction}} } } }""");
        Do("rest", 1);
        Do("hand_close", 1.5);
        float closed = Hand;
        Repeat(20, () => Open(() => Do("hand_close", 0.1)));
        Do("hand_close", 2);
        Assert.InRange(direction * (closed - Hand), 0.45, 0.55);
        Assert.Equal(Hazard.Opened, _bench.Latest.Hazard);

        float opened = Hand;
        Do("rest", 1);
        Do("hand_open", 1);
        Assert.InRange(direction * (opened - Hand), 0.1, 1);
    }

    [Fact]
    public void Under_position_control_the_opened_hand_does_not_spring_shut()
    {
        Restart(Wearers.ProfileOf("covariance-regression"), """{"joints": {"hand": {"by_position": true}}}""");
        Do("rest", 1);
        Do("hand_close", 2);
        Repeat(45, () => Open(() => Do("hand_close", 0.1)));
        Do("hand_close", 2);
        Do("rest", 2);
        Assert.Equal((ControlState.Active, 0f), (_bench.Latest.State, Hand));
    }

    [Theory]
    [InlineData("stop open arm")]
    [InlineData("open stop arm")]
    [InlineData("lock open")]
    [InlineData("open lock")]
    [InlineData("lock open unlock")]
    public void A_request_does_not_outlast_a_stop_or_a_lock(string orders)
    {
        foreach (string order in orders.Split(' '))
        {
            Action give = order switch
            {
                "stop" => Loop.Stop,
                "arm" => Loop.Arm,
                "open" => Loop.Open,
                _ => () => Loop.SetHandLock(order == "lock"),
            };
            give();
        }

        Repeat(5, Silence);
        Assert.All(_bench.Limb.Writes, each => Assert.False(each.Command.MayMove));
        Assert.Equal((ControlState.Waiting, Limb.Midway), (_bench.Latest.State, Hand));
    }

    [Fact]
    public void Obeying_it_allocates_nothing_on_the_control_thread()
    {
        Repeat(3, () => Open(Silence));
        Loop.Open();
        _bench.Time.Advance(ControlThread.Heartbeat);
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        Loop.Control.Poll();
        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData("nothing", 0, 0)]
    [InlineData("stop", 0.2, 0.3)]
    [InlineData("lock", 0.2, 0.3)]
    public void The_button_arms_and_opens_fully_unless_a_stop_or_a_lock_comes_however_briefly(
        string order,
        double least,
        double most
    )
    {
        var button = new ButtonOpening(Loop);
        void Poll()
        {
            button.Follow(_bench.Now);
            Silence();
        }

        Loop.Stop();
        button.Begin(_bench.Now);
        Repeat(10, Poll);
        if (order == "stop")
        {
            Loop.Stop();
            Loop.Arm();
        }
        else if (order == "lock")
        {
            Loop.SetHandLock(true);
            Repeat(2, Poll);
            Loop.SetHandLock(false);
        }

        Repeat(45, Poll);
        Assert.InRange(Hand, least, most);
        Assert.Equal((ControlState.Waiting, false), (_bench.Latest.State, _bench.Latest.IsOpening));
    }

    private static void Repeat(int times, Action act)
    {
        for (int i = 0; i < times; i++)
        {
            act();
        }
    }

    private void Restart(Profile profile, string tuning)
    {
        _bench.Dispose();
        _bench = new Bench(profile, profile.IsBlank ? Tuning.For(profile) : Wearers.Tuned(tuning, profile));
    }

    private void Open(Action pass)
    {
        Loop.Open();
        _bench.Poll();
        pass();
    }

    private void Silence()
    {
        _bench.Wait(TimeSpan.FromMilliseconds(100));
        _bench.Poll();
    }

    private void Do(string label, double seconds) => _bench.Play(_wearer.Perform(label, seconds));
}
