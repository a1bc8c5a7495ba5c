using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class StopAndArmTests
{
    [Fact]
    public async Task Given_at_the_same_moment_they_leave_the_gate_as_the_loop_says_it_is()
    {
        const int Rounds = 20_000;
        using var bench = new Bench(Wearers.Covariance);
        int round = 0;
        int armed = 0;
        Task arming = Task.Factory.StartNew(
            () =>
            {
                for (int next = 1; next <= Rounds; next++)
                {
                    SpinUntil(() => Volatile.Read(ref round) >= next);
                    bench.Loop.Arm();
                    Volatile.Write(ref armed, next);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        int differing = 0;
        for (int next = 1; next <= Rounds; next++)
        {
            Volatile.Write(ref round, next);
            Thread.SpinWait(next % 16);
            bench.Loop.Stop();
            SpinUntil(() => Volatile.Read(ref armed) == next);
            bench.Loop.Control.Poll();
            differing += bench.Loop.IsStopped == (bench.Loop.Step.Gate.Current.State == ControlState.Stopped) ? 0 : 1;
        }

        await arming;
        Assert.Equal(0, differing);
    }

    /// <summary>A thread that slept would never meet the other.</summary>
    private static void SpinUntil(Func<bool> isDone)
    {
        for (SpinWait spin = default; !isDone(); )
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }
    }
}
