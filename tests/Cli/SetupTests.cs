using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

public sealed class SetupTests : IDisposable
{
    private const string Armband = "gforce://AA:BB:CC:DD:EE:FF";

    private readonly Scratch _scratch = new();

    private string Config => _scratch["limb.jsonc"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_guides_build_takes_two_answers_keeps_other_settings_and_ends_with_the_code()
    {
        const string Earlier =
            """{ "limits": { "hand": { "max_speed": 1 } }, "pwm": { "servos": { "hand": { "channel": 1, "max_pulse_us": 1800 } } } } // mine""";
        File.WriteAllText(Config, Earlier);
        Outcome outcome = Setup("--source", Armband, "--limb", "servos", "--yes");

        // This machine has no armband and no PWM, and doctor says so.
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"(?s)PROBLEM.*https://.*:8750/\?token=\w+.*█.*\n$", outcome.Output);
        Assert.Contains(File.ReadAllText(_scratch["state/token"]), outcome.Output);
        Assert.Equal(Earlier, File.ReadAllText($"{Config}.1"));
        JsonNode expected = JsonNode.Parse(
            $$"""
            { "version": 1, "source": "{{Armband}}", "layout": "8@500", "output": "pwm", "listen": "0.0.0.0:8750",
              "state": "{{_scratch[
                "state"
            ]}}", "limits": { "hand": { "max_speed": 1 } }, "gpio": { "stop_pin": 17, "led_pin": 27 },
              "pwm": { "servos": { "hand": { "channel": 0, "max_pulse_us": 1800 } } } }
            """
        )!;
        Assert.True(JsonNode.DeepEquals(expected, Settings.Load(Config).ToJson()), File.ReadAllText(Config));
    }

    [Fact]
    public void A_socket_on_the_bridge_shares_its_port_with_the_hand()
    {
        string port = _scratch["port"];
        Setup(
            "--source",
            $"bridge://{port}",
            "--layout",
            "2@1000",
            "--signal",
            "envelope",
            "--limb",
            "analogue",
            "--joints",
            "hand=0,forearm=1",
            "--yes"
        );
        JsonObject written = Settings.Load(Config).ToJson();
        Assert.Equal($"bridge://{port}", (string?)written["output"]);
        Assert.Equal(
            """{"analogue":{"hand":{"channel":0},"forearm":{"channel":1}},"electrodes":"envelope"}""",
            written["bridge"]!.ToJsonString()
        );
    }

    [Theory]
    [InlineData("--limb servos", "--source")]
    [InlineData("--source sim --limb servo", "did you mean 'servos'")]
    [InlineData("--source sim --limb servos --joints hand=12,wrist=12", "pin of its own")]
    [InlineData("--source sim --limb servos --stop-pin 27", "pin")]
    [InlineData("--source gforce://nothing --limb virtual", "AA:BB")]
    public void A_wrong_or_missing_answer_is_refused_and_nothing_is_written(string options, string words)
    {
        Setup([.. options.Split(' '), "--yes"]).RefusedWith(words);
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Folder));
    }

    private Outcome Setup(params string[] options) =>
        Child.Prosthetic(["setup", "--config", Config, "--state", _scratch["state"], .. options]);
}
