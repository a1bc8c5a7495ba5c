using MathNet.Numerics.Statistics;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <param name="Fold">Fold 0, every fifth repetition back from the last, is held out.</param>
internal sealed record TaughtMotion(AmplitudeTicks Amplitudes, Segment Segment, int Label, int Fold);

/// <summary>Trials of whole motions, each cut out by the live segmenter.</summary>
internal sealed class MotionSet
{
    private const int Folds = 5;
    private const int LeastRepetitions = 2;

    /// <summary>A motion begins at a fifth of maximal amplitude, unless the wearer's motions are gentler than that allows.</summary>
    private const double UsualEta = 0.04;

    /// <summary>The gentlest motions must peak at this many times the threshold.</summary>
    private const double Headroom = 3;

    /// <exception cref="InputException">There are too few motions, or too few repetitions of one.</exception>
    public MotionSet(TrialList list, double mainsHz, ChannelSet unused, Action<string> note)
    {
        ILookup<string, AmplitudeTicks> trials = list.Trials.ToLookup(
            trial => trial.Label,
            trial => Trace(list.Layout, [.. list.FramesOf(trial)], mainsHz)
        );
        (Labels, Unused) = ([.. trials.Select(label => label.Key).Where(IsMotion)], unused);
        if (Labels.Length is < 2 or > ProfileCheck.MostLabels)
        {
            throw new InputException(
                $"{list.Source}: needs 2 to {ProfileCheck.MostLabels} motions besides rest, idle and maximal_effort, and has {Labels.Length}",
                "list more"
            );
        }

        Levels = Measure(trials, list.Layout.Channels, unused);
        ILookup<string, AmplitudeTicks> repetitions = list
            .Trials.Index()
            .Where(each => IsMotion(each.Item.Label))
            .ToLookup(each => each.Item.Label, each => Trace(list.Layout, AmidRest(list, each.Index), mainsHz));
        Motions = [.. Labels.SelectMany((label, index) => Find([.. repetitions[label]], index))];
        Idle =
        [
            .. trials[Recordings.Motions.Idle]
                .SelectMany(amplitudes => Stretches(amplitudes).Select(stretch => (amplitudes, stretch))),
        ];
        foreach ((int index, string label) in Labels.Index())
        {
            if (Motions.Count(motion => motion.Label == index) is < LeastRepetitions and int found)
            {
                throw new InputException(
                    $"{list.Source}: {InputException.Quote(label)} was found in {found} of its {trials[label].Count()} trials",
                    $"record at least {LeastRepetitions}, best ten, each one firm motion of under 10 s"
                );
            }
        }

        if (Labels.Sum(label => trials[label].Count()) - Motions.Length is > 0 and int missed)
        {
            note($"no motion was found in {missed} of the trials, which are left out");
        }
    }

    public string[] Labels { get; }

    public EffortLevels Levels { get; }

    public TaughtMotion[] Motions { get; }

    /// <summary>The contractions in trials labelled <c>idle</c>, which the wearer did not mean.</summary>
    public (AmplitudeTicks Amplitudes, Segment Segment)[] Idle { get; }

    public ChannelSet Unused { get; }

    public static bool IsMotion(string label) =>
        !Recordings.Motions.IsStill(label) && label != Recordings.Motions.MaximalEffort;

    /// <summary>Null if any motion lacks a reading.</summary>
    public AccelerationScale? MeasureAcceleration()
    {
        double[][] axes =
        [
            .. Enumerable
                .Range(0, AmplitudeTicks.Axes)
                .Select(axis =>
                    Motions
                        .SelectMany(motion =>
                            Ticks(motion.Amplitudes)
                                .SelectMany(tick => motion.Amplitudes.Acceleration(tick, axis).ToArray())
                        )
                        .Select(value => (double)value)
                        .ToArray()
                ),
        ];
        float deviation = (float)Math.Sqrt(axes.Average(axis => axis.PopulationVariance()));
        return float.IsFinite(deviation) && deviation > 0
            ? new([.. axes.Select(axis => (float)axis.Average())], deviation)
            : null;
    }

