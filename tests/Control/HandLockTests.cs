using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>The lock as the page and the console order it, on a profile without whole motions.</summary>
public sealed class HandLockTests : IDisposable
{
    private readonly Bench _bench = new(Wearers.Covariance);

    public HandLockTests() => Do(("rest", 1), ("hand_close", 1.5), ("rest", 0.5));

    private ControlLoop Loop => _bench.Loop;

    private float Hand => _bench.Latest.Positions[Limb.Hand];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("profile")]
    [InlineData("tuning")]
    [InlineData("silence")]
    [InlineData("hang")]
    [InlineData("leading")]
    public void A_locked_hand_stays_closed_through_a_change_or_a_hold_until_it_is_unlocked(string upset)
    {
        float closed = Hand;
        Loop.SetHandLock(true);
        Do(("rest", 0.1));
        switch (upset)
        {
            case "profile":
                Loop.Use(Wearers.Covariance with { }, Loop.Tuning);
                break;
            case "tuning":
                Loop.Tuning = Wearers.Tuned("""{"rejection": 0.5}""");
                break;
            case "leading":
                Loop.Supervision = new(Pose: default(JointValues));
                Do(("rest", 2));
                Loop.Supervision = null;
                break;
            default:
                _bench.ControlHangs = upset == "hang";
                _bench.Wait(TimeSpan.FromSeconds(1));
                _bench.ControlHangs = false;
                break;
        }

        Do(("rest", 1.5), ("hand_open", 1));
        Assert.Equal((ControlState.Active, true, closed), (_bench.Latest.State, Loop.IsHandLocked, Hand));

        Loop.SetHandLock(false);
        Do(("hand_open", 1));
        Assert.InRange(Hand, 0, closed - 0.5);
    }

    [Theory]
    [InlineData("lock arm", true, false)]
    [InlineData("lock profile", true, false)]
    [InlineData("profile lock profile", true, false)]
    [InlineData("lock unlock", false, false)]
    [InlineData("unlock lock", true, false)]
    [InlineData("lock stop", false, true)]
    [InlineData("lock stop arm", false, false)]
    [InlineData("stop lock", true, true)]
    [InlineData("stop unlock", false, true)]
    [InlineData("stop lock arm", true, false)]
    [InlineData("stop arm lock", true, false)]
    public void Orders_that_arrive_together_and_without_any_signal_act_in_their_order(
        string orders,
        bool locked,
        bool stopped
    )
    {
        foreach (string order in orders.Split(' '))
        {
            Action give = order switch
            {
                "stop" => Loop.Stop,
                "arm" => Loop.Arm,
                "profile" => () => Loop.Use(Wearers.Covariance with { }, Loop.Tuning),
                _ => () => Loop.SetHandLock(order == "lock"),
            };
            give();
        }

        _bench.Poll();
        Assert.Equal((locked, stopped), (Loop.IsHandLocked, _bench.Latest.State == ControlState.Stopped));
    }

    private void Do(params (string, double)[] script) => _bench.Play(Wearers.Perform(script));
}
