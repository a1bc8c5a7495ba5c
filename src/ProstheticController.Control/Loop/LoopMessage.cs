using ProstheticController.Control.Configuration;
using ProstheticController.Control.Latency;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Control.Loop;

/// <summary>A message from the control thread: a decision, or between decisions a heartbeat.</summary>
/// <param name="Frames">How many the step had taken since the loop began.</param>
internal readonly record struct LoopMessage(
    Command Command,
    Decision? Decision,
    Timing Timing,
    long Frames,
    Profile Profile,
    Tuning Tuning
);

/// <summary>What those who watch the loop are told after each write.</summary>
/// <param name="Command">What the actuator was given, which the watchdog may have overruled.</param>
/// <param name="Decision">Null between decisions.</param>
/// <param name="Timing">Of the decision.</param>
/// <param name="OutputFailure">Why the output is not working, while it is not.</param>
/// <param name="Profile">The one whose labels the decision counts.</param>
/// <param name="Samples">Those taken since the snapshot before. With a decision, they end where its window does.</param>
public readonly record struct Snapshot(
    TimeSpan At,
    Command Command,
    Decision? Decision,
    Timing Timing,
    Exception? OutputFailure,
    Profile Profile,
    Tuning Tuning,
    SampleBlock Samples
)
{
    /// <summary>Of its decision, from 1. A watcher that has fallen behind sees by this how many it has missed.</summary>
    internal long Sequence { get; init; }
}
