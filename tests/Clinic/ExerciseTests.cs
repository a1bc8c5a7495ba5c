using System.Text.Json.Nodes;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public class ExerciseTests
{
    [Theory]
    [InlineData(1, 0.10, 1.80)]
    [InlineData(1, 0.15, 1.57)]
    [InlineData(1, 0.25, 1.32)]
    [InlineData(0.5, 0.10, 0.92)]
    [InlineData(0.5, 0.15, 0.75)]
    [InlineData(0.5, 0.25, 0.59)]
    public void Eight_of_the_48_targets_have_each_difficulty_of_Ameris_table_1(
        double distance,
        double width,
        double bits
    )
    {
        FittsTarget[] alike =
        [
            .. FittsTarget.All.Where(target =>
                target.Width == (float)width && Math.Abs(target.Centre.Length() - distance) < 1e-6
            ),
        ];
        Assert.Equal((48, 8), (FittsTarget.All.Count, alike.Distinct().Count()));

        // The table prints log2(1.5), which is 0.58496, as 0.59.
        Assert.All(alike, target => Assert.Equal(bits, target.Difficulty, 0.0051));
    }

    [Fact]
    public void The_Fitts_figures_are_those_of_a_path_worked_out_by_hand()
    {
        var test = new FittsTest(Wearers.Network, new Tuning(), targets: 2, seed: 0);
        void Move(float speed, int steps)
        {
            for (int step = 0; step < steps; step++)
            {
                JointValues wanted = default;
                (wanted[Limb.Wrist], wanted[Limb.Forearm]) = (speed * test.Target?.X ?? 0, speed * test.Target?.Y ?? 0);
                test.Observe(
                    new(
                        default,
                        default,
                        default(Decision) with
                        {
                            Wanted = wanted,
                        },
                        default,
                        null,
                        Wearers.Network,
                        new Tuning(),
                        default
                    )
                );
            }
        }

        // At 40 ms a step: out to 1.24 times the target's distance, which is beyond any, back to its centre, and stay.
        Move(0, 38);
        FittsTarget target = test.Target!;
        double radius = target.Width / 2 / target.Centre.Length();
        Assert.InRange(radius, 0.04, 0.2);
        Move(1, 31);
        Move(-1, 6);
        Move(0, 1000);

        FittsResult result = test.Result;
        double movementS = 0.04 * (31 + Math.Ceiling((0.24 - radius) / 0.04));
        Assert.Equal((50, 0.5), (result.CompletionRate, result.Overshoot));
        Assert.Equal(target.Difficulty / movementS, result.Throughput!.Value, 1e-6);
        Assert.Equal(100 / 1.48, result.PathEfficiency!.Value, 1e-3);
        Assert.Equal(15, result.Trials[1].Trace.Count / 10.0, 0.15);
    }

    [Fact]
    public void The_simulated_wearer_completes_the_whole_Fitts_test_without_a_browser()
    {
        JsonNode result = JsonNode.Parse(Child.Prosthetic("fitts", "--json").Succeeded().Output)!;
        Assert.Equal(
            (true, 48, 100),
            ((bool)result["simulated"]!, (int)result["targets"]!, (double)result["completion_rate"]!)
        );
    }

    [Fact]
    public void Ramps_teach_a_regressor_that_steers_two_joints_at_once_while_the_limb_stays_still()
    {
        string[] wrist = ["wrist_flexion", "wrist_extension"];
        string[] forearm = ["pronation", "supination"];
        Draft draft = Calibrate(
            Wearers.Covariance,
            CalibrationKind.Ramps,
            [.. wrist, .. forearm, .. wrist.SelectMany(one => forearm.Select(other => $"{one}+{other}"))]
        );
        Trial ramp = draft.Trials.Trials.First(trial => trial.Label == "wrist_flexion");
        Assert.Equal(
            [0, -0.5f, -1, -0.5f],
            new[] { 1000, 3000, 5000, 7000 }.Select(frame => ramp.TargetAt(frame, 2)[0])
        );
        Assert.InRange(draft.Review!.Score, 85, 100);

        Profile profile = draft.Profile!;
        List<Decision> decisions = [];
        FittsResult result = Rehearsal
            .Run(
                new FittsTest(profile, Tuning.For(profile), 12, seed: 1),
                Tuning.For(profile),
                new(Wearers.Layout, seed: 3),
                decisions.Add
            )
            .Result;
        Assert.InRange(result.CompletionRate, 90, 100);
        Assert.Contains(decisions, each => each.Wanted[Limb.Wrist] != 0 && each.Wanted[Limb.Forearm] != 0);
        Assert.All(decisions, each => Assert.Equal(default, each.Command.Velocities));

        using var scratch = new Scratch();
        Assert.Equal(
            ramp.Targets,
            TrialList.Read(TrialListWriter.Write(draft.Trials with { Trials = [ramp] }, scratch["r"])).Trials[0].Targets
        );
    }

    [Fact]
    public void Rest_and_maximal_effort_renew_the_levels_of_known_whole_motions_and_new_ones_are_only_recorded()
    {
        Draft known = Calibrate(WholeMotions.Beside, CalibrationKind.Whole, null);
        Assert.Equal(100, known.Review!.Score);
        Assert.NotEqual(WholeMotions.Beside.Composite!.Levels.Maximal, known.Profile!.Composite!.Levels.Maximal);

        Draft fresh = Calibrate(Wearers.Covariance, CalibrationKind.Whole, null);
        Assert.Null(fresh.Profile);
        Assert.Equal(
            ["rest", "maximal_effort", .. Routine.WholeLabels],
            fresh.Trials.Trials.Select(trial => trial.Label).Distinct()
        );
        Assert.All(fresh.Trials.Trials, trial => Assert.Equal(3 * 2000, trial.Acceleration.Length));
    }

    [Fact]
    public void Suggested_thresholds_lie_clear_of_the_intent_at_rest()
    {
        var survey = new RestSurvey(Wearers.Covariance);
        for (int step = 0; !survey.IsOver; step++)
        {
            JointValues intent = default;
            intent[Limb.Hand] = step < 20 ? 1 : -0.2f;
            survey.Observe(
                new(
                    default,
                    default,
                    default(Decision) with
                    {
                        Intent = intent,
                    },
                    default,
                    null,
                    Wearers.Covariance,
                    new(),
                    new(40 * step, 8, new float[40 * 8])
                )
            );
        }

        Assert.Equal((0.35, 0.05), (survey.Thresholds["hand"], survey.Thresholds["wrist"]));
    }

    [Fact]
    public void A_test_that_the_profile_cannot_take_is_refused()
    {
        Assert.Contains(
            "two joints",
            Assert
                .Throws<InputException>(() =>
                    new FittsTest(Wearers.Covariance, Wearers.Tuned("""{"motions": {"hand_open": "rest"}}"""), 4, 0)
                )
                .Message
        );
        Assert.Contains(
            "decides between motions",
            Assert.Throws<InputException>(() => new CuedMotionTest(Profile.Blank(Wearers.Layout), new(), 1, 0)).Message
        );
    }

    private static Draft Calibrate(Profile current, CalibrationKind kind, string[]? motions)
    {
        var plan = CalibrationPlan.For(current, new(), kind, motions, repetitions: 2, holdS: 2);
        return Draft.Fit(
            plan,
            Rehearsal.Run(new CuedRoutine(current, plan), new(), new(Wearers.Layout, seed: 5)).Trials,
            current,
            new()
        );
    }
}
