namespace ProstheticController.Control.Latency;

/// <summary>The one declaration of something that is timed, for the histograms, the page, the metrics and the trace.</summary>
/// <param name="Start">Null for a figure that is no single stretch of the way.</param>
public sealed record Stage(
    string Name,
    string Help,
    Func<Timing, TimeSpan> Duration,
    Func<Timing, TimeSpan>? Start = null
)
{
    /// <summary>The first five follow each other, and add up to the sixth.</summary>
    public static IReadOnlyList<Stage> All { get; } =
    [
        Between("queue", "In the ring, until the control thread wakes", t => t.ArrivedAt, t => t.TakenAt),
        Between("filter", "Filters and electrode health, on the frames that waited", t => t.TakenAt, t => t.FilteredAt),
        Between("decide", "Decoder, pooling, rejection and the gate", t => t.FilteredAt, t => t.DecidedAt),
        Between("handoff", "In the mailbox, until the output thread wakes", t => t.DecidedAt, t => t.WritingAt),
        Between("write", "The write to the actuator", t => t.WritingAt, t => t.WrittenAt),
        new("total", "From the sample's arrival to the finished write", t => t.Total),
        new("step", "All of the control thread's work for one window", t => t.Step),
        new("inference", "Of that, the bare ONNX call or closed-form decoder", t => t.Inference),
    ];

    private static Stage Between(string name, string help, Func<Timing, TimeSpan> from, Func<Timing, TimeSpan> to) =>
        new(name, help, timing => to(timing) - from(timing), from);
}