    /// <summary>
    /// A trial with some of the rest on either side. A labelled recording is cut at its cues, which leaves a motion without
    /// the quiet ends that it has live.
    /// </summary>
    private static float[][] AmidRest(TrialList list, int index)
    {
        float[][] own = [.. list.FramesOf(list.Trials[index])];

        // Rest that lacks acceleration must not spoil a motion that has it.
        IEnumerable<float[]> Rest(int at) =>
            list.Trials.ElementAtOrDefault(at) is { Label: Recordings.Motions.Rest } rest
                ? list.FramesOf(rest)
                    .Where(frame =>
                        frame.Length == own.FirstOrDefault()?.Length
                        && !frame.Skip(list.Layout.Channels).Any(float.IsNaN)
                    )
                : [];
        int frames = Segmenter.LeadTicks * list.Layout.FramesIn(AmplitudeTicks.TickMs);
        return [.. Rest(index - 1).TakeLast(frames), .. own, .. Rest(index + 1).Take(frames)];
    }

    private static AmplitudeTicks Trace(SensorLayout layout, float[][] frames, double mainsHz)
    {
        int channels = layout.Channels;
        var amplitudes = new AmplitudeTicks(
            layout,
            mainsHz,
            (frames.Length / layout.FramesIn(AmplitudeTicks.TickMs)) + 1
        );
        foreach (float[] frame in frames)
        {
            amplitudes.Push(frame.AsSpan(0, channels), frame.AsSpan(channels));
        }

        return amplitudes;
    }

    private static IEnumerable<int> Ticks(AmplitudeTicks amplitudes) => Enumerable.Range(0, (int)amplitudes.Count);

    /// <summary>Without trials of rest or of maximal effort, the quietest and loudest moments of the motions stand in.</summary>
    private EffortLevels Measure(ILookup<string, AmplitudeTicks> trials, int channels, ChannelSet unused)
    {
        AmplitudeTicks[] motions = [.. Labels.SelectMany(label => trials[label])];
        float[] Level(IEnumerable<AmplitudeTicks> recordings, double share) =>
            [
                .. Enumerable
                    .Range(0, channels)
                    .Select(channel =>
                        recordings.SelectMany(amplitudes =>
                            Ticks(amplitudes)
                                .Skip(Segmenter.WindowTicks)
                                .Select(tick => Segmenter.Smoothed(amplitudes, tick, channel))
                        )
                    )
                    .Select(
                        (values, channel) => unused.Contains(channel) ? 0 : values.DefaultIfEmpty().Quantile(share)
                    ),
            ];

        float[] rest = trials.Contains(Recordings.Motions.Rest)
            ? Level(trials[Recordings.Motions.Rest], 0.5)
            : Level(motions, 0.05);
        float[] maximal = [.. Level(motions, 0.99).Zip(Level(trials[Recordings.Motions.MaximalEffort], 0.9), Math.Max)];
        var levels = new EffortLevels(rest, maximal, UsualEta);
        double gentlest = motions
            .Select(amplitudes =>
                Ticks(amplitudes).Select(tick => Segmenter.Energy(amplitudes, tick, levels)).DefaultIfEmpty().Max()
            )
            .Quantile(0.05);
        return levels with { Eta = Math.Clamp(gentlest / Headroom, UsualEta / 100, UsualEta) };
    }

    private IEnumerable<Segment> Stretches(AmplitudeTicks amplitudes)
    {
        var segmenter = new Segmenter(Levels);
        Segment?[] ended =
        [
            .. Ticks(amplitudes).Select(tick => segmenter.Push(amplitudes, tick)),
            segmenter.End(amplitudes),
        ];
        return ended.OfType<Segment>();
    }

    /// <summary>Of several stretches in one trial, the longest is the motion.</summary>
    private IEnumerable<TaughtMotion> Find(AmplitudeTicks[] repetitions, int label)
    {
        int found = 0;
        foreach (AmplitudeTicks amplitudes in repetitions.Reverse())
        {
            if (
                Stretches(amplitudes).DefaultIfEmpty().MaxBy(stretch => stretch.Length) is
                { Length: > 0 and <= CompositeModel.MostTicks / 2 } longest
            )
            {
                yield return new TaughtMotion(amplitudes, longest, label, found++ % Folds);
            }
        }
    }
}
