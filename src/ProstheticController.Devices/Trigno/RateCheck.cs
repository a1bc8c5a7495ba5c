namespace ProstheticController.Devices.Trigno;

/// <summary>Compares the pace of the rows with the rate that they should have. They carry no time and no counter.</summary>
internal sealed class RateCheck(double expectedHz, TimeProvider time)
{
    /// <summary>Tells 27 rows a frame from 26, which is the smallest known slip.</summary>
    private const double Tolerance = 0.025;

    /// <summary>A stall makes one span slow and the next one fast. Only a wrong rate bends them all one way.</summary>
    private const int Spans = 4;

    private static readonly TimeSpan Span = TimeSpan.FromSeconds(1);

    private readonly Queue<(long Rows, double Seconds)> _spans = [];
    private (long At, long Rows)? _start;

    /// <summary>Null for the first few seconds.</summary>
    public double? MeasuredHz { get; private set; }

    public bool IsWrong { get; private set; }

    /// <summary>For the end of each packet.</summary>
    /// <param name="rows">All so far.</param>
    public void Count(long rows)
    {
        (long since, long rowsThen) = _start ??= (time.GetTimestamp(), rows);
        TimeSpan elapsed = time.GetElapsedTime(since);
        if (elapsed < Span)
        {
            return;
        }

        _start = (time.GetTimestamp(), rows);
        _spans.Enqueue((rows - rowsThen, elapsed.TotalSeconds));
        if (_spans.Count == Spans)
        {
            MeasuredHz = _spans.Sum(span => span.Rows) / _spans.Sum(span => span.Seconds);
            int side = SideOf(MeasuredHz.Value);
            IsWrong = side != 0 && (IsWrong || _spans.All(span => SideOf(span.Rows / span.Seconds) == side));
            _spans.Dequeue();
        }
    }

    private int SideOf(double rateHz) =>
        Math.Abs(rateHz - expectedHz) > Tolerance * expectedHz ? Math.Sign(rateHz - expectedHz) : 0;
}
