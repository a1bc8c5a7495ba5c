using System.Diagnostics;
using System.Text.Json.Nodes;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

/// <summary>Closing the loop: <c>replay - --lockstep</c>, and <c>tac --recording</c>.</summary>
public sealed class LockstepTests : IDisposable
{
    private const string Header = "emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8";

    private readonly Scratch _scratch = new();

    public LockstepTests() => ProfileFile.Save(Wearers.Covariance, Profile);

    private string Profile => _scratch["me.profile"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Each_empty_line_is_answered_at_once_and_the_rows_are_those_of_a_replay()
    {
        string[] rows = [.. Rows(Wearers.Perform(("hand_close", 0.8), ("rest", 0.5)))];
        rows[700] = ",,NaN,,,,,";
        string whole = Child
            .Prosthetic(
                "replay",
                _scratch.Write("a.csv", string.Join('\n', [Header, .. rows, ""])),
                "--profile",
                Profile,
                "--rate",
                "1000"
            )
            .Succeeded()
            .Output;

        using Process replay = Process.Start(
            new ProcessStartInfo(Child.Executable, ["replay", "-", "--lockstep", "--profile", Profile])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        List<string[]> answers = [];
        foreach (string[] turn in rows.Chunk(50).Prepend([Header]))
        {
            await replay.StandardInput.WriteAsync($"{string.Join("\r\n", turn)}\r\n\r\n");
            List<string> answer = [];
            while (
                await replay.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)) is { Length: > 0 } line
            )
            {
                answer.Add(line);
            }

            answers.Add([.. answer]);
        }

        replay.StandardInput.Close();
        await replay.WaitForExitAsync();
        Assert.Equal(0, replay.ExitCode);
        Assert.Equal([1, 0, 1, 2], answers[..4].Select(answer => answer.Length));
        Assert.Equal(whole.Split('\n', StringSplitOptions.RemoveEmptyEntries), answers.SelectMany(answer => answer));
    }

    [Theory]
    [InlineData("", "has no header")]
    [InlineData("1,2,3,4,5,6,7,8\n", "has no header")]
    [InlineData("emg1,emg2\n", "2 channels")]
    [InlineData("emg1;emg2\n", "put commas between the cells")]
    [InlineData(Header + "\n1,2,3\n", "line 2: has 3 columns, not 8")]
    [InlineData(Header + "\n\n1,2,3,4,5,6,7,8,9,10\n", "line 3: has 10 columns, not 8")]
    [InlineData(Header + "\n1,2,3,4,5,6,7,x\n", "line 2: 'x' is no number")]
    public void Input_that_is_no_such_table_is_refused_with_its_line(string input, string cause) =>
        Child
            .Run(
                "sh",
                "-c",
                """exec "$0" replay - --lockstep --unit mV --profile "$1" <"$2" """,
                Child.Executable,
                Profile,
                _scratch.Write("in", input)
            )
            .RefusedWith(cause);

    [Fact]
    public void It_takes_no_file() =>
        Child.Prosthetic("replay", "a.csv", "--lockstep", "--profile", Profile).RefusedWith("give -");

    [Fact]
    public void The_modelled_wearer_reaches_every_posture_with_our_step_or_a_program_and_none_with_a_dead_one()
    {
        string recording = Sitting("hand_close", "hand_open");
        JsonNode Taken(params string[] options) =>
            JsonNode.Parse(Tac(recording, ["--json", .. options]).Succeeded().Output)!;
        JsonNode own = Taken();
        JsonNode outside = Taken(
            "--controller",
            Script($"exec '{Child.Executable}' replay - --lockstep --profile '{Profile}'")
        );
        JsonNode dead = Taken("--controller", Script("echo velocity:hand; exec grep --line-buffered '^$'"));

        Assert.Equal((100, 0), ((double)own["completion_rate"]!, (double)dead["completion_rate"]!));
        Assert.InRange((double)own["completion_s"]!, 0.5, 3);
        Assert.InRange((double)outside["completion_rate"]!, 50, 100);
    }

    [Fact]
    public void What_the_modelled_wearer_cannot_use_is_refused()
    {
        Tac(Sitting("hand_close", "wrist_flexion")).RefusedWith("both motions of no joint");
        string recording = Sitting("hand_close", "hand_open");
        Tac(recording, "--controller", _scratch["absent"]).RefusedWith("cannot be started");
        Tac(recording, "--controller", Script("exit")).RefusedWith("ended before the test did");
        Tac(recording, "--controller", Script("echo speed; cat >/dev/null")).RefusedWith("has no velocity");

        Child.Prosthetic("fit", recording, "--rate", "1000", "--out", Profile).Succeeded();
        Assert.Contains("was fitted on all of it", Tac(recording).Errors);
    }

    private static IEnumerable<string> Rows(float[] frames) => frames.Chunk(8).Select(frame => string.Join(',', frame));

    private Outcome Tac(string recording, params string[] options) =>
        Child.Prosthetic(["tac", "--profile", Profile, "--recording", recording, "--rate", "1000", .. options]);

    private string Script(string line)
    {
        string path = _scratch.Write("controller", $"#!/bin/sh\n{line}\n");
        Child.Run("chmod", "+x", path).Succeeded();
        return path;
    }

    private string Sitting(params string[] motions)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        IEnumerable<string> rows =
            from motion in (string[])[.. motions, .. motions]
            from label in (string[])[motion, "rest"]
            from row in Rows(wearer.Perform(label, 2))
            select $"{row},{label}";
        return _scratch.Write("sitting.csv", string.Join('\n', [$"{Header},label", .. rows, ""]));
    }
}
