using System.Text.Json.Nodes;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

/// <summary>The simulated wearer is decoded all but perfectly, so a recording's labels lie where a fault is wanted.</summary>
public sealed class WearTests : IDisposable
{
    private static readonly (string, string, double) Rest = ("rest", "rest", 3);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_verb_measures_wear_on_a_recording_with_idle_that_the_profile_never_met()
    {
        string recording = Record(
            Rest,
            ("hand_close", "hand_close", 6),
            Rest,
            ("wrist_flexion", "hand_open", 6),
            Rest,
            ("hand_close", "idle", 4),
            Rest
        );
        JsonNode json = Evaluate(recording, Wearers.Covariance);
        Assert.InRange((double)json["accuracy"]!, 60, 80);

        // The hand would have closed within a second. Of 16 s of rest and idle, 13 are away from cues, and it moves for 4.
        JsonNode wear = json["wear"]!;
        Assert.Equal(
            ["right", "wrong", "answered", "stray", "unasked", "kicks", "delay_ms", "impaired", "unfamiliar"],
            wear.AsObject().Select(each => each.Key)
        );
        Assert.InRange((double)wear["right"]!, 45, 50);
        Assert.InRange((double)wear["wrong"]!, 45, 50);
        Assert.Equal(50, (double)wear["answered"]!);
        Assert.InRange((double)wear["unasked"]!, 25, 35);

        JsonNode locked = Evaluate(recording, Wearers.Covariance, "--set", "joints.hand.gain=0")["wear"]!;
        Assert.Equal((0, 0), ((double)locked["right"]!, (double)locked["unasked"]!));
        Assert.Null(locked["delay_ms"]);
    }

    [Fact]
    public void A_label_that_moves_no_joint_is_measured_as_if_it_did_and_stays_text_on_the_page()
    {
        const string Label = "<b>wave</b>";
        Profile profile = Wearers.Covariance with
        {
            Labels = [.. Wearers.Covariance.Labels.Select(label => label == "hand_open" ? Label : label)],
        };
        Outcome outcome = Run(Record(Rest, ("hand_open", Label, 3), Rest), profile, "--report", _scratch["page.html"])
            .Succeeded();
        Assert.Matches(@"\nanswered: % of cues .* 100\.0\n", outcome.Output);
        Assert.Contains($"no joint is bound to '{Label}'", outcome.Errors);
        string page = File.ReadAllText(_scratch["page.html"]);
        Assert.All(["answered: % of cues", "bound to &#39;&lt;b&gt;wave"], text => Assert.Contains(text, page));
        Assert.DoesNotContain("<b>", page);
    }

    [Fact]
    public void A_regressor_is_judged_by_its_joints_even_reversed_and_needs_no_targets()
    {
        Profile profile = Fitter.Fit(
            Wearers.Trials,
            new FitOptions { Decoder = DecoderKind.Named("covariance-regression") }
        );
        string recording = Record(
            Rest,
            ("wrist_flexion", "wrist_flexion", 5),
            Rest,
            ("hand_open", "hand_close", 5),
            Rest
        );
        JsonNode json = Evaluate(recording, profile, "--set", "joints.wrist.direction=-1");
        Assert.Null(json["r2"]);
        Assert.InRange((double)json["wear"]!["right"]!, 45, 50);
        Assert.InRange((double)json["wear"]!["wrong"]!, 45, 55);
    }

    [Fact]
    public void Whole_motions_that_are_accepted_during_idle_are_counted_by_the_hour()
    {
        string recording = Record(("rest", "idle", 3), (WholeMotions.There, "idle", 1), ("rest", "idle", 6));
        JsonNode wear = Evaluate(recording, WholeMotions.Alone)["wear"]!;
        Assert.Equal(360, (double)wear["events_per_hour"]!, 5.0);
        Assert.Null(wear["right"]);
    }

    [Fact]
    public void Lost_samples_show_as_impaired_control()
    {
        string recording = Record(("rest", "idle", 10));
        string[] lines = File.ReadAllLines(recording);
        Array.Fill(lines, $"{string.Concat(Enumerable.Repeat("nan,", Wearers.Layout.Channels))}idle", 4000, 2000);
        File.WriteAllLines(recording, lines);

        // Two seconds of ten, and the wait for rest after them.
        Assert.InRange((double)Evaluate(recording, Wearers.Covariance)["wear"]!["impaired"]!, 18, 40);
    }

    [Fact]
    public void Only_the_chosen_repetitions_count()
    {
        string recording = Record(Rest, ("hand_open", "hand_close", 2), Rest, ("hand_close", "hand_close", 2), Rest);
        double Answered(string repetition) =>
            (double)Evaluate(recording, Wearers.Covariance, "--repetitions", repetition)["wear"]!["answered"]!;
        Assert.Equal((0, 100), (Answered("1"), Answered("2")));
    }

    [Fact]
    public void A_trial_list_has_no_wear_and_an_unknown_motion_is_refused()
    {
        TrialList two = Wearers.Trials with { Trials = [.. Wearers.Trials.Trials.Take(2)] };
        JsonNode json = Evaluate(TrialListWriter.Write(two, _scratch["list"]), Wearers.Covariance);
        Assert.False(json.AsObject().ContainsKey("wear"));
        Run(Record(Rest, ("rest", "wave", 1)), Wearers.Covariance).RefusedWith("does not know 'wave'");
    }

    [Fact]
    public void A_joint_that_is_put_back_midway_loses_no_speed()
    {
        // So slow to gather speed that a joint which had to start again would never get there.
        Tuning tuning = Wearers.Tuned(
            """{"joints": {"hand": {"gain": 5, "max_speed": 0.5, "max_acceleration": 0.5}}}"""
        );
        using var replay = new Replay(Wearers.Covariance, tuning);
        var travel = new EndlessTravel(replay.Step);
        List<float> speeds = [];
        foreach (float[] frame in Wearers.Perform(("rest", 1), ("hand_close", 6)).Chunk(Wearers.Layout.Channels))
        {
            if (replay.Push(frame) is { } decision)
            {
                speeds.AddRange(decision.TimeS > 3 ? [decision.Command.Velocities[Limb.Hand]] : []);
                travel.MakeRoom();
            }
        }

        Assert.Equal([0.5f], speeds.Distinct());
    }

    private string Record(params (string Made, string Label, double Seconds)[] script)
    {
        float[] frames = Wearers.Perform([.. script.Select(part => (part.Made, part.Seconds))]);
        IEnumerable<string> labels = script.SelectMany(part =>
            Enumerable.Repeat(part.Label, Wearers.Layout.FramesIn(1000 * part.Seconds))
        );
        File.WriteAllLines(
            _scratch["worn.csv"],
            [
                $"{string.Join(',', RecordingInfo.Numbered(Wearers.Layout.Channels))},label",
                .. frames
                    .Chunk(Wearers.Layout.Channels)
                    .Zip(labels, (frame, label) => $"{string.Join(',', frame)},{label}"),
            ]
        );
        return _scratch["worn.csv"];
    }

    private JsonNode Evaluate(string recording, Profile profile, params string[] more) =>
        JsonNode.Parse(Run(recording, profile, ["--json", .. more]).Succeeded().Output)!;

    private Outcome Run(string recording, Profile profile, params string[] more)
    {
        ProfileFile.Save(profile, _scratch["p.profile"]);
        return Child.Prosthetic([
            "evaluate",
            recording,
            .. (string[])["--profile", _scratch["p.profile"], "--rate", $"{Wearers.Layout.RateHz}"],
            .. more,
        ]);
    }
}
