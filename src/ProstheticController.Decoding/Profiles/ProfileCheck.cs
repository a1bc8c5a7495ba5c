using ProstheticController.Decoding.Composite;
using ProstheticController.Signals;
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
            throw new InvalidDataException(error.Message.Split(';')[0], error);
        }

        (int channels, int classes) = (profile.Layout.Channels, profile.Labels.Length);
        Require(kind.IsComposite ? classes == 0 : AreLabels(profile.Labels), "labels");
        Require(
            profile.Composite is { } composite ? IsSound(composite, channels) : !kind.IsComposite,
            "composite motions"
        );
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
        foreach (GaussianModel model in kind.IsComposite ? [] : (GaussianModel[])[profile.Covariance, profile.Pairwise])
        {
            Require(
                model.Classes.Size == CovarianceFeatures.CountFor(channels)
                    && IsSound(model.Classes, classes)
                    && IsSound(model.Calibration),
                "covariance decoder"
            );
        }

        Require(
            profile.Regression is { } regression ? kind.IsRegressor && IsSound(regression, classes) : !kind.IsRegressor,
            "targets"
        );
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
        }
    }

    private static bool IsSound(ChannelStatistics statistics, int classes, int channels) =>
        IsMatrix([statistics.Means, statistics.Deviations, statistics.Offsets], 3, channels)
        && statistics.Deviations.Min() > 0
        && IsMatrix(statistics.Patterns, classes, channels);

    private static bool IsSound(ElectrodeNorm? norm, int channels) =>
        norm is { Quiet: > 0 }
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

    private static bool IsSound(RegressionModel model, int classes) =>
        model is { Dofs.Length: >= 1 and <= DofValues.Capacity, SmoothingMs: >= 0 and <= 10_000 }
        && AreNames(model.Dofs)
        && IsMatrix(model.Targets, classes, model.Dofs.Length);

    private static bool IsSound(CompositeModel model, int channels) =>
        DecoderKind.All.Any(kind => kind.Name == model.Decoder && kind.IsComposite)
        && AreLabels(model.Labels)
        && model is { Levels.Eta: > 0 and < 1, Tolerance: >= 0, LongestTicks: > 0 and <= CompositeModel.MostTicks }
        && IsMatrix([model.Levels.Rest, model.Levels.Maximal, model.Scales], 3, channels)
        && (model.Acceleration is not { } scale || (IsVector(scale.Means, Envelope.Axes) && scale.Deviation > 0))
        && IsMatrix(model.Templates, model.Labels.Length, channels * MotionImage.Columns)
        && IsSound(model.Calibration);

    private static bool AreLabels(string[] labels) => labels.Length is >= 2 and <= MostLabels && AreNames(labels);

    internal static bool AreNames(IReadOnlyList<string> names) =>
        names.Distinct().Count(name => !string.IsNullOrEmpty(name) && !name.Any(char.IsControl)) == names.Count;

    private static bool IsSound(Calibration calibration) =>
        calibration.Temperature > 0
        && double.IsFinite(calibration.Temperature + calibration.Slope + calibration.Offset);

    private static bool IsVector(float[]? values, int length) => values?.Length == length && values.All(float.IsFinite);

    private static bool IsMatrix(float[][] rows, int count, int length) =>
        rows.Length == count && rows.All(row => IsVector(row, length));

    private static void Require(bool valid, string part)
    {
        if (!valid)
        {
            throw new InvalidDataException($"something is wrong with its {part}");
        }
    }
}
