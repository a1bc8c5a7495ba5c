using ProstheticController.Control;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The simulated wearer's composite profiles and streams, shared among tests.</summary>
internal static class WholeMotions
{
    // The same muscles in two orders: only a decoder that sees time can tell them apart.
    public const string There = "wrist_flexion>wrist_extension";
    public const string Back = "wrist_extension>wrist_flexion";
    public const string Roll = "pronation>supination";

    private static readonly Lazy<TrialList> LazyTrials = new(() =>
        new SimulatedWearer(Wearers.Layout).CalibrateWhole([There, Back, Roll, "supination"], 8)
    );
    private static readonly Lazy<Profile> LazyBeside = new(() =>
        Fit("composite", new FitOptions { Beside = Wearers.Covariance })
    );

    public static TrialList Trials => LazyTrials.Value;

    public static Profile Beside => LazyBeside.Value;

    public static Profile Alone => Beside.WithOnly(Beside.Composite!);

    public static Profile Fit(string decoder, FitOptions? options = null) =>
        Fitter.Fit(
            Trials,
            (options ?? new FitOptions()) with
            {
                Decoder = DecoderKind.Named(decoder),
                Batches = options?.Batches ?? 60,
            }
        );

    /// <summary>Each label for a second, and a second or more of rest after it, with acceleration.</summary>
    public static float[][] Perform(params string[] labels)
    {
        var wearer = new SimulatedWearer(Wearers.Layout, seed: 7);
        return [.. labels.Append("rest").SelectMany(label => Trials.FramesOf(wearer.PerformWhole(label)))];
    }

    public static Decision[] Replay(Profile profile, float[][] frames, string tuning = "{}")
    {
        using var replay = new Replay(profile, Wearers.Tuned(tuning, profile));
        return [.. frames.Select(frame => replay.Push(frame)).OfType<Decision>()];
    }

    public static string[] Accepted(this IEnumerable<Decision> decisions, Profile profile) =>
        [
            .. decisions
                .Where(each => each.EventAccepted)
                .Select(each => profile.Composite!.Labels[each.Event!.Value.Verdict.Label]),
        ];
}
