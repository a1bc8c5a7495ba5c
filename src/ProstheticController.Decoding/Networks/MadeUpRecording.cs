using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Networks;

/// <summary>
/// The signal during one <see cref="MadeUpBout"/> after another, for a network that reads samples. It is as long as the
/// calibration, or empty if that has no rest. Each bout is in the fold of the contraction that it was made from.
/// </summary>
internal sealed class MadeUpRecording
{
    /// <summary>For this long after a change, what was meant before it is right too.</summary>
    private const double EdgeMs = 120;

    private readonly TrainingSet _set;
    private readonly Random _random;
    private readonly int _step;
    private readonly int _rest;
    private readonly int[] _used;
    private readonly Example[] _quiet;
    private readonly List<float>[] _samples;
    private readonly List<(int Label, int Fold)> _meant = [];

    public MadeUpRecording(Profile profile, TrainingSet set, Random random)
    {
        var cutter = new ContractionCutter(profile, set.Trials);
        (_set, _random, _step, _rest) = (set, random, cutter.StepFrames, Array.IndexOf(set.Labels, Motions.Rest));
        _used = [.. Enumerable.Range(0, set.Layout.Channels).Except(profile.UnusedChannels)];
        _quiet = [.. set.Examples.Where(example => example.Label == _rest && example.End >= _step)];
        _samples = [.. Enumerable.Range(0, set.Layout.Channels).Select(_ => new List<float>())];
        Dictionary<int, int> folds = set
            .Examples.GroupBy(example => example.Trial, example => example.Fold)
            .ToDictionary(own => own.Key, own => own.Min());
        (int Label, Contraction Found)[] takes =
        [
            .. from label in set.Labels.Index()
            where label.Index != _rest && _quiet.Length > 0
            from found in cutter.Of(label.Item)
            where folds.ContainsKey(found.Trial)
            select (label.Index, found),
        ];
        int frames = takes.Length == 0 ? 0 : set.Signals.Sum(signal => signal.Length);
        while (_meant.Count < frames)
        {
            (int label, Contraction found) = takes[random.Next(takes.Length)];
            AddBout(found, label, folds[found.Trial]);
        }

        int edge = set.Layout.FramesIn(EdgeMs);
        Signal = new(_samples, set.Layout);
        Examples =
        [
            .. from frame in _meant.Index().Skip(Math.Max(edge, set.WindowFrames))
            select new UnbrokenExample(
                frame.Index + 1,
                frame.Item.Label,
                _meant[frame.Index - edge].Label,
                frame.Item.Fold
            ),
        ];
    }

    public Signal Signal { get; }

    /// <summary>In order of time.</summary>
    public UnbrokenExample[] Examples { get; }

    private void AddBout(Contraction found, int label, int fold)
    {
        Window Step(int at) => found.Filtered.Cut((at + 1) * _step, _step);
        var bout = MadeUpBout.From(found.Levels[found.Start..found.End], _random);
        foreach ((int at, double share) in bout.Hold)
        {
            AddStep(Step(found.Start + at), share, (label, fold));
        }

        for (int at = found.End; at < found.End + bout.Pause; at++)
        {
            bool isRecorded = at < found.Levels.Length;
            AddStep(Step(isRecorded ? at : 0), isRecorded ? bout.Effort : 0, (_rest, fold));
        }
    }

    private void AddStep(Window muscles, double share, (int Label, int Fold) meant)
    {
        Example drawn = _quiet[_random.Next(_quiet.Length)];
        Window quiet = _set.Signals[drawn.Trial].Cut(drawn.End, _step);
        double quietShare = MadeUpBout.RestShareAt(share);
        foreach ((int channel, List<float> own) in _samples.Index())
        {
            bool isUsed = _used.Contains(channel);
            for (int at = 0; at < _step; at++)
            {
                own.Add(isUsed ? (float)((share * muscles[channel][at]) + (quietShare * quiet[channel][at])) : 0);
            }
        }

        _meant.AddRange(Enumerable.Repeat(meant, _step));
    }
}
