using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Records;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class RegressionTests
{
    private const string ByPosition = """{"joints": {"hand": {"by_position": true, "max_speed": 0.8}}}""";

    private static readonly FitOptions Options = new() { Decoder = DecoderKind.Named("covariance-regression") };
    private static readonly Profile Profile = Fitter.Fit(Wearers.Trials, Options);

    [Fact]
    public void Two_joints_move_at_once_at_no_more_than_Ameris_gain_even_with_an_electrode_gone()
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        wearer.Break(2, ElectrodeFault.Saturation);
        foreach (
            float[] frames in new[]
            {
                Wearers.Perform(("supination+hand_close", 1.2)),
                wearer.Perform("supination+hand_close", 1.2),
            }
        )
        {
            Decision last = Wearers.Replay(Profile, frames)[^1];
            Assert.Null(last.Verdict);
            Assert.All([Limb.Forearm, Limb.Hand], joint => Assert.InRange(last.Command.Velocities[joint], 0.1, 0.36));
            Assert.Equal(0, last.Command.Velocities[Limb.Wrist]);
        }
    }

    [Fact]
    public void By_position_a_joint_follows_the_estimate_there_and_back_within_its_speed_limit()
    {
        Decision[] decisions = Wearers.Replay(
            Profile,
            Wearers.Perform(("hand_close", 2), ("rest", 2)),
            Wearers.Tuned(ByPosition, Profile)
        );
        Decision closed = decisions.Last(decision => decision.TimeS < 2);
        Assert.Equal((1 + closed.Intent[Limb.Hand]) / 2, closed.Command.Positions[Limb.Hand], 0.04);
        Assert.InRange(closed.Command.Positions[Limb.Hand], 0.75, 1);
        Assert.Equal(0.5, decisions[^1].Command.Positions[Limb.Hand], 0.01);
        Assert.Equal(0.8f, decisions.Max(decision => Math.Abs(decision.Command.Velocities[Limb.Hand])));
    }

    [Fact]
    public void By_position_a_held_hand_does_not_spring_open_but_waits_to_be_picked_up()
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        using var bench = new Bench(Profile, Wearers.Tuned(ByPosition, Profile));
        bench.Play([.. wearer.Perform("rest", 1), .. wearer.Perform("hand_close", 2)]);
        float held = bench.Latest.Positions[Limb.Hand];

        // The wearer relaxes while the link is down.
        wearer.Perform("rest", 1);
        bench.Wait(TimeSpan.FromSeconds(1));

        bench.Play(wearer.Perform("rest", 3));
        Assert.Contains(
            "hand stays until the wearer takes it up, towards hand_close",
            bench.Seen[^1].Reason(bench.Decisions.Last())
        );
        bench.Play(wearer.Perform("wrist_flexion", 1.5));
        Assert.Equal((true, held), (bench.Latest.Positions[Limb.Wrist] < 0.4, bench.Latest.Positions[Limb.Hand]));

        bench.Play([.. wearer.Perform("hand_close", 2), .. wearer.Perform("rest", 2)]);
        Assert.Equal(0.5, bench.Latest.Positions[Limb.Hand], 0.01);
    }

    [Theory]
    [InlineData(true, -0.2f, false)]
    [InlineData(true, 0.7f, true)]
    [InlineData(false, 0.7f, false)]
    public void An_estimate_that_leaps_over_a_waiting_hand_picks_it_up_unless_the_limb_is_held(
        bool isDriving,
        float estimate,
        bool follows
    )
    {
        Tuning tuning = Wearers.Tuned(ByPosition, Profile);
        Command current = new SafetyGate(Limb.Joints.Length, JointValues.All(0.65f), isDriving).Current;
        (DofValues estimates, JointValues awaited) = (default, default);
        (estimates[Array.IndexOf(Profile.Regression!.Dofs, "hand")], awaited[Limb.Hand]) = (estimate, 1);
        var steering = new RegressionSteering(Profile, tuning) { Awaited = awaited };

        Request request = steering
            .Propose(
                new(null, estimates),
                new float[Profile.Layout.Channels],
                new(tuning, current, TimeSpan.FromMilliseconds(100)) { Intent = new(Profile, null) }
            )
            .Request;
        Assert.Equal(follows ? 0.8f : 0, request.Velocities[Limb.Hand]);
    }

    [Fact]
    public void A_black_box_that_begins_while_the_hand_waits_to_be_picked_up_replays_as_it_went()
    {
        using var bench = new Bench(Profile, Wearers.Tuned(ByPosition, Profile));
        bench.Play(Wearers.Perform(("rest", 1), ("hand_close", 2)));
        bench.Wait(TimeSpan.FromSeconds(1));
        bench.Play(Wearers.Perform(("rest", 6)));
        using var scratch = new Scratch();
        using (FileStream file = File.Create(scratch["box.bdf"]))
        {
            Moment[] latest =
            [
                .. bench.Seen.Where(each => each.At.TotalSeconds > 6).Select(each => new Moment(each, null, null)),
            ];
            BlackBoxFile.Write(latest, "a test", DateTime.UnixEpoch, file);
        }

        using var replay = new Replay(Profile, Tuning.For(Profile));
        using var box = new RecordingReader(scratch["box.bdf"]);
        using var course = new RecordedCourse(replay, box, []);
        Decision last = box.ReadToEnd().Chunk(8).Select(frame => course.Push(frame)).OfType<Decision>().Last();
        Assert.Equal(bench.Latest.Positions[Limb.Hand], last.Command.Positions[Limb.Hand]);
    }

    [Theory]
    [InlineData("hand_close", 1, ByPosition)]
    [InlineData("hand_open", 0, ByPosition)]
    [InlineData("hand_close", 1, """{"joints": {"hand": {"by_position": true, "max_position": 0.2}}}""")]
    public void New_tuning_moves_no_joint_of_a_wearer_at_rest(string motion, double position, string tuning)
    {
        using var bench = new Bench(Profile);
        bench.Play(Wearers.Perform(("rest", 1), (motion, 3), ("rest", 1)));
        bench.Loop.Tuning = Wearers.Tuned(tuning, Profile);
        bench.Play(Wearers.Perform(("rest", 2)));
        Assert.Equal(position, bench.Latest.Positions[Limb.Hand], 0.1);
    }

    [Fact]
    public void A_profile_whose_targets_are_not_zero_at_rest_says_so_and_never_starts()
    {
        List<string> notes = [];
        Trial[] apertures =
        [
            .. Wearers.Trials.Trials.Select(trial => trial with { Targets = [(trial.Targets[Limb.Hand] + 1) / 2] }),
        ];
        Profile offset = Fitter.Fit(
            Wearers.Trials with
            {
                Trials = apertures,
                Dofs = ["hand"],
            },
            Options with
            {
                Note = notes.Add,
            }
        );
        Assert.Contains(notes, note => note.Contains("not 0 where the muscles are quietest"));

        using var bench = new Bench(offset);
        bench.Play(Wearers.Perform(("hand_open", 2), ("rest", 2)));
        Assert.All(bench.Seen, seen => Assert.Equal(ControlState.Waiting, seen.Command.State));
        Assert.Contains("not 0 at rest", bench.Seen[^1].Reason(default));
    }

    [Fact]
    public void Measured_targets_of_any_name_are_learnt_printed_and_move_nothing_until_given_a_joint()
    {
        using var scratch = new Scratch();
        var wearer = new SimulatedWearer(Wearers.Layout);
        string Ramp() =>
            string.Concat(
                Enumerable
                    .Range(0, 60)
                    .Select(at => 0.5 - (0.5 * Math.Cos(at * Math.Tau / 60)))
                    .SelectMany(effort =>
                        wearer
                            .Perform("hand_close", 0.25, effort)
                            .Chunk(8)
                            .Select(frame => $"{string.Join(',', frame)},{effort}\n")
                    )
            );
        scratch.Write("a.csv", $"1st,b,c,d,e,f,g,h,Target:Z\n{Ramp()}");
        scratch.Write("b.csv", $"1st,b,c,d,e,f,g,h,target:z\n{Ramp()}");
        string list = scratch.Write("list.csv", "file,label,rate_hz\na.csv,,1000\nb.csv,,1000\n");
        Child.Prosthetic("fit", list, "--out", scratch["p.profile"]).RefusedWith("covariance-regression");
        Child.Prosthetic("fit", list, "--decoder", "covariance-regression", "--out", scratch["p.profile"]).Succeeded();

        string[] replay =
        [
            "replay",
            scratch.WriteRecording("emg.csv", wearer.Perform("hand_close", 1, 0.8), 8),
            "--profile",
            scratch["p.profile"],
        ];
        Dictionary<string, string> row = Child.Prosthetic(replay).Succeeded().Rows()[^1];
        Assert.Equal(("", "rest", "0"), (row["label"], row["motion"], row["velocity:hand"]));
        Assert.Matches(@"^0\.[6-9]", row["intent:z"]);

        string config = scratch.Write("config.jsonc", """{"tuning": {"dofs": {"z": "hand"}}}""");
        Assert.Matches(
            @"^0\.[1-3]",
            Child.Prosthetic([.. replay, "--config", config]).Succeeded().Rows()[^1]["velocity:hand"]
        );
    }

    [Theory]
    [InlineData("""{"dofs": {"wrist": "hand"}}""", "give one of them another joint")]
    [InlineData("""{"dofs": {"wrist": "hnd"}}""", "did you mean 'hand'?")]
    [InlineData("""{"motions": {}}""", "motions is unknown")]
    public void A_wrong_mapping_is_refused(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Wearers.Tuned(json, Profile)).Message);

    [Fact]
    public void Trials_without_targets_or_with_only_one_are_refused()
    {
        string Refusal(TrialList trials) => Assert.Throws<InputException>(() => Fitter.Fit(trials, Options)).Message;
        Assert.Contains("target:wrist", Refusal(Wearers.Trials with { Dofs = [] }));
        Assert.Contains("hardly vary", Refusal(Wearers.Trials with { Trials = [Wearers.Trials.Trials[0]] }));
    }
}
