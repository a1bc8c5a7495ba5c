using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control;
using ProstheticController.Control.Loop;

namespace ProstheticController.Service.Exercising;

/// <summary>Enters the results of tests and practice in the wearer's records.</summary>
internal sealed class ExerciseRecords(ControlLoop loop, WearerSetup setup, Func<WearerRecords> current)
{
    /// <summary>A shorter hold, as for a late packet, is part of any wear.</summary>
    private static readonly TimeSpan SpoilingHold = TimeSpan.FromSeconds(2);

    private (TimeSpan? At, TimeSpan HeldFor, string? Cause) _watched;

    /// <summary>An exercise begins.</summary>
    public void Begin() => _watched = default;

    /// <summary>Notes what holds the limb during an exercise, besides the exercise itself.</summary>
    public void Observe(in Snapshot snapshot)
    {
        bool isHeld = Hold.IsByFault(snapshot.Command);
        _watched = (
            snapshot.At,
            _watched.HeldFor + (isHeld ? snapshot.At - (_watched.At ?? snapshot.At) : TimeSpan.Zero),
            isHeld ? Hold.For(snapshot.Command.Hazard).Cause : _watched.Cause
        );
    }

    /// <summary>Keeps a test's result with the profile and tuning that it was made on, and returns its number.</summary>
    public int KeepTest(
        string by,
        FittsResult? fitts,
        MotionTestResult? motion,
        PostureResult? tac,
        LiftResult? fragile
    )
    {
        WearerRecords records = current();
        (int number, string profile) = (records.Assessments.NextNumber, setup.Shelf.InUse?.Name ?? "none");
        bool isSimulated = loop.Sensor.Simulation is not null;
        records.Assessments.Add(
            new(number, DateTimeOffset.UtcNow, by, profile, setup.Book.Revision, isSimulated, fitts, motion)
            {
                Tac = tac,
                Fragile = fragile,
                Wearer = records.Card.Details.Name,
                Held = _watched.HeldFor >= SpoilingHold ? _watched.Cause : null,
            }
        );
        return number;
    }

    /// <summary>Adds a game to the day's use, and returns what to tell the wearer.</summary>
    public string CountPractice(PostureResult practice)
    {
        int reached = practice.Completed.Count();
        current()
            .Usage.CountAndStore(day =>
            {
                day.PracticeTargets += practice.Trials.Count;
                day.PracticeReached += reached;
                day.PracticeS += Math.Round(practice.Completed.Sum(trial => trial.CompletionS!.Value), 1);
            });
        return $"you reached {reached} of {practice.Trials.Count}{(reached > 0 ? $", in {practice.CompletionS:0.0} s each" : "")}";
    }
}
