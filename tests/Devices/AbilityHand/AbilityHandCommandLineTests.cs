using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.AbilityHand;

public sealed class AbilityHandCommandLineTests : IDisposable
{
    private readonly TappedHand _hand = new(10, 20, 30, 40, 50, -60);

    public void Dispose() => _hand.Dispose();

    [Fact]
    public void The_command_that_emulate_prints_drives_the_hand()
    {
        using var emulate = new Child([
            "sh",
            "-c",
            $"'{Child.Executable}' emulate abilityhand --at '{_hand.Path} 2' 2>&1",
        ]);
        emulate.WaitFor("prosthetic run");
        string command = emulate
            .Output.Split('\n')
            .Single(line => line.StartsWith("prosthetic run", StringComparison.Ordinal));
        using var run = new Child(["sh", "-c", $"'{AppContext.BaseDirectory}'{command}"]);
        run.WaitFor("motion  hand_close");
        emulate.WaitFor("following position commands");
    }

    [Fact]
    public void Doctor_gives_the_pose_and_commands_nothing()
    {
        Assert.Contains("10, 20, 30 and 40 degrees, thumb at 50, turned -60", Prosthetic("doctor").Succeeded().Output);
        Assert.Equal([TappedHand.Read], _hand.Headers.Distinct());
    }

    [Fact]
    public void Safe_off_takes_the_power_from_the_motors_and_sends_no_pose()
    {
        Assert.Contains("abilityhand off", Prosthetic("safe-off").Succeeded().Output);
        Assert.Equal([TappedHand.Duty], _hand.Headers.Distinct());
    }

    [Fact]
    public void Safe_off_does_not_claim_to_have_cut_a_hand_that_is_still_being_driven()
    {
        using var run = new Child([Child.Executable, "run", "--output", _hand.Emulator.Output]);
        run.WaitFor("state   active");
        Assert.Matches("PROBLEM abilityhand .*other program", Prosthetic("safe-off").Output);
    }

    [Theory]
    [InlineData(true, "We46")]
    [InlineData(false, "/dev/serial/by-id")]
    public void Every_verb_gives_the_remedy_for_a_hand_that_is_mute_or_missing(bool isPluggedIn, string remedy)
    {
        _hand.Emulator.IsMute = true;
        if (!isPluggedIn)
        {
            _hand.Unplug();
        }

        Prosthetic("run").RefusedWith(_hand.Path, remedy);
        Assert.All([Prosthetic("doctor"), Prosthetic("safe-off")], outcome =>
        {
            Assert.Equal(1, outcome.ExitCode);
            Assert.Matches($"PROBLEM abilityhand .*{remedy}", outcome.Output);
        });
    }

    private Outcome Prosthetic(string verb) => Child.Prosthetic(verb, "--output", _hand.Emulator.Output);
}
