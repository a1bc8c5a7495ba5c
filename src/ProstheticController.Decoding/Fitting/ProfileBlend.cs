using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Builds on an earlier profile with new trials of some or all of its motions, all in closed form.</summary>
/// <param name="fresh">Fitted on the new trials alone.</param>
internal sealed class ProfileBlend(Profile earlier, Profile fresh, TrainingSet set, FitOptions options)
{
    /// <summary>In points of held-out accuracy. What the earlier calibration costs today, it may repay on other days.</summary>
    private const double MostCost = 3;

    private readonly string[] _labels = [.. earlier.Labels.Union(fresh.Labels)];
    private readonly string[] _carried = [.. earlier.Labels.Except(fresh.Labels).Except(options.Dropped)];

    /// <exception cref="InputException">The two profiles cut different windows, or the earlier network does not run.</exception>
    public Profile Apply(GaussianFit covariance, GaussianFit pairwise, CancellationToken cancel)
    {
        if (set.WindowFrames != earlier.Layout.FramesIn(earlier.FrontEnd.WindowMs))
        {
            throw new InputException(
                $"--from names a profile with a {earlier.FrontEnd.WindowMs} ms window",
                "keep that window, or fit afresh"
            );
        }

        var redonning = new Redonning(earlier, fresh, options.Redone);
        options.Note(redonning.Describe());
        var blend = new ClassBlend(earlier, fresh, redonning, _labels, options.Redone);
        GaussianModel first = Blended(covariance, earlier.Covariance, blend);
        IReadOnlyCollection<string> redone = options.Redone;
        if (WouldHurt(redonning, first))
        {
            redone = fresh.Labels;
            options.Note(
                "the earlier calibration is too unlike the new one to help, so the new trials alone teach their motions"
            );
            blend = new(earlier, fresh, new Redonning(earlier, fresh, redone), _labels, redone);
            first = Blended(covariance, earlier.Covariance, blend);
        }

        if (_carried.Length > 0)
        {
            options.Note($"the new trials have no {string.Join(", ", _carried)}, which the profile keeps from before");
        }

        // The models are still in the earlier profile's unit of power.
        GaussianModel second = Blended(pairwise, earlier.Pairwise, blend);
        ChannelStatistics statistics = blend.StatisticsOf(
            second.Classes,
            isBrief: fresh.Labels.Except([Motions.Rest]).All(set.LoneLabels.Contains)
        );
        float[][] Converted(float[][] means) =>
            [
                .. means.Select(mean =>
                    redonning.Ring.Amplified(mean, earlier.Statistics.TypicalPower() / statistics.TypicalPower())
                ),
            ];
        GaussianModel Final(GaussianModel model) =>
            model with
            {
                Classes = model.Classes with { Means = Converted(model.Classes.Means) },
            };
        Profile profile = fresh with
        {
            Labels = _labels,
            Statistics = statistics,
            Electrodes = Widened(blend.Placement, statistics),
            Covariance = Final(first),
            Pairwise = Final(second),
            Idle = fresh
                .Idle?.Select(pattern =>
                    redonning.Ring.Amplified(pattern, fresh.Statistics.TypicalPower() / statistics.TypicalPower())
                )
                .ToArray(),
            Use = earlier.Use is { } use
                ? new([
                    .. use
                        .Takes.Where(take => !redone.Contains(earlier.Labels[take.Label]))
                        .Select(take => take.Placed(blend.Placement)),
                ])
                : null,
            Carried = _carried.Except([Motions.Rest]).ToArray() is [_, ..] motions ? motions : null,
        };
        return earlier.Network is null ? profile : RefitLastLayer(profile, blend, cancel);
    }

