using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The simulated wearer with electrodes that rectify and smooth.</summary>
internal static class Envelopes
{
    public static readonly SensorLayout Layout = new(Channels: 4, RateHz: 500);

    public static readonly string[] Labels = ["rest", "hand_close", "hand_open", "wrist_flexion"];

    private static readonly Lazy<Profile> LazyProfile = new(() => Fitter.Fit(Trials(Layout), new()));

    public static Profile Profile => LazyProfile.Value;

    public static SimulatedWearer Wearer(int seed = 7, SensorLayout? layout = null) =>
        new(layout ?? Layout, SignalKind.Envelope, seed: seed);

    public static TrialList Trials(SensorLayout layout) => Wearer(seed: 0, layout).Calibrate(Labels, repetitions: 3);

    public static TrialList Changed(this TrialList list, Func<float, int, float> change) =>
        list with
        {
            Trials =
            [
                .. list.Trials.Select(trial =>
                    trial with
                    {
                        Frames = [.. trial.Frames.Select((sample, at) => change(sample, at % list.Layout.Channels))],
                    }
                ),
            ],
        };
}
