using ProstheticController.Signals;

namespace ProstheticController.Recordings;

/// <summary>Labelled recordings from one sensor, in the order in which they were listed.</summary>
/// <param name="Source">Where they came from, for messages.</param>
public sealed record TrialList(string Source, SensorLayout Layout, IReadOnlyList<Trial> Trials)
{
    /// <summary>The samples' unit, if it is known.</summary>
    public Unit? Unit { get; init; }

    /// <summary>The degrees of freedom for which the trials have targets.</summary>
    public IReadOnlyList<string> Dofs { get; init; } = [];

    /// <summary>When each label stood, if the trials were cut from one unbroken, labelled recording; else null.</summary>
    internal IReadOnlyList<Stretch>? Timeline { get; init; }

    /// <summary>Reads a trial list and its recordings, or a labelled recording in any format.</summary>
    /// <exception cref="InputException">A file is missing, damaged or unlike the others.</exception>
    public static TrialList Read(string path, ReadOptions? options = null)
    {
        using var recording = new RecordingReader(path, options);
        return TrialCutter.Cut(recording, options ?? new ReadOptions());
    }

    /// <summary>The same trials in another unit, if both are known.</summary>
    public TrialList In(Unit? unit) =>
        (float)Units.Factor(Unit, unit) is not 1 and float factor
            ? this with
            {
                Unit = unit,
                Trials =
                [
                    .. Trials.Select(trial =>
                        trial with
                        {
                            Frames = [.. trial.Frames.Select(sample => factor * sample)],
                            Relaxing = [.. trial.Relaxing.Select(sample => factor * sample)],
                            Release = [.. trial.Release.Select(sample => factor * sample)],
                        }
                    ),
                ],
            }
            : this;

    /// <summary>A trial as the live step takes it: each frame's EMG, and then its acceleration.</summary>
    public IEnumerable<float[]> FramesOf(Trial trial)
    {
        IEnumerable<float[]> emg = trial.Frames.Chunk(Layout.Channels);
        return trial.Acceleration.Length == 0
            ? emg
            : emg.Zip(
                trial.Acceleration.Chunk(trial.Acceleration.Length / (trial.Frames.Length / Layout.Channels)),
                (own, more) => (float[])[.. own, .. more]
            );
    }

    /// <summary>Each channel's mean.</summary>
    public float[] Offsets()
    {
        int channels = Layout.Channels;
        double[] sums = new double[channels];
        long[] counts = new long[channels];
        foreach (Trial trial in Trials)
        {
            for (int at = 0; at < trial.Frames.Length; at++)
            {
                if (!FrontEnd.IsLost(trial.Frames[at]))
                {
                    sums[at % channels] += trial.Frames[at];
                    counts[at % channels]++;
                }
            }
        }

        return [.. sums.Zip(counts, (sum, count) => (float)(sum / Math.Max(1, count)))];
    }
}
