using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Trials after the live front end, and the size of each channel's signal in them.</summary>
internal sealed class FilteredTrials
{
    public FilteredTrials(TrialList list, FrontEndSettings frontEnd)
    {
        (List, FrontEnd) = (list, frontEnd);
        Signals = [.. list.Trials.Select(trial => new Signal(trial.Frames, list.Layout, frontEnd))];
        (float[] means, float[] deviations) = ChannelStatistics.Measure(Signals, list.Layout.Channels);
        Statistics = new(means, deviations, [], list.Offsets());
    }

    public TrialList List { get; }

    public FrontEndSettings FrontEnd { get; }

    public int WindowFrames => List.Layout.FramesIn(FrontEnd.WindowMs);

    public Signal[] Signals { get; }

    /// <summary>Without patterns, since there are no classes yet.</summary>
    public ChannelStatistics Statistics { get; }
}
