using System.Numerics.Tensors;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Names the electrodes that were dead, clipped or bridged during calibration.</summary>
internal static class ElectrodeSurvey
{
    // Shares of the samples.
    private const double DeadIfStill = 0.95;
    private const double ClippedIfPinned = 0.005;
    private const double UselessIfPinned = 0.2;

    /// <summary>Of the median channel's size.</summary>
    private const double DeadIfBelow = 0.005;
    private const double BridgedCorrelation = 0.99;

    /// <summary>Returns the channels to do without, and the trials with those silent.</summary>
    public static (ChannelSet Unused, TrialList Trials) Examine(TrialList list, Action<string> note)
    {
        if (!list.Layout.Kind.HasSymptoms)
        {
            return (default, list);
        }

        int channels = list.Layout.Channels;
        float[][] samples = [.. Enumerable.Range(0, channels).Select(channel => Column(list, channel))];
        float[][] changes = [.. samples.Select(Changes)];
        double[] sizes = [.. changes.Select(change => Math.Sqrt(change.Sum(value => (double)value * value)))];
        double median = OnsetDetector.Quantile(sizes, 0.5);

        ChannelSet unused = default;
        for (int channel = 0; channel < channels; channel++)
        {
            string name = $"electrode {channel + 1}";
            double pinned = PinnedShare(samples[channel]);
            if (
                changes[channel].AsSpan().Count(0) >= DeadIfStill * changes[channel].Length
                || sizes[channel] < DeadIfBelow * median
            )
            {
                unused = unused.With(channel);
                note($"{name} is dead, and is left out; check its contact and calibrate again");
            }
            else if (
                pinned <= UselessIfPinned
                && list.Trials.Count(trial => DiedIn(trial, channel, list.Layout)) is > 0 and int silent
            )
            {
                // The decoder would learn its silence as a sign of those motions.
                unused = unused.With(channel);
                note(
                    $"{name} is dead in {silent} of the trials, and is left out; check its contact and calibrate again"
                );
            }
            else if (pinned > ClippedIfPinned)
            {
                unused = pinned > UselessIfPinned ? unused.With(channel) : unused;
                note(
                    $"{name} is clipped in {100 * pinned:0.#} % of its samples{(unused.Contains(channel) ? ", and is left out" : "")}; lower its gain or check its contact"
                );
            }

            for (int other = 0; other < channel && !unused.Contains(channel); other++)
            {
                if (
                    !unused.Contains(other)
                    && Math.Abs(TensorPrimitives.CosineSimilarity(changes[channel], changes[other]))
                        > BridgedCorrelation
                )
                {
                    note(
                        $"electrodes {other + 1} and {channel + 1} are bridged: they carry the same signal; dry the skin between them, or check their wiring"
                    );
                }
            }
        }

        if (unused.Count == channels)
        {
            throw new InputException(
                $"{list.Source}: every channel is flat or clipped; check the sensor and record again"
            );
        }

        Trial Silenced(Trial trial) =>
            trial with
            {
                Frames = [.. trial.Frames.Select((sample, at) => unused.Contains(at % channels) ? 0 : sample)],
            };
        return (unused, unused.IsEmpty ? list : list with { Trials = [.. list.Trials.Select(Silenced)] });
    }

    /// <summary>At rest, a coarse sensor's channel may really stand still.</summary>
    private static bool DiedIn(Trial trial, int channel, SensorLayout layout)
    {
        bool Varies(int which) =>
            Enumerable
                .Range(0, trial.Frames.Length / layout.Channels)
                .Select(frame => trial.Frames[(frame * layout.Channels) + which])
                .Distinct()
                .Skip(1)
                .Any();
        return trial.Label != Motions.Rest
            && trial.Frames.Length >= layout.Channels * layout.RateHz
            && !Varies(channel)
            && Enumerable.Range(0, layout.Channels).Any(Varies);
    }

    private static float[] Column(TrialList list, int channel) =>
        [
            .. list.Trials.SelectMany(trial =>
                Enumerable
                    .Range(0, trial.Frames.Length / list.Layout.Channels)
                    .Select(frame => trial.Frames[(frame * list.Layout.Channels) + channel])
            ),
        ];

    /// <summary>Differences leave out each channel's offset. A lost sample is no change.</summary>
    private static float[] Changes(float[] samples) =>
        [
            .. samples
                .Skip(1)
                .Zip(samples, (now, before) => FrontEnd.IsLost(now) || FrontEnd.IsLost(before) ? 0 : now - before),
        ];

    private static double PinnedShare(float[] samples)
    {
        float[] valid = Array.FindAll(samples, sample => !FrontEnd.IsLost(sample));
        return valid.Length == 0
            ? 0
            : (valid.AsSpan().Count(valid.Min()) + valid.AsSpan().Count(valid.Max()) - 2.0) / valid.Length;
    }
}
