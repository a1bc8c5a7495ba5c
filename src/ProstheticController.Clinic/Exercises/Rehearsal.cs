using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Simulation;

namespace ProstheticController.Clinic.Exercises;

/// <summary>Has a simulated wearer go through an exercise on the live step, as fast as it goes.</summary>
public static class Rehearsal
{
    /// <param name="watch">Sees each decision.</param>
    public static T Run<T>(
        T exercise,
        Tuning tuning,
        SimulatedWearer wearer,
        Action<Decision>? watch = null,
        CancellationToken cancel = default
    )
        where T : Exercise
    {
        using var replay = new Replay(exercise.Profile, tuning);
        float[] frame = new float[wearer.Layout.Channels + SimulatedWearer.AccelerationAxes];
        List<float> taken = [];
        Attempt? attempting = null;
        for (long first = 0; !exercise.IsOver; )
        {
            wearer.Next(frame);
            taken.AddRange(frame);
            if (replay.Push(frame, exercise.Supervision) is not { } decision)
            {
                continue;
            }

            cancel.ThrowIfCancellationRequested();
            var samples = new SampleBlock(first, frame.Length, taken.ToArray());
            exercise.Observe(
                new(
                    replay.Step.SignalTime,
                    decision.Command,
                    decision,
                    default,
                    null,
                    exercise.Profile,
                    tuning,
                    samples
                )
            );
            watch?.Invoke(decision);
            first += samples.Count;
            taken.Clear();

            if (SimulatedResponse.To(exercise, tuning) is var attempt && attempt != attempting)
            {
                wearer.Cue(attempt.Label, attempt.Effort);
                attempting = attempt;
            }
        }

        return exercise;
    }
}
