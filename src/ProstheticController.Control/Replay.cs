using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Control;

/// <summary>The live step with the signal as its only clock, starting active with every joint midway.</summary>
public sealed class Replay(Profile profile, Tuning tuning) : IDisposable
{
    public ControlStep Step { get; } =
        new(
            profile,
            tuning,
            Recogniser.For(profile, clock: null),
            new SafetyGate(Limb.Joints.Length, tuning.StartPositions(), startActive: true)
        );

    /// <summary>Returns a decision if the frame completes a window.</summary>
    public Decision? Push(ReadOnlySpan<float> frame, Supervision? supervision = null) =>
        Step.Push(frame) ? Step.Decide(Step.SignalTime, dataAge: TimeSpan.Zero, supervision) : null;

    /// <summary>Where only whole motions are recognised, returns a last decision on one that the recording cut off.</summary>
    public Decision? Finish() =>
        !profile.IsContinuous && Step.EndMotion() ? Step.Decide(Step.SignalTime, dataAge: TimeSpan.Zero) : null;

    public void Dispose() => Step.Dispose();
}
