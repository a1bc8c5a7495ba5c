using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Intending;
using ProstheticController.Schemes;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Decoding.Profiles;

/// <summary>Makes sure that a profile's parts fit together, so that the control thread need not.</summary>
internal static class ProfileCheck
{
    public const int MostLabels = 256;
    private const int MostFeatures = 1024;

    /// <exception cref="InvalidDataException">They do not.</exception>
    public static void Validate(Profile profile)
    {
        DecoderKind kind;
        try
        {
            kind = DecoderKind.Named(profile.Decoder);
            profile.Layout.Validate("its sensor");
            profile.FrontEnd.Validate(profile.Layout.RateHz);
        }
        catch (InputException error)
        {
            throw new InvalidDataException(error.Cause, error);
        }

        (int channels, int classes) = (profile.Layout.Channels, profile.Labels.Length);

        Require(profile.Unit is not { } unit || Enum.IsDefined(unit), "unit");
        Require(IsSound(profile.Statistics, classes, channels), "statistics");
        Require(
            profile.Electrodes.Length == channels && profile.Electrodes.All(norm => IsSound(norm, channels)),
            "electrodes"
        );
        Require(
            profile.UnusedChannels.Length < channels
                && profile.UnusedChannels.All(channel => channel >= 0 && channel < channels),
            "unused channels"
        );

        foreach (SchemeModel model in SchemeModel.All)
        {
            model.Check(profile, isOwn: model == kind.Model);
        }

        Require(profile.Use is not { } use || (kind.Model.LearnsUse(profile) && IsSound(use, profile)), "learnt use");
        if (profile.Origin is { } origin)
        {
            Require(
                origin is { Origin: null, Composite: null }
                    && (origin.Decoder, origin.Layout, origin.SignalKind)
                        == (profile.Decoder, profile.Layout, profile.SignalKind)
                    && origin.Labels.SequenceEqual(profile.Labels),
                "earlier calibration"
            );
            Validate(origin);
        }

        Require(kind.IsNetwork == profile.Network is not null, "network");
        if (profile.Network is { } network)
        {
            Require(IsSound(network.Calibration) && network.Turn >= 0 && network.Turn < channels, "network");
            Require(
                network.Features is { } features
                    ? IsSound(features, classes)
                    : !kind.CanContinue && !network.LastLayerRefitted,
                "network's last layer"
            );
            Require(
                network.Combination is not { } both
                    || (kind.CanContinue && both.NetworkShare is >= 0 and <= 1 && IsSound(both.Calibration)),
                "network's share"
            );
            Require(
                network.Binding is { } binding
                    ? kind.IsImported
                        && binding.Suits(
                            channels * profile.Layout.FramesIn(profile.FrontEnd.WindowMs),
                            WindowSchemeModel.Of(profile).NetworkOutputs(profile)
                        )
                    : !kind.IsImported,
                "network's shapes"
            );
        }
    }

    /// <exception cref="InvalidDataException">The labels, or the Gaussian classes behind them, are unsound.</exception>
    public static void RequireClasses(Profile profile)
    {
        Require(AreLabels(profile.Labels) && (profile.Carried ?? []).All(profile.Labels.Contains), "labels");
        foreach (GaussianModel model in (GaussianModel[])[profile.Covariance, profile.Pairwise])
        {
            Require(
                model.Classes.Size == profile.FeatureCount
                    && IsSound(model.Classes, profile.Labels.Length)
                    && IsSound(model.Calibration),
                "covariance decoder"
            );
        }

        Require(
            profile.Idle is not { } idle
                || (idle.Length <= IdleFit.MostPatterns && IsMatrix(idle, idle.Length, profile.Pairwise.Classes.Size)),
            "ordinary activity"
        );
    }

    private static bool IsSound(UseModel use, Profile profile)
    {
        // A network for another number of motions is passed over, and so does no harm.
        int motions = (use.Output?.FirstOrDefault()?.Length ?? 0) - 1;
        bool AreSteps(short[][] steps) =>
            steps.Length <= Take.LongestHold
            && steps.All(step =>
                step?.Length == profile.Layout.Channels && step.All(level => Math.Abs((int)level) <= Take.Largest)
            );
        return use.Takes.Length <= UseFit.MostTakesEach * profile.Labels.Length
            && use.Takes.All(take =>
                take?.Hold.Length > 0
                && (uint)take.Label < profile.Labels.Length
                && AreSteps(take.Hold)
                && AreSteps(take.Release)
            )
            && (
                use is { Hidden: null, Output: null }
                || (
                    use is { Hidden: { } hidden, Output: { } output }
                    && IsMatrix(hidden, UseInputs.CountFor(motions) + 1, UseNetwork.HiddenUnits)
                    && IsMatrix(output, UseNetwork.HiddenUnits + 1, motions + 1)
                )
            );
    }

    private static bool IsSound(ChannelStatistics statistics, int classes, int channels) =>
        IsMatrix([statistics.Means, statistics.Deviations, statistics.Offsets], 3, channels)
        && statistics.Deviations.Min() > 0
        && IsMatrix(statistics.Patterns, classes, channels);

    private static bool IsSound(ElectrodeNorm? norm, int channels) =>
        norm is { Quiet: > 0, Jitter: null or (>= 0 and < float.PositiveInfinity) }
        && float.IsFinite(
            norm.Quiet + norm.Typical + norm.Loud + norm.Roughness + norm.Hum + norm.Drift + norm.Pinned + norm.Count
        )
        && IsVector(norm.Leads, channels);

    private static bool IsSound(Gaussians gaussians, int classes)
    {
        int size = gaussians.Size;
        if (
            size is < 1 or > MostFeatures
            || !IsMatrix(gaussians.Means, classes, size)
            || gaussians.Covariance.Where((row, i) => !IsVector(row, size - i)).Any()
        )
        {
            return false;
        }

        try
        {
            return double.IsFinite(gaussians.Shrunk().Cholesky().DeterminantLn);
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    public static bool AreLabels(string[] labels) => labels.Length is >= 2 and <= MostLabels && AreNames(labels);

    public static bool AreNames(IReadOnlyList<string> names) =>
        names.Distinct().Count(name => !string.IsNullOrEmpty(name) && !name.Any(char.IsControl)) == names.Count;

    public static bool IsSound(Calibration calibration) =>
        calibration is { Temperature: > 0, MotionWeight: null or (> 0 and <= 1) }
        && double.IsFinite(calibration.Temperature + calibration.Slope + calibration.Offset);

    public static bool IsVector(float[]? values, int length) => values?.Length == length && values.All(float.IsFinite);

    public static bool IsMatrix(float[][] rows, int count, int length) =>
        rows.Length == count && rows.All(row => IsVector(row, length));

    public static void Require(bool valid, string part)
    {
        if (!valid)
        {
            throw new InvalidDataException($"something is wrong with its {part}");
        }
    }
}
