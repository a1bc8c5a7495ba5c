using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Clinic.Lifting;

/// <summary>Has the simulated wearer pick up fragile things with an emulated hand, as fast as it goes.</summary>
internal static class LiftStudy
{
    /// <summary>A hand that has not opened by then never will.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <exception cref="InputException">The profile and tuning do not let the wearer work the hand.</exception>
    public static LiftResult Run(
        Profile profile,
        Tuning tuning,
        SimulatedWearer wearer,
        BenchLimb limb,
        int objects,
        int seed,
        CancellationToken cancel = default
    )
    {
        using var bench = new HandBench(profile, tuning, wearer, limb);
        if (FragileTask.Obstacle(profile, bench.Loop.Tuning) is { } obstacle)
        {
            throw obstacle;
        }

        (var lifts, Attempt attempt, TimeSpan busyAt) = (
            new Lifts(limb.Palm, objects, seed),
            new(Motions.Rest),
            default
        );
        while (!lifts.IsOver)
        {
            cancel.ThrowIfCancellationRequested();
            if (bench.Next(attempt) is not { Decision: { } decision } snapshot)
            {
                continue;
            }

            lifts.Advance(
                bench.Now.TotalSeconds,
                snapshot.Command.Positions[Limb.Hand],
                decision.LimbWanted[Limb.Hand] != 0
            );
            attempt = snapshot.Command.IsDriving
                ? SimulatedResponse.To(lifts.Display, lifts.Done, profile, decision, snapshot.Tuning)
                : new(Motions.Rest);
            busyAt =
                lifts.Display.Stage != LiftStage.Open ? bench.Now
                : bench.Now - busyAt < Patience ? busyAt
                : throw new InputException(
                    "the simulated wearer cannot open the hand",
                    "use a profile that was fitted on them, and tuning that leaves the hand its whole travel"
                );
        }

        return lifts.Result;
    }
}
