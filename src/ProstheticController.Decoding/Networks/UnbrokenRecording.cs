using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>The window that ends before frame <paramref name="End"/> of an <see cref="UnbrokenRecording"/>.</summary>
/// <param name="OtherLabel">Is right too. It is rest at the edge of a contraction, and elsewhere the label itself.</param>
internal readonly record struct UnbrokenExample(int End, int Label, int OtherLabel, int Fold);

/// <summary>
/// A calibration's trials end to end, with the onsets and releases that a <see cref="TrainingSet"/> leaves out. Nobody can
/// say just when a motion begins or ends, so there both it and rest are right. Any other motion is wrong.
/// </summary>
internal sealed class UnbrokenRecording
{
    /// <param name="unused">The channels that are silent in the trials.</param>
    public UnbrokenRecording(TrainingSet set, ChannelSet unused)
    {
        int channels = set.Layout.Channels;
        Signal = new Signal(
            [
                .. set.Trials.SelectMany(trial =>
                    trial
                        .Relaxing.Select((sample, at) => unused.Contains(at % channels) ? 0 : sample)
                        .Concat(trial.Frames)
                ),
            ],
            set.Layout,
            set.FrontEnd
        );
        Examples =
        [
            .. Label(set)
                .Where(example => example.End >= set.WindowFrames && Signal.IsIntact(example.End, set.WindowFrames)),
        ];
    }

    public Signal Signal { get; }

    /// <summary>In order of time. Without a class for rest, the edges stay out.</summary>
    public UnbrokenExample[] Examples { get; }

    private static IEnumerable<UnbrokenExample> Label(TrainingSet set)
    {
        ILookup<int, Example> byTrial = set.Examples.ToLookup(example => example.Trial);
        (int rest, int start, int latest) = (Array.IndexOf(set.Labels, Motions.Rest), 0, -1);
        foreach ((int index, Trial trial) in set.Trials.Index())
        {
            var clear = byTrial[index].ToDictionary(example => example.End);
            (int relaxing, int frames) = (trial.Relaxing.Length / set.Layout.Channels, set.Signals[index].Length);
            int cue = Array.IndexOf(set.Labels, trial.Label);
            int fold = byTrial[index].FirstOrDefault().Fold;
            for (int end = 1 - relaxing; end <= frames; end++)
            {
                if (clear.TryGetValue(end, out Example example))
                {
                    fold = example.Fold;
                    yield return new(start + relaxing + end, example.Label, example.Label, fold);
                }
                else if (rest >= 0 && (cue != rest || latest < 0 ? cue : latest) is >= 0 and int motion)
                {
                    yield return new(start + relaxing + end, motion, rest, fold);
                }
            }

            (start, latest) = (start + relaxing + frames, cue);
        }
    }
}
