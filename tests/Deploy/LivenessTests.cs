using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Systemd;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Deploy;

public sealed class LivenessTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_beats_without_a_sensor_until_the_control_thread_hangs(bool isStopped)
    {
        using var bench = new Bench(ProfileFile.Load(Config.DemoProfilePath));
        var liveness = new Liveness(TimeSpan.FromMilliseconds(200));
        if (isStopped)
        {
            bench.Loop.Stop();
        }

        Assert.InRange(BeatsInASecond(), 4, 6);
        bench.ControlHangs = true;
        Assert.InRange(BeatsInASecond(), 0, 1);
        Assert.Equal(0, BeatsInASecond());
        bench.ControlHangs = false;
        Assert.InRange(BeatsInASecond(), 4, 6);

        int BeatsInASecond()
        {
            bench.Seen.Clear();
            bench.Wait(TimeSpan.FromSeconds(1));
            return bench.Seen.Count(snapshot => liveness.Beats(snapshot));
        }
    }
}
