using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The simulated wearer's two-site profiles.</summary>
internal static class SiteProfiles
{
    private static readonly Lazy<Profile> LazyPair = new(() => Fit(Wearers.Layout));
    private static readonly Lazy<Profile> LazySingle = new(() => Fit(new(1, 500), "hand_close"));

    public static FitOptions Options { get; } = new() { Decoder = DecoderKind.Named("two-site") };

    /// <summary>Two of the usual band's eight electrodes.</summary>
    public static Profile Pair => LazyPair.Value;

    /// <summary>A sensor with one electrode.</summary>
    public static Profile Lone => LazySingle.Value;

    /// <param name="motions">By default, closing and opening.</param>
    public static Profile Fit(SensorLayout layout, params string[] motions) =>
        Fitter.Fit(
            new SimulatedWearer(layout).Calibrate(
                ["rest", .. motions is [] ? ["hand_close", "hand_open"] : motions],
                3
            ),
            Options
        );
}