    /// <summary>The earlier motions were another wearer's or were made in another way, or the blend decodes worse.</summary>
    private bool WouldHurt(Redonning redonning, GaussianModel blended) =>
        redonning.AreStrangers()
        || (
            redonning.Witnesses.Length > 0
            && set.LoneLabels.Count == 0
            && blended.Calibration.HeldOutAccuracy < fresh.Covariance.Calibration.HeldOutAccuracy - MostCost
        );

    private Profile RefitLastLayer(Profile profile, ClassBlend blend, CancellationToken cancel)
    {
        NetworkModel network = earlier.Network!.Placed(blend.Placement, set.Layout.Channels);
        GaussianFit features = Networks.NetworkFit.FitFeatures(profile with { Network = network }, set, cancel);

        // Until it has been refitted once, the last layer's own calibration is on another scale.
        Calibration known = network.LastLayerRefitted ? network.Calibration : earlier.Covariance.Calibration;
        GaussianModel layer = Calibrated(features, classes => blend.OfLastLayer(network.Features!, classes), known);
        if (!options.TrainsNothing)
        {
            options.Note(
                "only the network's last layer was refitted; with every motion, and --batches or more repetitions, all of it is trained"
            );
        }

        network = network with { Features = layer.Classes, Calibration = layer.Calibration, LastLayerRefitted = true };
        return Networks.CombinationFit.AfterRefit(profile with { Network = network });
    }

    private GaussianModel Blended(GaussianFit fit, GaussianModel old, ClassBlend blend) =>
        Calibrated(fit, classes => blend.Of(old.Classes, classes), old.Calibration);

    /// <summary>Parts of one repetition, or a few motions, cannot show how sure a decoder may be, so then that is carried over.</summary>
    private GaussianModel Calibrated(GaussianFit fit, Func<Gaussians, Gaussians> blend, Calibration known)
    {
        Gaussians Recorded(Gaussians all) =>
            all with
            {
                Means = [.. fresh.Labels.Select(label => all.Means[Array.IndexOf(_labels, label)])],
            };
        Calibration found = WindowSchemeModel
            .Of(fresh)
            .CalibrateClasses(fresh, set, fit.HeldOut(classes => Recorded(blend(classes))));
        return new(
            blend(fit.Classes),
            set.LoneLabels.Count + _carried.Length == 0
                ? found
                : known with
                {
                    Temperature = Math.Max(known.Temperature, found.Temperature),
                    HeldOutAccuracy = found.HeldOutAccuracy,
                }
        );
    }

    /// <summary>A few trials show less of what is normal for an electrode than a whole calibration did.</summary>
    private ElectrodeNorm[] Widened(Placement placement, ChannelStatistics statistics) =>
        [
            .. fresh.Electrodes.Select(
                (norm, channel) =>
                {
                    int? Source(int now) =>
                        placement.SourceOf(now, set.Layout.Channels) is var then
                        && !earlier.UnusedChannels.Contains(then)
                            ? then
                            : null;
                    if (Source(channel) is not { } source)
                    {
                        return norm;
                    }

                    ElectrodeNorm old = earlier.Electrodes[source];
                    float gain = statistics.Deviations[channel] / earlier.Statistics.Deviations[source];
                    norm = norm with
                    {
                        Leads =
                        [
                            .. norm.Leads.Select(
                                (lead, other) => Source(other) is { } then ? Math.Max(lead, old.Leads[then]) : lead
                            ),
                        ],
                    };
                    return _carried.Length == 0
                        ? norm
                        : norm with
                        {
                            Typical = gain * old.Typical,
                            Loud = Math.Max(norm.Loud, gain * old.Loud),
                            Roughness = Math.Max(norm.Roughness, old.Roughness),
                            Hum = Math.Max(norm.Hum, gain * old.Hum),
                            Drift = Math.Max(norm.Drift, gain * old.Drift),
                            Pinned = Math.Max(norm.Pinned, old.Pinned),
                            Jitter = norm.Jitter < gain * old.Jitter ? gain * old.Jitter : norm.Jitter,
                        };
                }
            ),
        ];
}
