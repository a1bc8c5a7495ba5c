using ProstheticController.Decoding.Fitting;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>Each electrode's mean absolute value in the windows of a calibration, once the wearer has settled.</summary>
internal sealed class LevelWindows
{
    /// <summary>This much of a motion's trial is left to the wearer's reaction, but no more than a third of it.</summary>
    private const double ReactionMs = 700;

    /// <summary>The filters start afresh with each trial.</summary>
    private const double SettleMs = 100;

    /// <summary>A wearer may begin a motion this long before its cue.</summary>
    private const double EagerMs = 200;

    private const double HopMs = 40;

    private readonly ILookup<string, float[]> _byLabel;

    public LevelWindows(FilteredTrials filtered)
    {
        (SensorLayout layout, int length) = (filtered.List.Layout, filtered.WindowFrames);
        IEnumerable<float[]> Of(Signal signal, bool isStill)
        {
            int Part(double mostMs) => Math.Min(layout.FramesIn(mostMs), signal.Length / 3);
            int first = Math.Max(length + layout.FramesIn(SettleMs), isStill ? 0 : Part(ReactionMs));
            int last = signal.Length - (isStill ? Part(EagerMs) : 0);
            for (int end = first; end <= last; end += layout.FramesIn(HopMs))
            {
                if (signal.IsIntact(end, length))
                {
                    yield return LevelsIn(signal.Cut(end, length));
                }
            }
        }

        _byLabel = (
            from each in filtered.List.Trials.Zip(filtered.Signals)
            from levels in Of(each.Second, Motions.IsStill(each.First.Label))
            select (each.First.Label, Levels: levels)
        ).ToLookup(window => window.Label, window => window.Levels);
    }

    public double SecondsOf(string label) => _byLabel[label].Count() * HopMs / 1000;

    /// <summary>In order of time, for each label in turn.</summary>
    public float[] Of(int channel, params string[] labels) =>
        [.. labels.SelectMany(label => _byLabel[label]).Select(levels => levels[channel])];

    private static float[] LevelsIn(Window window)
    {
        float[] levels = new float[window.Channels];
        for (int channel = 0; channel < levels.Length; channel++)
        {
            levels[channel] = window.MeanAbsolute(channel);
        }

        return levels;
    }
}
