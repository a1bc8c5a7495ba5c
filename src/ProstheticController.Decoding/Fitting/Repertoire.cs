using System.Numerics.Tensors;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Chooses among a classifier's motions, and takes some away.</summary>
internal static class Repertoire
{
    private const int CheckInMotions = 3;

    /// <summary>The motions that best show how the band sits: firm ones, on different sides of the arm. The best comes first.</summary>
    public static string[] MostTelling(Profile profile)
    {
        float[][] means = profile.Covariance.Classes.Means;
        List<int> known = [profile.Statistics.QuietestClass()];
        List<int> left = [.. Enumerable.Range(0, means.Length).Where(label => !Motions.IsStill(profile.Labels[label]))];
        List<string> chosen = [];
        while (chosen.Count < CheckInMotions && left.Count > 0)
        {
            int next = left.MaxBy(label => known.Min(other => TensorPrimitives.Distance(means[label], means[other])));
            left.Remove(next);
            known.Add(next);
            chosen.Add(profile.Labels[next]);
        }

        return [.. chosen];
    }

    /// <exception cref="InputException">A label is rest or not the profile's, or too few would be left.</exception>
    public static Profile Without(Profile profile, IReadOnlyCollection<string> dropped)
    {
        if (dropped.Count == 0)
        {
            return profile;
        }

        if (!DecoderKind.Named(profile.Decoder).CanContinue)
        {
            throw new InputException(
                $"a motion cannot be taken out of this {profile.Decoder} profile",
                "fit it again without that motion"
            );
        }

        string[] motions = [.. profile.Labels.Where(label => label != Motions.Rest)];
        if (dropped.Except(motions).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"the profile has no motion {InputException.Quote(unknown)} to drop",
                Spelling.Remedy(unknown, motions)
            );
        }

        if (profile.Labels.Except(dropped).Count() < 2)
        {
            throw new InputException("that would leave the profile nothing to tell apart", "keep at least two labels");
        }

        T[] Kept<T>(T[] byLabel) => [.. byLabel.Where((_, label) => !dropped.Contains(profile.Labels[label]))];
        Gaussians KeptOf(Gaussians classes) => classes with { Means = Kept(classes.Means) };
        Profile smaller = profile with
        {
            Labels = Kept(profile.Labels),
            Origin = null,
            Use = profile.Use is { } use
                ? new([
                    .. from take in use.Takes
                    let label = Array.IndexOf(Kept(profile.Labels), profile.Labels[take.Label])
                    where label >= 0
                    select take with
                    {
                        Label = label,
                    },
                ])
                : null,
            Carried = profile.Carried?.Except(dropped).ToArray() is [_, ..] carried ? carried : null,
            Statistics = profile.Statistics with { Patterns = Kept(profile.Statistics.Patterns) },
            Covariance = profile.Covariance with { Classes = KeptOf(profile.Covariance.Classes) },
            Pairwise = profile.Pairwise with { Classes = KeptOf(profile.Pairwise.Classes) },
            Network = profile.Network is not { } network
                ? null
                : network with
                {
                    Features = KeptOf(network.Features!),
                    Calibration = network.LastLayerRefitted ? network.Calibration : profile.Covariance.Calibration,
                    LastLayerRefitted = true,
                },
        };

        // Its network has an input and an output for each motion.
        return CombinationFit.AfterRefit(
            smaller.Use is null ? smaller : UseFit.Add(smaller, [], CancellationToken.None)
        );
    }
}
