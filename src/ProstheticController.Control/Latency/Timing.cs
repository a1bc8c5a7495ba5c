namespace ProstheticController.Control.Latency;

/// <summary>The way of one window's newest sample, in instants of the loop's clock.</summary>
/// <param name="TakenAt">When the control thread turned to it.</param>
/// <param name="Filtering">Spent on all the frames since the decision before, whenever they came.</param>
/// <param name="Inference">The bare ONNX call, or the closed-form decoder.</param>
/// <param name="RingDepth">The most frames that waited at once since the decision before.</param>
/// <param name="AllocatedBytes">By the control thread, since it began.</param>
public readonly record struct Timing(
    TimeSpan ArrivedAt,
    TimeSpan TakenAt,
    TimeSpan FilteredAt,
    TimeSpan DecidedAt,
    TimeSpan Filtering,
    TimeSpan Inference,
    TimeSpan Deadline,
    int RingDepth,
    long AllocatedBytes
)
{
    public TimeSpan WritingAt { get; init; }

    public TimeSpan WrittenAt { get; init; }

    /// <summary>From the sample's arrival to the finished write.</summary>
    public TimeSpan Total => WrittenAt - ArrivedAt;

    /// <summary>All of the control thread's work for this window.</summary>
    public TimeSpan Step => Filtering + (DecidedAt - FilteredAt);
}
