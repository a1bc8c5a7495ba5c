using ProstheticController.Recordings.Edf;
using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>What one pass through a recording finds.</summary>
/// <param name="Peaks">The largest size of each value of a row.</param>
public sealed record RecordingSurvey(
    long Frames,
    IReadOnlyList<double> Peaks,
    IReadOnlyList<Annotation> Cues,
    IReadOnlyList<Annotation> Gaps
)
{
    /// <summary>A remark for each cue that the recording numbers.</summary>
    public IReadOnlyList<Annotation> Repetitions { get; private init; } = [];

    /// <param name="also">Is given each row.</param>
    /// <exception cref="InputException">The recording is damaged, or its rate is not known.</exception>
    public static RecordingSurvey Of(
        RecordingReader recording,
        Action<float[]>? also = null,
        CancellationToken cancel = default
    )
    {
        (double rateHz, float[] row, double[] peaks) = (
            recording.RateHz,
            new float[recording.Info.RowLength],
            new double[recording.Info.RowLength]
        );
        var finder = new GapFinder(recording.Channels, rateHz);
        List<Annotation> cues = [];
        List<Annotation> gaps = [];
        List<Annotation> repetitions = [];
        (Cue? cue, long cuedAt, long frames) = (null, 0, 0);
        for (bool more = true; more; cancel.ThrowIfCancellationRequested())
        {
            more = recording.Read(row);
            if (!more || recording.Cue != cue)
            {
                cues.AddRange(
                    cue is { Label.Length: > 0 } ? [new(cuedAt / rateHz, (frames - cuedAt) / rateHz, cue.Label)] : []
                );
                repetitions.AddRange(
                    cue is { Label.Length: > 0, Repetition: { } number }
                        ? [new(cuedAt / rateHz, 0, $"{Annotation.RepetitionTopic}: {number}")]
                        : []
                );
                (cue, cuedAt) = (recording.Cue, frames);
            }

            if ((more ? finder.Push(row) : finder.End()) is { } gap)
            {
                gaps.Add(gap);
            }

            Limits.Require(cues.Count + gaps.Count, Limits.Annotations, recording.Path, "cues and gaps");
            if (more)
            {
                for (int at = 0; at < row.Length; at++)
                {
                    peaks[at] = FrontEnd.IsLost(row[at]) ? peaks[at] : Math.Max(peaks[at], Math.Abs(row[at]));
                }

                also?.Invoke(row);
                frames++;
            }
        }

        return new(frames, peaks, cues, gaps) { Repetitions = repetitions };
    }
}
