using MathNet.Numerics.Statistics;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Recordings;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Clinic;

public class PositionAndEffortTests
{
    private static readonly CalibrationChoices Varied = new(Labels: ["hand_close"], HoldS: 2)
    {
        Positions = ["hanging", "In front"],
        VariesEffort = true,
    };

    [Fact]
    public void Each_position_has_time_to_move_and_the_simulated_wearer_follows_the_efforts()
    {
        (CuedRoutine routine, Prompt[] prompts) = Rehearse(Varied);
        string[] Round(string arm) =>
            [
                $"MOVE: arm {arm}, and relax; next: rest",
                $"stay relaxed (arm {arm})",
                $"relax; next: hand close, gently (arm {arm})",
                $"NOW hold: hand close, gently (arm {arm})",
                $"relax; next: hand close, strongly (arm {arm})",
                $"NOW hold: hand close, strongly (arm {arm})",
            ];
        Assert.Equal([.. Round("hanging"), .. Round("in front")], prompts.Select(CueLines.Words));
        Assert.All(prompts, prompt => Assert.Equal(prompt.ChangesPosition ? 6 : 2, prompt.Seconds));
        AssertGentleThenStrong(routine);

        var draft = Draft.Fit(routine.Plan, routine.Trials, Wearers.Covariance, new());
        Assert.InRange(draft.Review!.Score, 90, 100);
    }

    [Fact]
    public void A_spoilt_cue_comes_again_with_its_own_position_and_effort()
    {
        // The contact fails in the move, which casts doubt on the last trial of the position before.
        bool hasFailed = false;
        (CuedRoutine routine, Prompt[] prompts) = Rehearse(Varied, (running, wearer) =>
        {
            if (running.Display.Request is not null)
            {
                wearer.Break(2, ElectrodeFault.None);
            }
            else if (!hasFailed && running.Prompt is { ChangesPosition: true, Position: "in_front" })
            {
                wearer.Break(2, ElectrodeFault.FlatLine);
                hasFailed = true;
            }
        });

        Assert.Equal(
            ["hanging", "in_front", "hanging", "in_front"],
            prompts.Where(prompt => prompt.ChangesPosition).Select(prompt => prompt.Position)
        );
        Assert.Equal(2, prompts.Count(prompt => prompt is { Now: true, Position: "hanging", Strength: "strong" }));
        AssertGentleThenStrong(routine);
    }

    [Theory]
    [InlineData(CalibrationKind.Motions, "overhead", false, 2, "'overhead' is no arm position")]
    [InlineData(CalibrationKind.Motions, "raised", true, 1, "2 to 20 repetitions")]
    [InlineData(CalibrationKind.Motions, "raised hanging", true, 20, "over 15 minutes")]
    [InlineData(CalibrationKind.Guided, "raised", false, 2, "cannot ask for arm positions")]
    [InlineData(CalibrationKind.Ramps, "raised", true, 2, "cannot ask for gentle and strong")]
    public void What_cannot_be_asked_is_refused(
        CalibrationKind kind,
        string positions,
        bool efforts,
        int repetitions,
        string told
    )
    {
        var choices = new CalibrationChoices(kind, Repetitions: repetitions)
        {
            Positions = positions.Split(' '),
            VariesEffort = efforts,
        };
        Assert.Contains(
            told,
            Assert.Throws<InputException>(() => CalibrationPlan.From(choices, Wearers.Covariance, new())).Message
        );
    }

    private static void AssertGentleThenStrong(CuedRoutine routine)
    {
        static double Level(Trial trial) => trial.Frames.Where((_, at) => at % 8 == 2).StandardDeviation();
        double[] levels = [.. routine.Trials.Trials.Where(trial => trial.Label == "hand_close").Select(Level)];
        Assert.Equal(4, levels.Length);
        Assert.All(levels.Chunk(2), round => Assert.InRange(round[1] / round[0], 2, 4.5));
    }

    private static (CuedRoutine, Prompt[]) Rehearse(
        CalibrationChoices choices,
        Action<CuedRoutine, SimulatedWearer>? meddle = null
    )
    {
        var routine = new CuedRoutine(Wearers.Covariance, CalibrationPlan.From(choices, Wearers.Covariance, new()));
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 3);
        List<Prompt> prompts = [];
        Rehearsal.Run(routine, new(), wearer, _ =>
        {
            prompts.Add(routine.Prompt);
            meddle?.Invoke(routine, wearer);
        });
        Assert.Null(routine.Problem);
        return (routine, [.. prompts.DistinctBy(prompt => prompt.Step)]);
    }
}
