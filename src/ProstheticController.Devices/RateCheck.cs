namespace ProstheticController.Devices;

/// <summary>Compares the pace of the rows with the rate that they should have. They carry no time and no counter.</summary>
/// <param name="tolerance">The share by which they may differ.</param>
/// <param name="span">It takes four of these to judge.</param>
internal sealed class RateCheck(double expectedHz, double tolerance, TimeSpan span, TimeProvider time)
{
    /// <summary>A stall makes one span slow and the next one fast. Only a wrong rate bends them all one way.</summary>
    private const int Spans = 4;

    private readonly Queue<(long Rows, double Seconds)> _spans = [];
    private (long At, long Rows)? _start;

    /// <summary>Null for the first four spans.</summary>
    public double? MeasuredHz { get; private set; }

    public bool IsWrong { get; private set; }

    /// <summary>The last four spans together were within the tolerance. After a stall it is neither this nor wrong.</summary>
    public bool IsRight => MeasuredHz is { } rateHz && SideOf(rateHz) == 0;

    /// <summary>Names both rates, to follow the name of a sensor.</summary>
    public string Mismatch => $"sends {MeasuredHz:0} Hz where {expectedHz:0} Hz is expected";

    /// <summary>It judges within about a second, and so cannot be exact.</summary>
    public static RateCheck Quick(double expectedHz, double tolerance, TimeProvider time) =>
        new(expectedHz, tolerance, span: TimeSpan.FromMilliseconds(250), time);

    /// <summary>For the end of each packet.</summary>
    /// <param name="rows">All so far.</param>
    public void Count(long rows)
    {
        (long since, long rowsThen) = _start ??= (time.GetTimestamp(), rows);
        TimeSpan elapsed = time.GetElapsedTime(since);
        if (elapsed < span)
        {
            return;
        }

        _start = (time.GetTimestamp(), rows);
        _spans.Enqueue((rows - rowsThen, elapsed.TotalSeconds));
        if (_spans.Count == Spans)
        {
            MeasuredHz = _spans.Sum(each => each.Rows) / _spans.Sum(each => each.Seconds);
            int side = SideOf(MeasuredHz.Value);
            IsWrong = side != 0 && (IsWrong || _spans.All(each => SideOf(each.Rows / each.Seconds) == side));
            _spans.Dequeue();
        }
    }

    private int SideOf(double rateHz) =>
        Math.Abs(rateHz - expectedHz) > tolerance * expectedHz ? Math.Sign(rateHz - expectedHz) : 0;
}
