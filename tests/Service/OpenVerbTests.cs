using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class OpenVerbTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void With_no_profile_it_opens_the_hand_fully_unless_it_is_refused_or_interrupted()
    {
        string config = _scratch.Write(
            "config.jsonc",
            """{"layout": "8@1000", "tuning": {"joints": {"hand": {"max_speed": 0.01}}}}"""
        );
        using var served = new Served(_scratch["state"], "--config", config);
        double Hand() => (double)served.Status["joints"]!["hand"]!["position"]!;

        served.Ask("POST /api/stop");
        served.Client("open").RefusedWith("stopped", "arm it first");
        served.Ask("POST /api/arm");
        served.Ask("POST /api/lock");
        served.Ask("POST /api/open").RefusedWith(409, "unlock it first");
        served.Ask("POST /api/unlock");
        Assert.Equal(0.5, Hand());
        Assert.NotNull(served.Ask("POST /api/open", null, ("Authorization", $"Bearer {served.WearerToken}")).Json);

        using (var opening = new Child([Child.Executable, "open", "--state", served.State]))
        {
            Eventually.Holds(() => Hand() < 0.49);
            opening.Signal("INT");
            Assert.Equal(130, opening.Finish().ExitCode);
        }

        Eventually.Holds(() => !(bool)served.Status["opening"]!);
        served.Client("set", "joints.hand.max_speed=1").Succeeded();
        Assert.Equal("the hand is open\n", served.Client("open").Succeeded().Output);
        Assert.Equal((0, "waiting"), (Hand(), (string?)served.Status["state"]));
    }
}
