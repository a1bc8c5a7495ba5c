using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Blends each model of a profile that was fitted on a few new trials with its earlier self, all in closed form.</summary>
internal sealed class ProfileBlend(Profile earlier, TrainingSet set, Action<string> note)
{
    /// <exception cref="InputException">The two profiles cut different windows, or the earlier network does not run.</exception>
    public Profile Apply(Profile fresh, GaussianFit covariance, GaussianFit pairwise, CancellationToken cancel)
    {
        if (set.WindowFrames != earlier.Layout.FramesIn(earlier.FrontEnd.WindowMs))
        {
            throw new InputException(
                $"--from names a profile with a {earlier.FrontEnd.WindowMs} ms window; keep that window, or fit afresh"
            );
        }

        var redonning = new Redonning(earlier, fresh);
        note(
            $"the band has turned by {redonning.Turn + 0.0:0.##} electrodes ({(360 * redonning.Turn / set.Layout.Channels) + 0.0:0}°) since the earlier profile"
        );
        if (earlier.Labels.Except(set.Labels).ToArray() is [_, ..] dropped)
        {
            note($"the new trials have no {string.Join(", ", dropped)}, so neither has the new profile");
        }

        GaussianModel BlendTurned(GaussianFit fit, GaussianModel old) =>
            Blend(fit, redonning.Turned(old.Classes, fit.Classes), old.Calibration, redonning);
        Profile adapted = fresh with
        {
            Electrodes = redonning.Widen(fresh.Electrodes, earlier.Electrodes),
            Covariance = BlendTurned(covariance, earlier.Covariance),
            Pairwise = BlendTurned(pairwise, earlier.Pairwise),
        };
        return earlier.Network is { } network ? RefitLastLayer(adapted, network, redonning, cancel) : adapted;
    }

    private Profile RefitLastLayer(Profile profile, NetworkModel network, Redonning redonning, CancellationToken cancel)
    {
        profile = profile with
        {
            Network = network with { Turn = (network.Turn + redonning.WholeTurn) % set.Layout.Channels },
        };

        // Until it has been refitted once, the last layer's own calibration is on another scale.
        Calibration known = network.LastLayerRefitted ? network.Calibration : earlier.Covariance.Calibration;
        GaussianModel layer = Blend(NetworkFit.FitFeatures(profile, set, cancel), network.Features!, known, redonning);
        note("only the network's last layer was refitted; with --batches, or more repetitions, all of it is trained");
        return profile with
        {
            Network = profile.Network with
            {
                Features = layer.Classes,
                Calibration = layer.Calibration,
                LastLayerRefitted = true,
            },
        };
    }

    /// <summary>Parts of one repetition are too alike to show how sure a decoder may be, so that is carried over.</summary>
    private GaussianModel Blend(GaussianFit fit, Gaussians old, Calibration known, Redonning redonning)
    {
        GaussianModel model = fit.Calibrated(earlier, classes => redonning.Blend(classes, old));
        return set.LoneLabels.Count == 0
            ? model
            : model with
            {
                Calibration = known with
                {
                    Temperature = Math.Max(known.Temperature, model.Calibration.Temperature),
                    HeldOutAccuracy = model.Calibration.HeldOutAccuracy,
                },
            };
    }
}
