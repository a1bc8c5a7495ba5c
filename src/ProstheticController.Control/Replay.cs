using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Control;

/// <summary>The live step with the signal as its only clock, starting active with every joint midway.</summary>
public sealed class Replay(Profile profile, Tuning tuning) : IDisposable
{
    public ControlStep Step { get; } =
        new(
            profile,
            tuning.OnLimbFor(profile),
            Recogniser.For(profile, clock: null),
            JointSet.Every.NewGate(tuning.LimbStartPositions(), startActive: true)
        );

    /// <summary>The learner runs in line, after each decision. Otherwise the profile is neither adapted nor doubted.</summary>
    internal bool Learns { get; set; } = true;

    /// <summary>
    /// Has a step that drives nothing go through noise and lost samples, so that the live one meets no code that is yet
    /// to be compiled or paged in. Networks warm themselves up.
    /// </summary>
    public static void WarmUp(Profile profile, Tuning tuning)
    {
        using var replay = new Replay(profile with { Network = null }, tuning);
        (var random, float[] frame) = (new Random(0), new float[profile.Layout.Channels]);
        int frames = profile.Layout.FramesIn(profile.FrontEnd.WindowMs + (4 * profile.FrontEnd.StepMs));
        for (int at = 0; at < frames; at++)
        {
            for (int channel = 0; channel < frame.Length; channel++)
            {
                frame[channel] = (random.NextSingle() - 0.5f) * profile.Statistics.Deviations[channel];
            }

            frame[0] = 4 * at > 3 * frames ? float.NaN : frame[0];
            replay.Push(frame);
        }
    }

    /// <summary>Returns a decision if the frame completes a window.</summary>
    public Decision? Push(ReadOnlySpan<float> frame, Supervision? supervision = null)
    {
        if (!Step.Push(frame))
        {
            return null;
        }

        Decision decision = Step.Decide(Step.SignalTime, dataAge: TimeSpan.Zero, supervision);
        if (Learns)
        {
            Step.Learning?.Poll();
        }

        return decision;
    }

    /// <summary>Where only whole motions are recognised, returns a last decision on one that the recording cut off.</summary>
    public Decision? Finish() => Step.EndMotion() ? Step.Decide(Step.SignalTime, dataAge: TimeSpan.Zero) : null;

    public void Dispose() => Step.Dispose();
}
