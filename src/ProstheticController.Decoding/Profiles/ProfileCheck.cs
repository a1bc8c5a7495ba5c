using ProstheticController.Signals;

namespace ProstheticController.Decoding.Profiles;

/// <summary>Makes sure that a profile's parts fit together, so that the control thread need not.</summary>
internal static class ProfileCheck
{
    public const int MostLabels = 256;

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

        int channels = profile.Layout.Channels;
        int classes = profile.Labels.Length;
        (float[] means, float[] deviations, float[][] patterns, float[] offsets) = profile.Statistics;
        (float[][] weights, float[] biases) = profile.Covariance.Discriminants;

        Require(profile.Unit is not { } unit || Enum.IsDefined(unit), "unit");
        Require(
            classes is >= 2 and <= MostLabels
                && profile.Labels.Distinct().Count(label => !string.IsNullOrEmpty(label) && !label.Any(char.IsControl))
                    == classes,
            "labels"
        );
        Require(
            IsVector(means, channels)
                && IsVector(offsets, channels)
                && IsVector(deviations, channels)
                && deviations.Min() > 0
                && IsMatrix(patterns, classes, channels),
            "statistics"
        );
        Require(
            IsMatrix(weights, classes, CovarianceFeatures.CountFor(channels))
                && IsVector(biases, classes)
                && IsSound(profile.Covariance.Calibration),
            "covariance decoder"
        );
        Require(
            profile.Network is null ? !kind.IsNetwork : kind.IsNetwork && IsSound(profile.Network.Calibration),
            "network"
        );
    }

    private static bool IsVector(float[]? values, int length) => values?.Length == length && values.All(float.IsFinite);

    private static bool IsMatrix(float[][] rows, int count, int length) =>
        rows.Length == count && rows.All(row => IsVector(row, length));

    private static bool IsSound(Calibration calibration) =>
        calibration.Temperature > 0
        && double.IsFinite(calibration.Temperature + calibration.Slope + calibration.Offset);

    private static void Require(bool valid, string part)
    {
        if (!valid)
        {
            throw new InvalidDataException($"something is wrong with its {part}");
        }
    }
}
