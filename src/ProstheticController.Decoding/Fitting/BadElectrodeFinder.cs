using System.Numerics.Tensors;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Names the electrodes that were dead, clipped, bridged or in bad contact during calibration.</summary>
internal static class BadElectrodeFinder
{
    /// <summary>One electrode cannot tell apart the motions for which there were more.</summary>
    public const int LeastLeft = 2;

    // Shares of the samples.
    private const double DeadIfStill = 0.95;
    private const double ClippedIfPinned = 0.005;
    private const double UselessIfPinned = 0.2;

    /// <summary>Of the median channel's size.</summary>
    private const double DeadIfBelow = 0.005;
    private const double BridgedCorrelation = 0.99;

    private const string GainRemedy = "lower its gain or check its contact";

    /// <summary>Returns the channels to do without, and the trials with those silent.</summary>
    /// <param name="chosen">The only electrodes that the decoder will use, if the user has named them.</param>
    /// <exception cref="InputException">Too few are left.</exception>
    public static (ChannelSet Unused, TrialList Trials) Examine(
        TrialList list,
        SignalKind kind,
        Action<string> note,
        int[]? chosen = null
    )
    {
        if (!kind.HasSymptoms)
        {
            return (default, list);
        }

        int channels = list.Layout.Channels;
        float[][] samples = [.. Enumerable.Range(0, channels).Select(channel => Column(list, channel))];
        float[][] changes = [.. samples.Select(Changes)];
        double[] sizes = [.. changes.Select(change => Math.Sqrt(change.Sum(value => (double)value * value)))];
        double median = OnsetDetector.Quantile(sizes, 0.5);

        ILookup<int, BadContact> contacts = BadContactFinder
            .Find(
                [.. list.Trials.Select(trial => Measure(trial, list.Layout, kind))],
                list.Layout,
                kind,
                ignored: default
            )
            .ToLookup(bad => bad.Channel);
        double[] pinned = [.. samples.Select(own => PinnedShare(own, kind))];
        string Clipped(int channel) => $"clipped in {100 * pinned[channel]:0.#} % of its samples";

        // A fault in only some trials is no better: the decoder would learn it as a sign of their motions.
        // An envelope may lie still through a whole motion, or clip through one, and still tell that from the others.
        string? Fault(int channel) =>
            kind.IsSmooth ? (contacts.Contains(channel) ? Describe([.. contacts[channel]]) : null)
            : changes[channel].AsSpan().Count(0) >= DeadIfStill * changes[channel].Length
            || sizes[channel] < DeadIfBelow * median
                ? "dead"
            : pinned[channel] > UselessIfPinned ? Clipped(channel)
            : list.Trials.Count(trial => DiedIn(trial, channel, list.Layout)) is > 0 and int silent
                ? $"dead in {silent} of the trials"
            : contacts.Contains(channel) ? Describe([.. contacts[channel]])
            : null;
        string?[] faults = [.. Enumerable.Range(0, channels).Select(Fault)];
        var unused = ChannelSet.Of(Enumerable.Range(0, channels).Where(channel => faults[channel] is not null));
        if (channels > 1 && faults.All(fault => fault == "dead"))
        {
            throw new InputException($"{list.Source}: every channel is flat", "check the sensor and record again");
        }

        if (!AreEnoughLeft(list.Layout, unused) && (chosen is null || chosen.Any(unused.Contains)))
        {
            IEnumerable<string> named = unused
                .ToArray()
                .Select(channel => $"electrode {channel + 1} is {faults[channel]}");
            throw new InputException(
                $"{list.Source}: {string.Join("; ", named)}",
                "too few others work, so check the contact and record again"
            );
        }

        for (int channel = 0; channel < channels; channel++)
        {
            string name = $"electrode {channel + 1}";
            if (faults[channel] is { } fault)
            {
                note(
                    $"{name} is {fault}, and is left out; {(fault == Clipped(channel) ? GainRemedy : "check its contact and calibrate again")}"
                );
                continue;
            }

            if (pinned[channel] > ClippedIfPinned)
            {
                note($"{name} is {Clipped(channel)}; {GainRemedy}");
            }

            for (int other = 0; other < channel; other++)
            {
                if (
                    !unused.Contains(other)
                    && !kind.IsSmooth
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

        return (unused, Silenced(list, unused));
    }

    public static bool AreEnoughLeft(SensorLayout layout, ChannelSet unused) =>
        unused.IsEmpty || layout.Channels - unused.Count >= LeastLeft;

    public static TrialList Silenced(TrialList list, ChannelSet channels)
    {
        Trial Without(Trial trial) =>
            trial with
            {
                Frames =
                [
                    .. trial.Frames.Select((sample, at) => channels.Contains(at % list.Layout.Channels) ? 0 : sample),
                ],
            };
        return channels.IsEmpty ? list : list with { Trials = [.. list.Trials.Select(Without)] };
    }

    public static ContactTrial Measure(Trial trial, SensorLayout layout, SignalKind kind) =>
        new(trial.Label, ActivityIn(trial.Label), ContactReading.Take(trial.Frames, layout, kind));

    public static Activity ActivityIn(string label) =>
        label switch
        {
            Motions.Rest => Activity.Resting,
            Motions.Idle => Activity.Idling,
            "" => Activity.Unknown,
            _ => Activity.Contracting,
        };

    private static string Describe(BadContact[] trials)
    {
        string state = trials.CountBy(bad => bad.Fault).MaxBy(each => each.Value).Key switch
        {
            ElectrodeFault.FlatLine => "dead",
            ElectrodeFault.Saturation => "saturated",
            ElectrodeFault.MainsHum => "swamped by mains hum",
            ElectrodeFault.MotionArtefact => "moving on the skin",
            _ => "noisy, as when lifted off the skin,",
        };
        return trials[0].IsSteady
            ? "steady: its level does not rise with the contractions"
            : $"{state} in {trials.Length} of the trials";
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

    /// <summary>An envelope may rest on its floor.</summary>
    private static double PinnedShare(float[] samples, SignalKind kind)
    {
        float[] valid = Array.FindAll(samples, sample => !FrontEnd.IsLost(sample));
        return valid.Length == 0
            ? 0
            : ((kind.IsSmooth ? 1 : valid.AsSpan().Count(valid.Min())) + valid.AsSpan().Count(valid.Max()) - 2.0)
                / valid.Length;
    }
}
