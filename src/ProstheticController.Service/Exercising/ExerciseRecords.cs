using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Loop;

namespace ProstheticController.Service.Exercising;

/// <summary>Enters the results of tests and practice in the wearer's records.</summary>
internal sealed class ExerciseRecords(ControlLoop loop, WearerSetup setup, WearerRecords records)
{
    /// <summary>Keeps a test's result with the profile and tuning that it was made on, and returns its number.</summary>
    public int KeepTest(
        string by,
        FittsResult? fitts,
        MotionTestResult? motion,
        PostureResult? tac,
        LiftResult? fragile
    )
    {
        (int number, string profile) = (records.Assessments.NextNumber, setup.Shelf.InUse?.Name ?? "none");
        bool isSimulated = loop.Sensor.Simulation is not null;
        records.Assessments.Add(
            new(number, DateTimeOffset.UtcNow, by, profile, setup.Book.Revision, isSimulated, fitts, motion)
            {
                Tac = tac,
                Fragile = fragile,
                Wearer = records.Card.Details.Name,
            }
        );
        return number;
    }

    /// <summary>Adds a game to the day's use, and returns what to tell the wearer.</summary>
    public string CountPractice(PostureResult practice)
    {
        int reached = practice.Completed.Count();
        records.Usage.Count(day =>
        {
            day.PracticeTargets += practice.Trials.Count;
            day.PracticeReached += reached;
            day.PracticeS += Math.Round(practice.Completed.Sum(trial => trial.CompletionS!.Value), 1);
        });
        return $"you reached {reached} of {practice.Trials.Count}{(reached > 0 ? $", in {practice.CompletionS:0.0} s each" : "")}";
    }
}
