using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;

namespace ProstheticController.Decoding.Networks;

/// <summary>Calibrates a network together with its closed form, on windows that neither was fitted on.</summary>
internal static class CombinationFit
{
    /// <summary>One held-out repetition is too little to fit this on.</summary>
    private const double NetworkShare = 0.5;

    /// <param name="network">In order of time, one step apart.</param>
    /// <param name="closedForm">For at least the same windows.</param>
    public static Combination Of(
        Profile profile,
        IEnumerable<HeldOutWindow> network,
        IEnumerable<HeldOutWindow> closedForm
    )
    {
        var others = closedForm.ToDictionary(window => window.Example, window => window.Outputs);
        var combination = new Combination(NetworkShare, profile.Network!.Calibration);
        return combination with { Calibration = ConfidenceFit.Fit([.. network.Select(Combined)], profile.FrontEnd) };

        HeldOut Combined(HeldOutWindow window)
        {
            float[] scores = new float[window.Outputs.Length];
            combination.Combine(
                window.Outputs,
                profile.Network.Calibration,
                others[window.Example],
                profile.Covariance.Calibration,
                scores
            );
            return new(scores, window.Example.Label);
        }
    }
}
