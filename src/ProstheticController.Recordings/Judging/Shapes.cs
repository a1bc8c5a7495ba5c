using ProstheticController.Signals;

namespace ProstheticController.Recordings.Judging;

/// <summary>
/// The shapes that no electrode's signal has. The hard cases are a clipped electrode, which has two values, and a coarse
/// envelope, which can lie still for long. Noise is what gives them away.
/// </summary>
internal static class Shapes
{
    /// <summary>With fewer rows, a muscle's signal could take any shape by chance.</summary>
    public const int LeastRows = 32;

    private const double FirstUnixTime = 1e9;
    private const int LeastRises = 7;

    /// <summary>From the column alone. Null if it may be an electrode.</summary>
    public static Objection? Alone(ColumnContent own) =>
        own is { Words: > 0, Rows: 0 } && own.Words + own.EmptyCells > 1 ? new("holds words")
        : own.Rows < LeastRows ? null
        : own.Least > FirstUnixTime && own.Most < 1.01 * own.Least && own.Steps.All(step => step > -own.Least / 1e6)
            ? Objection.UnixTime
        : Counts(own, LeastRises) ? Objection.Counter
        : null;

    /// <summary>By comparison with the other columns that change and may be EMG. Null if it may be an electrode.</summary>
    public static Objection? Beside(ColumnContent own, ColumnContent[] others) =>
        own.Rows < LeastRows || own.IsConstant || others.Length == 0 || SwingsBetweenRails(own, others) ? null
        : Counts(own, risesPerWrap: 2) && !others.All(other => Counts(other, 1))
            ? Objection.Counter with
            {
                Certainty = Certainty.Likely,
            }
        : ChangesInSteps(own, others) ? Objection.Steps
        : Pulses(own, others) ? new("has only pulses, as a trigger does", Certainty.Likely)
        : IsBits(own, others) ? new("has only 0 and 1, as a digital line does", Certainty.Likely)
        : IsSmooth(own, others) ? new("moves smoothly beside raw EMG, as a position or a force does", Certainty.Likely)
        : null;

    /// <summary>Three columns whose means add up to gravity, on quite another scale than the rest.</summary>
    public static bool AreAccelerometer(ColumnContent[] three, ColumnContent[] others)
    {
        if (others.Length == 0 || three.Any(axis => axis.Rows < LeastRows) || three.All(axis => axis.IsWhole))
        {
            return false;
        }

        double size = Math.Sqrt(three.Sum(axis => axis.Mean * axis.Mean));
        double spread = three.Max(axis => axis.Deviation);
        return (Math.Abs(size - 1) < 0.15 || Math.Abs(size - 9.81) < 1.5)
            && spread < size / 2
            && others.All(other => other.Deviation / spread is > 10 or < 0.1);
    }

    /// <summary>It rises at an even pace, and falls only by wrapping. A clock's steps may jitter; a muscle's would be smooth.</summary>
    private static bool Counts(ColumnContent own, int risesPerWrap)
    {
        double[] rises = [.. own.Steps.Where(step => step > 0)];
        int wraps = own.Steps.Count(step => step <= (own.Least - own.Most) / 2);
        if (
            rises.Length <= Math.Max(LeastRises, (risesPerWrap * wraps) - 1)
            || own.Steps.Length - rises.Length - wraps > rises.Length / 100
        )
        {
            return false;
        }

        double usual = OnsetDetector.Quantile(rises, 0.5);
        double[] lengths = [.. own.Runs.Select(run => (double)run.Rows)];
        double usualLength = OnsetDetector.Quantile(lengths, 0.5);
        bool isEven = rises.Count(rise => Math.Abs(rise - usual) < 0.3 * usual) >= 0.9 * rises.Length;
        bool jitters =
            rises.Length >= 20 + (50 * wraps)
            && ColumnContent.Differences(rises).Average(Math.Abs) > 0.3 * rises.Average();
        return (isEven || jitters) && lengths.Max() <= 8 * usualLength + 32;
    }

