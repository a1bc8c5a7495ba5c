using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;

namespace ProstheticController.Decoding.Networks;

/// <summary>Calibrates a network together with its closed form.</summary>
internal static class CombinationFit
{
    // One held-out repetition is too little to fit these on, so they were chosen on many people.
    private const double NetworkShare = 0.4;
    private const double RefittedShare = 0.25;

    /// <summary>A window with fewer frames says less about which motion it is, and its say shrinks in proportion.</summary>
    private const double AmpleFrames = 96;

    /// <summary>Calibrates the two on windows that neither was fitted on.</summary>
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
        Calibration found = ConfidenceFit.Fit([.. network.Select(Combined)], profile.FrontEnd);
        return combination with { Calibration = Patient(found, profile) };

        HeldOut Combined(HeldOutWindow window)
        {
            float[] scores = new float[window.Outputs.Length];
            combination.Combine(
                window.Outputs,
                profile.Network.Calibration,
                others[window.Example],
                others[window.Example],
                profile.Covariance.Calibration,
                scores
            );
            return new(scores, window.Example.Label);
        }
    }

    /// <summary>
    /// For a profile whose last layer has just been refitted. The network has seen the windows behind those classes, or
    /// their neighbours, so they cannot show how sure it may be. It is taken to be as sure as the closed form.
    /// </summary>
    public static Profile AfterRefit(Profile profile)
    {
        if (profile.Network is not { } network || !DecoderKind.Named(profile.Decoder).FollowsContractions)
        {
            return profile;
        }

        Calibration known = profile.Covariance.Calibration;
        double sharpness = Separation(network.Features!) / Separation(profile.Covariance.Classes);
        return profile with
        {
            Network = network with
            {
                Calibration = network.Calibration with { Temperature = sharpness * known.Temperature },
                Combination = new(RefittedShare, Patient(known with { Temperature = 1 }, profile)),
            },
        };
    }

    /// <summary>The weight shrinks the pooled odds between motions and not those against rest, so the slope goes half way.</summary>
    private static Calibration Patient(Calibration calibration, Profile profile)
    {
        double weight = profile.Layout.FramesIn(profile.FrontEnd.WindowMs) / AmpleFrames;
        return weight >= 1 || profile.SignalKind.IsSmooth
            ? calibration
            : calibration with
            {
                MotionWeight = weight,
                Slope = calibration.Slope / Math.Sqrt(weight),
            };
    }

    /// <summary>By how much a class's mean outscores the nearest other class, as a geometric mean.</summary>
    private static double Separation(Gaussians classes)
    {
        var discriminants = new Discriminants(classes);
        return Math.Exp(
            classes
                .Means.Select(discriminants.Score)
                .Select((scores, label) => scores[label] - scores.Where((_, other) => other != label).Max())
                .Average(lead => Math.Log(Math.Max(lead, 1e-3)))
        );
    }
}
