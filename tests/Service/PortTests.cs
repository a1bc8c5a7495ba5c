using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class PortTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Killing_the_service_in_a_stream_of_changes_loses_none_that_was_acknowledged()
    {
        var random = new Random(6);
        int acknowledged = 0;
        for (int life = 0; life < 15; life++)
        {
            using var served = new Served(_scratch["state"]);

            // The change that was under way may have been kept too, but only whole.
            JsonNode tuning = served.Ask("GET /api/tuning").Json;
            int kept = (int)served.Status["tuning_revision"]!;
            Assert.InRange(kept, acknowledged, acknowledged + 1);
            Assert.Equal(
                (kept == 0 ? 200 : kept, kept == 0 ? 500 : kept),
                ((int)tuning["ramp_ms"]!, (int)tuning["event_ms"]!)
            );
            Assert.Equal(Math.Min(kept, 500), served.Ask("GET /api/tuning/history").Json["history"]!.AsArray().Count);
            Assert.Empty(Directory.GetFiles(served.State, "*.tmp", SearchOption.AllDirectories));

            int killAt = (acknowledged = kept) + random.Next(2, 20);
            Task changing = Task.Run(() =>
            {
                while (acknowledged < 1900)
                {
                    _ = served
                        .Ask(
                            "PATCH /api/tuning",
                            $$"""{"ramp_ms": {{acknowledged + 1}}, "event_ms": {{acknowledged + 1}}}"""
                        )
                        .Json;
                    Interlocked.Increment(ref acknowledged);
                }
            });
            Eventually.Holds(() => Volatile.Read(ref acknowledged) >= killAt || changing.IsCompleted);
            served.Program.Signal("KILL");
            Assert.True(await Assert.ThrowsAnyAsync<Exception>(() => changing) is HttpRequestException or IOException);
            served.Program.Finish();
        }
    }

    [Fact]
    public void Status_get_and_set_work_from_the_command_line()
    {
        Child.Prosthetic("status", "--state", _scratch["state"]).RefusedWith("no controller of yours is running");
        using var served = new Served(_scratch["state"]);
        Assert.Contains("simulated wearer", served.Client("status").Succeeded().Output);
        Assert.Equal(
            "joints.hand.gain 1.2 (was 1)\njoints.hand.direction -1 (was 1)\n",
            served.Client("set", "joints.hand.gain", "1.2", "joints.hand.direction", "-1").Succeeded().Output
        );
        Assert.Equal("1.2\n", served.Client("get", "joints.hand.gain").Succeeded().Output);
        served.Client("set", "joints.hand.gain=default", "motions.hand_open=rest").Succeeded();
        Assert.Contains("motions.hand_open rest\n", served.Client("get").Succeeded().Output);

        served.Client("set", "joints.hand.gian", "1").RefusedWith("did you mean 'joints.hand.gain'?");
        served.Client("set", "rejection", "1,5").RefusedWith("give a number");
        served.Client("set", "rejection", "0.5", "--if-revision", "1").RefusedWith("in the meantime");
        Assert.Contains("command line", (string)served.Ask("GET /api/tuning/history").Json["history"]![0]!["by"]!);
    }

    [Fact]
    public void The_wearer_locks_and_unlocks_the_hand_and_a_stop_unlocks_it()
    {
        using var served = new Served(_scratch["state"]);
        bool LockedAfter(string request) =>
            (bool)served.Ask(request, null, ("Authorization", $"Bearer {served.WearerToken}")).Json["hand_locked"]!;

        Assert.Equal(401, (int)served.Ask("POST /api/lock", null, ("Authorization", null)).Status);
        Assert.True(LockedAfter("POST /api/lock"));
        Assert.True(LockedAfter("POST /api/lock"));
        served.Ask("POST /api/calibration", """{"kind": "guided"}""").RefusedWith(409, "unlock it first");
        Assert.False(LockedAfter("POST /api/unlock"));
        Assert.True(LockedAfter("POST /api/lock"));
        Assert.False(LockedAfter("POST /api/stop"));
        Assert.NotNull(served.Ask("GET /api/openapi.json").Json["paths"]!["/api/unlock"]!["post"]);
    }

    [Fact]
    public void The_serial_console_stops_for_anyone_and_does_the_rest_after_a_login()
    {
        using var cable = new Pty(null);
        using var served = new Served(_scratch["state"], "--serial", cable.Path);
        string Say(string line)
        {
            cable.Write(Encoding.UTF8.GetBytes($"{line}\r\n"));
            (string answer, byte[] buffer) = ("", new byte[4096]);
            Eventually.Holds(() =>
                (
                    answer += Encoding.UTF8.GetString(buffer, 0, cable.Read(buffer, TimeSpan.FromMilliseconds(20)))
                ).EndsWith("ok\r\n", StringComparison.Ordinal)
                || (answer.StartsWith("error", StringComparison.Ordinal) && answer.EndsWith('\n'))
            );
            return answer;
        }

        Assert.Equal("state    stopped\r\nok\r\n", Say("STOP"));
        Assert.StartsWith("error first give 'login", Say("arm"));
        Assert.StartsWith("error first give 'login", Say("unlock"));
        Assert.StartsWith("error first give 'login", Say("forget"));
        Say($"login {served.WearerToken}");
        Assert.Equal("ok\r\n", Say("forget"));
        Assert.Equal(("hand     locked\r\nok\r\n", true), (Say("lock"), (bool)served.Status["hand_locked"]!));
        Assert.Equal(("hand     unlocked\r\nok\r\n", false), (Say("unlock"), (bool)served.Status["hand_locked"]!));
        Assert.DoesNotContain("stopped", Say("arm"));
        Assert.Contains("profile  Demo\r\nfit      familiar: ", Say("status"));
        Assert.Contains("prosthetist's", Say("set rejection 0.5"));

        Say($"login {served.Token}");
        Assert.Equal("rejection 0.5\r\nok\r\n", Say("set rejection 0.5"));
        served.Ask("PATCH /api/tuning", """{"rejection": 0.6}""");
        Assert.Contains("in the meantime", Say("set rejection 0.4"));
        Assert.Equal("rejection 0.6\r\nok\r\n", Say("get rejection"));
        Assert.Contains("longer than", Say(new string('x', 1000)));
    }

    [Fact]
    public void Profiles_are_uploaded_switched_kept_over_a_restart_and_rolled_back_and_a_bad_one_changes_nothing()
    {
        byte[] Packed(Profile profile)
        {
            ProfileFile.Save(profile, _scratch["p.profile"]);
            return File.ReadAllBytes(_scratch["p.profile"]);
        }

        byte[] good = Packed(Wearers.Covariance);
        using (var served = new Served(_scratch["state"]))
        {
            string before = served.Ask("GET /api/profiles").Text;
            string[] files = Directory.GetFiles(served.State);
            served.Ask("POST /api/profiles", good[..^40]).RefusedWith(400, "damaged");
            served
                .Ask(
                    "POST /api/profiles",
                    Packed(Wearers.Network with { Network = Wearers.Network.Network! with { Onnx = new byte[9] } })
                )
                .RefusedWith(400, "does not run");
            served
                .Ask(
                    "POST /api/profiles",
                    Packed(
                        Fitter.Fit(
                            new SimulatedWearer(new SensorLayout(4, 200)).Calibrate(["rest", "hand_open"], 2),
                            new()
                        )
                    )
                )
                .RefusedWith(400, "4 channels");
            served.Ask("POST /api/profiles?name=a%0Ab", good).RefusedWith(400, "no name");
            served.Ask("POST /api/profiles/rollback").RefusedWith(409, "no earlier");
            served.Ask("GET /api/profiles/..%2Ftoken").RefusedWith(404, "no profile");
            Assert.Equal(before, served.Ask("GET /api/profiles").Text);
            Assert.Equal(files, Directory.GetFiles(served.State));

            string id = (string)served.Ask("POST /api/profiles?name=../mine", good).Json["id"]!;
            Assert.Equal("Demo", (string?)served.Status["profile"]);
            Assert.Equal("../mine", (string?)served.Ask($"POST /api/profiles/{id}/use").Json["profile"]);
            served.Program.WaitFor("the profile was changed");
            served.Ask($"DELETE /api/profiles/{id}").RefusedWith(409, "in use");
            Assert.Equal(good, served.Ask($"GET /api/profiles/{id}").Body);
            served.Ask("POST /api/stop");
            Eventually.Holds(() => File.Exists(_scratch["state/stopped"]));
            served.Program.Signal("KILL");
            served.Program.Finish();
        }

        using var again = new Served(_scratch["state"]);
        Assert.Equal("stopped", (string?)again.Status["state"]);
        Assert.Equal("covariance", (string?)again.Ask("GET /api/profile").Json["decoder"]);
        Assert.Equal("Demo", (string?)again.Ask("POST /api/profiles/rollback").Json["profile"]);
        Assert.Equal("cnn-rnn", (string?)again.Ask("GET /api/profile").Json["decoder"]);
    }

    [Fact]
    public void Calibrate_makes_a_first_profile_in_a_terminal_and_keeps_its_recordings()
    {
        Outcome outcome = Child
            .Prosthetic(
                "calibrate",
                "--layout",
                "6@500",
                "--motions",
                "Hand Close",
                "--repetitions",
                "2",
                "--hold-s",
                "1.5",
                "--out",
                _scratch["me.profile"],
                "--recordings",
                _scratch["r.zip"]
            )
            .Succeeded();
        Assert.Contains("NOW hold: hand close", outcome.Errors);
        Assert.Contains("held-out score", outcome.Output);

        Profile profile = ProfileFile.Load(_scratch["me.profile"]);
        Assert.Equal(
            "hand_close",
            Wearers.Replay(profile, Wearers.Perform(new SensorLayout(6, 500), ("hand_close", 1)))[^1].LabelIn(profile)
        );
        ZipFile.ExtractToDirectory(_scratch["r.zip"], _scratch["r"]);
        Assert.Equal(
            ["rest", "rest", "hand_close", "hand_close"],
            TrialList.Read(_scratch["r/trials.csv"]).Trials.Select(trial => trial.Label)
        );
    }
}
