using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Fitting;

/// <summary>The window that ends before frame <paramref name="End"/> of a trial.</summary>
/// <param name="Fold">Examples are held out a fold at a time. Fold 0 has every class's last repetition.</param>
internal readonly record struct Example(int Trial, int End, int Label, int Fold);

/// <summary>Trials after the live front end, as labelled windows that are grouped by repetition.</summary>
internal sealed class TrainingSet
{
    public const double LeastSecondsPerClass = 0.5;
    private const int MostFolds = 5;
    private const int FoldsOfALoneRepetition = 3;

    /// <exception cref="InputException">The trials are too few or too short to fit on.</exception>
    /// <param name="labelled">For each trial and frame, the label of the window that ends with it, or null.</param>
    public TrainingSet(FilteredTrials filtered, string[] labels, string?[][] labelled)
    {
        TrialList list = filtered.List;
        (Layout, FrontEnd, WindowFrames) = (list.Layout, filtered.FrontEnd, filtered.WindowFrames);
        (Trials, Signals, Labels) = (list.Trials, filtered.Signals, labels);
        if (Labels.Length is < 2 or > ProfileCheck.MostLabels)
        {
            throw new InputException(
                $"{list.Source}: has {Labels.Length} label{(Labels.Length == 1 ? "" : "s")}",
                $"list 2 to {ProfileCheck.MostLabels}, such as rest and a motion"
            );
        }

        Examples = ListExamples(list, labelled);
        CheckClasses(list.Source);
        Statistics = filtered.Statistics with { Patterns = MeasurePatterns() };
    }

    public SensorLayout Layout { get; }

    public FrontEndSettings FrontEnd { get; }

    public SignalKind SignalKind => FrontEnd.KindAt(Layout);

    public int WindowFrames { get; }

    public IReadOnlyList<Trial> Trials { get; }

    public Signal[] Signals { get; }

    public string[] Labels { get; }

    /// <summary>One for every usable frame, in order of trial and time.</summary>
    public Example[] Examples { get; }

    public ChannelStatistics Statistics { get; }

    /// <summary>Those with a single repetition, which is split in time instead.</summary>
    public List<string> LoneLabels { get; } = [];

    public Window WindowOf(Example example) => Signals[example.Trial].Cut(example.End, WindowFrames);

    /// <summary>Examples this far apart.</summary>
    public Example[] Every(double milliseconds)
    {
        int frames = Layout.FramesIn(milliseconds);
        return [.. Examples.Where(example => example.End % frames == 0)];
    }

    /// <summary>The examples on which the live step would decide, if it began with their trial.</summary>
    public IEnumerable<Example> AtLiveSteps()
    {
        int frames = Layout.FramesIn(FrontEnd.StepMs);
        return Examples.Where(example => (example.End - WindowFrames) % frames == 0);
    }

    private bool IsEnough(int frames) => frames >= LeastSecondsPerClass * Layout.RateHz;

    private Example[] ListExamples(TrialList list, string?[][] labelled)
    {
        List<Example> examples = [];
        for (int trial = 0; trial < labelled.Length; trial++)
        {
            int laterRepetitions = list.Trials.Skip(trial + 1).Count(later => later.Label == list.Trials[trial].Label);
            for (int frame = 0; frame < labelled[trial].Length; frame++)
            {
                if (labelled[trial][frame] is { } name && Array.IndexOf(Labels, name) is >= 0 and int label)
                {
                    examples.Add(new Example(trial, frame + 1, label, laterRepetitions % MostFolds));
                }
            }
        }

        return [.. examples];
    }

    private void CheckClasses(string source)
    {
        ILookup<int, int> indicesByLabel = Enumerable
            .Range(0, Examples.Length)
            .ToLookup(index => Examples[index].Label);
        for (int label = 0; label < Labels.Length; label++)
        {
            int[] indices = [.. indicesByLabel[label]];
            if (!IsEnough(indices.Length))
            {
                throw new InputException(
                    $"{source}: {InputException.Quote(Labels[label])} has only {indices.Length / Layout.RateHz:0.00} s of usable signal",
                    $"record at least {LeastSecondsPerClass} s more of it, best as three repetitions of 3 s"
                );
            }

            // Every fold must leave enough of the class behind to fit on.
            int outsideLargestFold =
                indices.Length - indices.CountBy(index => Examples[index].Fold).Max(fold => fold.Value);
            if (!IsEnough(2 * outsideLargestFold))
            {
                LoneLabels.Add(Labels[label]);
                for (int i = 0; i < indices.Length; i++)
                {
                    Examples[indices[^(i + 1)]] = Examples[indices[^(i + 1)]] with
                    {
                        Fold = FoldsOfALoneRepetition * i / indices.Length,
                    };
                }
            }
        }
    }

    private float[][] MeasurePatterns()
    {
        ILookup<int, Example> byLabel = Every(FrontEndSettings.MinWindowMs).ToLookup(example => example.Label);
        return
        [
            .. Labels.Select(
                (_, label) =>
                    Enumerable
                        .Range(0, Layout.Channels)
                        .Select(channel =>
                            byLabel[label]
                                .Select(example => WindowOf(example).MeanAbsolute(channel))
                                .DefaultIfEmpty()
                                .Average()
                        )
                        .ToArray()
            ),
        ];
    }
}