    /// <summary>Its two values lie at or beyond both ends of what the others reach.</summary>
    private static bool SwingsBetweenRails(ColumnContent own, ColumnContent[] others) =>
        own.Runs.All(run => run.Value == own.Least || run.Value == own.Most)
        && own.Most - own.Least > 1
        && others.All(other => own.Least <= other.Least && own.Most >= other.Most)
        && (own.Least < 0 || own.Most >= byte.MaxValue);

    /// <summary>It changes far less often than the others, and never flickers.</summary>
    private static bool ChangesInSteps(ColumnContent own, ColumnContent[] others)
    {
        const int LeastLabelRows = 100;
        double busiest = others.Max(other => other.ChangeRate);
        long[] lengths = own.InnerLengths;
        return IsCoarseEnvelopeAmong(own, others)
            ? lengths.Length >= 4 && lengths.Min() >= LeastLabelRows && 20 * own.ChangeRate <= busiest
            : lengths.Count(rows => rows < 3) <= lengths.Length / 10
                && (busiest > 0.5 ? 3 : 20) * own.ChangeRate <= busiest;
    }

    /// <summary>It leaves one level only briefly, and never twice in quick succession, as noise would.</summary>
    private static bool Pulses(ColumnContent own, ColumnContent[] others)
    {
        const int LeastQuietRows = 20;
        double quiet = own.Runs.MaxBy(run => run.Rows).Value;
        var runs = own.Runs;
        return !IsCoarseEnvelopeAmong(own, others)
            && runs.Where(run => run.Value == quiet).Sum(run => run.Rows) >= 0.8 * own.Rows
            && runs.Skip(1).SkipLast(1).All(run => run.Value != quiet || run.Rows >= LeastQuietRows)
            && runs.Zip(runs.Skip(1)).All(pair => pair.First.Value == quiet || pair.Second.Value == quiet)
            && 5 * own.ChangeRate <= others.Max(other => other.ChangeRate);
    }

    private static bool IsBits(ColumnContent own, ColumnContent[] others) =>
        own is { IsWhole: true, Least: 0, Most: 1 }
        && !IsCoarseEnvelopeAmong(own, others)
        && others.Any(other => other.Runs.DistinctBy(run => run.Value).Count() > 8);

    /// <summary>Like the others, it has whole counts that mostly move by one, and is never below zero.</summary>
    private static bool IsCoarseEnvelopeAmong(ColumnContent own, ColumnContent[] others)
    {
        static bool Creeps(ColumnContent each) =>
            each is { IsWhole: true, Least: >= 0 }
            && each.Steps.Count(step => Math.Abs(step) == 1) >= each.Steps.Length / 2.0;
        return Creeps(own) && others.Any(other => other.Most - other.Least > 1 && Creeps(other))
            || (Creeps(own) && others.All(Creeps));
    }

    /// <summary>An electrode that drifts is smooth too, but it still has about as much noise as the others.</summary>
    private static bool IsSmooth(ColumnContent own, ColumnContent[] others)
    {
        static double Size(double[] steps) => Math.Sqrt(steps.Average(step => step * step));
        static double Noise(ColumnContent each) => Size(ColumnContent.Differences(each.Steps));

        if (own.Runs.Count < LeastRows || Size(own.Steps) > 0.1 * own.Deviation)
        {
            return false;
        }

        ColumnContent[] raw =
        [
            .. others.Where(other =>
                other.Runs.Count >= LeastRows && other.ChangeRate > 0.5 && Size(other.Steps) > 0.3 * other.Deviation
            ),
        ];
        double[] noises = [.. raw.Select(Noise)];

        // An amplifier that keeps the others about zero would not let this one wander so far.
        bool IsOffCentre() =>
            raw.All(other => Math.Abs(other.Mean) < other.Deviation && own.Deviation > 30 * other.Deviation);
        return noises.Length > 0
            && (
                Noise(own) < noises.Min() / 20
                || Noise(own) > 1000 * noises.Max()
                || (IsOffCentre() && (Noise(own) > 5 * noises.Max() || Noise(own) < noises.Min() / 5))
                || (own.ChangeRate > 0.5 && Noise(own) < 0.1 * Size(own.Steps))
            );
    }
}
