using System.Text.Json.Nodes;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class StopLatchTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("cat /dev/zero >\"$1/filler\"; n=0; while touch \"$1/filler$n\"; do n=$((n + 1)); done", "", false)]
    [InlineData("mount --bind -o ro \"$1\" \"$1\"", "umount -l \"$1\"", true)]
    public void On_a_full_or_read_only_disk_a_stop_outlasts_a_kill_that_follows_its_answer(
        string spoil,
        string mend,
        bool isTold
    )
    {
        string script = $"""
            mount -t tmpfs -o size=4m,nr_inodes=64 state "$1"
            mkfifo "$2/log"
            export RUNTIME_DIRECTORY="$2"
            "$0" run --state "$1" --listen 127.0.0.1:0 >"$2/log" &
            controller=$!
            exec 3<"$2/log"
            grep -q -m 1 'state   active' <&3
            cat <&3 >/dev/null &
            ({spoil}) 2>/dev/null
            "$0" stop --state "$1" >/dev/null
            "$0" status --state "$1" --json
            kill -s KILL $controller
            wait $controller 2>/dev/null
            {mend}
            "$0" run --state "$1" --listen 127.0.0.1:0 --seconds 2
            """;
        string state = Directory.CreateDirectory(_scratch["state"]).FullName;
        string[] lines = Child
            .Run([.. Namespaces.Unshare(), "sh", "-c", script, Child.Executable, state, _scratch.Folder])
            .Succeeded()
            .Output.Split('\n');
        Assert.Equal(isTold, $"{JsonNode.Parse(lines[0])!["notices"]}".Contains("the stop is not on the disk"));
        Assert.EndsWith("stopped", Assert.Single(lines, line => line.Contains(" s  state ")));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("stop", true)]
    [InlineData("stop arm", false)]
    [InlineData("stop exit", false)]
    [InlineData("exit touch", true)]
    public void Only_a_stop_that_no_arming_or_clean_exit_followed_is_kept(string story, bool isKept)
    {
        using StateFolder folder = Open();
        using var bench = new Bench(Wearers.Covariance);
        var latch = new StopLatch(folder, bench.Loop, bench.Time, _scratch.Folder);
        foreach (string step in story.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            Action act = step switch
            {
                "stop" => bench.Loop.Stop,
                "arm" => bench.Loop.Arm,
                "exit" => latch.Release,
                _ => () => File.WriteAllText(folder["stopped"], "\n"),
            };
            act();
            latch.Follow();
        }

        Assert.Equal((isKept, isKept), (File.Exists(folder["stopped"]), StartsStopped(folder)));
    }

    [Fact]
    public void A_disk_that_fails_at_the_start_stops_the_limb_is_told_of_and_is_tried_again()
    {
        using StateFolder folder = Open();
        string[] inTheWay = [folder["armed"], folder["stopped"]];
        Array.ForEach(inTheWay, path => Directory.CreateDirectory(path));
        using var bench = new Bench(Wearers.Covariance);
        var latch = new StopLatch(folder, bench.Loop, bench.Time, _scratch.Folder);
        latch.Follow();
        Assert.True(bench.Loop.IsStopped);
        Assert.StartsWith("the stop is not on the disk", latch.Problem);

        Array.ForEach(inTheWay, Directory.Delete);
        bench.Time.Advance(TimeSpan.FromSeconds(1));
        latch.Follow();
        Assert.Equal((null, true), (latch.Problem, File.Exists(folder["stopped"])));

        bench.Loop.Arm();
        latch.Follow();
        Assert.False(StartsStopped(folder));
    }

    private StateFolder Open() => StateFolder.Open(new Config { StatePath = _scratch["state"] }, _ => { });

    private bool StartsStopped(StateFolder folder)
    {
        using var next = new Bench(Wearers.Covariance);
        _ = new StopLatch(folder, next.Loop, next.Time, _scratch.Folder);
        return next.Loop.IsStopped;
    }
}
