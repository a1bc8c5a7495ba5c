using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

public class ReplayConfigTests
{
    [Fact]
    public void Replay_takes_the_profile_of_its_config()
    {
        using var scratch = new Scratch();
        ProfileFile.Save(Wearers.Covariance, scratch["me.profile"]);
        string recording = scratch.WriteRecording("a.csv", Wearers.Perform(("hand_close", 1)), Wearers.Layout.Channels);
        string config = scratch.Write("limb.jsonc", """{"profile": "me.profile"}""");
        Assert.Contains("hand_close", Child.Prosthetic("replay", recording, "--config", config).Succeeded().Output);
    }
}
