using System.Numerics.Tensors;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>
/// How loud each label is at each electrode in use, as a logarithm. Its measures ignore how hard the wearer tried,
/// each electrode's contact, and how the band is turned.
/// </summary>
internal sealed class MuscleLevels
{
    /// <summary>This much of a trial is left to a wearer who is reading a cue.</summary>
    private const double ReactionMs = 800;

    private const int StepsPerElectrode = 4;

    /// <summary>Two motions must keep this share of their distance. With more than three, chance brings some pair nearer.</summary>
    private const double LeastApartShare = 0.35;
    private const double LeastApartShareOfMany = 0.25;

    /// <summary>Two motions that were nearer than this never differed much in their levels.</summary>
    private const double DistinctShapes = 0.2;

    private readonly Dictionary<string, double[]> _levels;

    /// <param name="patterns">For each label, the mean absolute value of every channel.</param>
    private MuscleLevels(Profile profile, (string Label, float[] Pattern)[] patterns)
    {
        int[] used = [.. Enumerable.Range(0, profile.Layout.Channels).Except(profile.UnusedChannels)];
        Electrodes = used.Length;
        Silent = profile.SignalKind.IsSmooth
            ? []
            : [.. used.Where(channel => patterns.All(each => each.Pattern[channel] == 0))];

        double floor = profile.LevelFloor;
        _levels = patterns.ToDictionary(
            each => each.Label,
            each => used.Select(channel => Math.Log(each.Pattern[channel] + floor)).ToArray()
        );
    }

    public int Electrodes { get; }

    /// <summary>The channels in use that gave nothing at all.</summary>
    public int[] Silent { get; }

    public static MuscleLevels Of(Profile profile) =>
        new(profile, [.. profile.Labels.Zip(profile.Statistics.Patterns)]);

    public static MuscleLevels Of(TrialList trials, Profile profile)
    {
        float[] PatternOf(Trial trial)
        {
            var signal = new Signal(trial.Frames, profile.Layout, profile.FrontEnd);
            int length = signal.Length - profile.Layout.FramesIn(ReactionMs);
            return
            [
                .. Enumerable
                    .Range(0, profile.Layout.Channels)
                    .Select(channel => signal.Cut(signal.Length, length).MeanAbsolute(channel)),
            ];
        }

        static float[] Mean(float[][] patterns) =>
            [.. patterns[0].Select((_, at) => patterns.Average(each => each[at]))];
        return new(
            profile,
            [.. trials.Trials.GroupBy(trial => trial.Label).Select(own => (own.Key, Mean([.. own.Select(PatternOf)])))]
        );
    }

    public static IEnumerable<string[]> PairsOf(string[] motions) =>
        motions.SelectMany((first, at) => motions.Skip(at + 1).Select(second => (string[])[first, second]));

    /// <summary>Two motions that are far nearer to each other than they were earlier, as if one had been made for both.</summary>
    public string[]? FindAlike(string[] motions, MuscleLevels earlier) =>
        PairsOf(motions)
            .FirstOrDefault(pair =>
                earlier.Distance(pair[0], pair[1]) is >= DistinctShapes and var usual
                && Distance(pair[0], pair[1]) < usual * (motions.Length > 3 ? LeastApartShareOfMany : LeastApartShare)
            );

    /// <summary>How far a motion stands above rest, at the electrode that hears it best.</summary>
    public double Rise(string label) => _levels[label].Zip(_levels[Motions.Rest], (own, rest) => own - rest).Max();

    /// <summary>
    /// How like the differences among some motions are to those among as many others, from −1 to 1, with the others'
    /// band turned and mirrored as suits best.
    /// </summary>
    public double Agreement(string[] labels, MuscleLevels other, string[] otherLabels)
    {
        double[] own = Contrasts(labels.Select(label => _levels[label]));
        return other.AtEveryPlacement(otherLabels).Max(each => TensorPrimitives.CosineSimilarity<double>(own, each));
    }

    /// <summary>
    /// How far some motions have each changed in their own way, which no turn of the band and no electrode's contact
    /// explains. It is on the scale of <see cref="Separation"/>.
    /// </summary>
    public double DriftSince(MuscleLevels earlier, string[] motions)
    {
        double[] own = Contrasts(motions.Select(label => _levels[label]));
        return earlier.AtEveryPlacement(motions).Min(each => TensorPrimitives.Distance<double>(own, each))
            / Math.Sqrt(Electrodes * Math.Max(1, motions.Length - 1));
    }

    /// <summary>How unlike a motion is to the one that is most like it.</summary>
    public double Separation(string motion) =>
        _levels.Keys.Where(other => other != motion && !Motions.IsStill(other)).Min(other => Distance(motion, other));

    private IEnumerable<double[]> AtEveryPlacement(string[] labels) =>
        from way in (int[])[1, -1]
        from step in Enumerable.Range(0, StepsPerElectrode * Electrodes)
        select Contrasts(labels.Select(label => Moved(_levels[label], way, (double)step / StepsPerElectrode)));

    /// <summary>How unlike two motions are in shape, as a root mean square over the electrodes.</summary>
    private double Distance(string first, string second) =>
        TensorPrimitives.Distance<double>(Shape(_levels[first]), Shape(_levels[second])) / Math.Sqrt(Electrodes);

    private static double[] Shape(double[] levels)
    {
        double mean = levels.Average();
        return [.. levels.Select(level => level - mean)];
    }

    /// <summary>The shapes less their mean, end to end.</summary>
    private static double[] Contrasts(IEnumerable<double[]> levels)
    {
        double[][] shapes = [.. levels.Select(Shape)];
        double[] centre = [.. shapes[0].Select((_, at) => shapes.Average(shape => shape[at]))];
        return [.. shapes.SelectMany(shape => shape.Zip(centre, (level, mean) => level - mean))];
    }

    /// <param name="way">−1 mirrors the band.</param>
    /// <param name="turn">In electrodes.</param>
    private static double[] Moved(double[] levels, int way, double turn) =>
        [
            .. levels.Select(
                (_, electrode) =>
                {
                    double place = levels.Length + (way * electrode) + turn;
                    int below = (int)place;
                    return double.Lerp(levels[below % levels.Length], levels[(below + 1) % levels.Length], place % 1);
                }
            ),
        ];
}
