using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The simulated wearer's profiles and signals, shared among tests.</summary>
internal static class Wearers
{
    public static readonly SensorLayout Layout = SimulatedWearer.DefaultLayout;

    public static readonly string[] Labels =
    [
        "rest",
        "hand_close",
        "hand_open",
        "wrist_flexion",
        "wrist_extension",
        "pinch_grip",
        "supination+hand_close",
    ];

    private static readonly Lazy<TrialList> LazyTrials = new(() =>
        new SimulatedWearer(Layout).Calibrate(Labels, repetitions: 3)
    );
    private static readonly Lazy<Profile> LazyCovariance = new(() => Fitter.Fit(Trials, new FitOptions()));
    private static readonly Lazy<Profile> LazyRegressor = new(() =>
        Fitter.Fit(Trials, new FitOptions { Decoder = DecoderKind.Named("covariance-regression") })
    );
    private static readonly Lazy<Profile> LazyNetwork = new(() => ProfileFile.Load(Config.DemoProfilePath));

    public static TrialList Trials => LazyTrials.Value;

    public static Profile Covariance => LazyCovariance.Value;

    public static Profile Network => LazyNetwork.Value;

    public static Profile ProfileOf(string decoder) =>
        decoder switch
        {
            "covariance" => Covariance,
            "covariance-regression" => LazyRegressor.Value,
            _ => Network,
        };

    /// <summary>Signal that no profile was fitted on.</summary>
    public static float[] Perform(params (string Label, double Seconds)[] script) => Perform(Layout, script);

    public static float[] Perform(SensorLayout layout, params (string Label, double Seconds)[] script)
    {
        var wearer = new SimulatedWearer(layout, seed: 7);
        return [.. script.SelectMany(part => wearer.Perform(part.Label, part.Seconds))];
    }

    public static Decision[] Replay(Profile profile, float[] frames, Tuning? tuning = null)
    {
        using var replay = new Replay(profile, tuning ?? Tuning.For(profile));
        return [.. frames.Chunk(profile.Layout.Channels).Select(frame => replay.Push(frame)).OfType<Decision>()];
    }

    public static string? LabelIn(this Decision decision, Profile profile) =>
        decision.Verdict is { } best ? profile.Labels[best.Label] : null;

    public static Tuning Tuned(string json, Profile? profile = null) =>
        Tuning.For(profile ?? Covariance).With(Settings.Parse(json, "test"), profile ?? Covariance);

    public static Tuning OnLimb(this Tuning tuning, params int[] joints) =>
        tuning with
        {
            LimbJoints = JointSet.Of(joints),
        };
}
