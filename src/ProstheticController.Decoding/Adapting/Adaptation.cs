using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Decoding.Adapting;

/// <summary>Moves a profile's classes to where the likeliest account of some contractions puts them.</summary>
internal sealed class Adaptation
{
    /// <summary>Only so many of a motion's latest contractions count, so that it can follow a band that creeps.</summary>
    private const int MostCounted = 3 * ContractionGroups.MostInGroup;

    /// <summary>A contraction of this length counts half as much as a long one. The usual pattern counts as one long one.</summary>
    private const float HalfWeightS = 0.4f;

    /// <summary>In long contractions: how much the pattern of a wearing that is being repeated counts.</summary>
    private const float RepeatWeight = 4;

    /// <summary>In motions: how much it counts that the motions need share no drift.</summary>
    private const float OwnWeight = 2.5f;

    private readonly Calibrated _calibrated;
    private readonly Placement _placement;
    private readonly Pattern _common;
    private readonly float[] _weights;

    public Adaptation(Interpretation found)
    {
        (_calibrated, _placement) = (found.Candidates.Calibrated, found.Placement);
        Pattern[] usual = [.. found.Candidates.Usual.Select(Placed)];
        List<(Pattern Pattern, float Weight)>[] seen = [.. usual.Select(_ => new List<(Pattern, float)>())];
        (Counts, _weights) = (new int[usual.Length], new float[usual.Length]);
        foreach (
            (Excerpt group, int? taken, float chance) in found.Contractions.Zip(found.Labels, found.Chances).Reverse()
        )
        {
            if (taken is { } label && Counts[label] < MostCounted)
            {
                (int count, float eachS) = (
                    Math.Min(group.Count, MostCounted - Counts[label]),
                    (float)group.Seconds / group.Count
                );

                // A calibration that still fits is improved only by holds, and by what can have been no other motion.
                bool isTaught = _calibrated.Motions.All(other => other == label || group.RegretOf(other) > 0);
                float weight =
                    found.Fits && !group.IsHold && !isTaught
                        ? 0
                        : chance * chance * count * eachS / (eachS + HalfWeightS);
                seen[label].Add((group.ToPattern(), weight));
                (Counts[label], _weights[label]) = (Counts[label] + count, _weights[label] + weight);
            }
        }

        foreach (int label in _calibrated.Motions)
        {
            if (found.Best.Candidate.Like?.Motions[label] is { } repeated)
            {
                seen[label].Add((repeated.ToPattern(), RepeatWeight));
            }
        }

        float[] shares =
        [
            .. seen.Select(each => each.Sum(part => part.Weight)).Select(weight => weight / (weight + 1)),
        ];
        Pattern[] drifts =
        [
            .. usual.Select(
                (pattern, label) => (shares[label] > 0 ? Pattern.MeanOf(seen[label]) : pattern).Minus(pattern)
            ),
        ];
        _common = Pattern.MeanOf([(drifts[_calibrated.Rest], OwnWeight), .. drifts.Zip(shares)]);
        Patterns = [.. usual.Select((pattern, label) => pattern.Plus(_common.Towards(drifts[label], shares[label])))];
    }

    /// <summary>For each label, how many contractions count for it.</summary>
    public int[] Counts { get; }

    /// <summary>How many motions have been moved by contractions of their own.</summary>
    public int MotionsTaught => _weights.Count(weight => weight > 0);

    /// <summary>For each motion's label, its pattern as the band sits now, at the standard effort.</summary>
    public Pattern[] Patterns { get; }

    private ElectrodeRing Ring => _calibrated.Ring;

    /// <summary>Each motion keeps the size that it had in the calibration, so that the same effort gives the same speed.</summary>
    /// <param name="quiet">Rest moves halfway to it.</param>
    public Profile ToProfile(Excerpt? quiet)
    {
        (Profile profile, Pattern calibratedRest) = (_calibrated.Profile, _calibrated.Standard[_calibrated.Rest]);
        Pattern rest = Placed(calibratedRest);
        Pattern MeanOf(int label)
        {
            // Only the change is brought to that size, since the way to the standard effort and back is not exact.
            var own = Pattern.Of(profile, label);
            float size = _calibrated.Effort.SizeOf(own, calibratedRest);
            Pattern Sized(Pattern standard) => _calibrated.Effort.Sized(standard, rest, size);
            return label == _calibrated.Rest
                ? rest.Towards(quiet?.ToPattern() ?? rest, 0.5f)
                : Placed(own).Plus(Sized(Patterns[label]).Minus(Sized(Placed(_calibrated.Standard[label]))));
        }

        Pattern[] means = [.. profile.Labels.Select((_, label) => MeanOf(label))];
        GaussianModel Moved(GaussianModel model, Func<Pattern, float[]> form) =>
            model with
            {
                Classes = Ring.Reordered(model.Classes, _placement) with { Means = [.. means.Select(form)] },
            };
        float[] LevelsOf(Pattern mean, int label) =>
            Ring.PatternAfter(
                profile.Statistics.Patterns[label],
                profile.Pairwise.Classes.Means[label],
                mean.Pairwise,
                _placement
            );
        float[] Followed(float[] idle) =>
            [
                .. Ring.Reordered(Ring.TurnedSharply(idle, _placement.Fraction), _placement)
                    .Zip(_common.Pairwise, (value, by) => value + by),
            ];
        return profile with
        {
            Covariance = Moved(profile.Covariance, mean => mean.Logarithm),
            Pairwise = Moved(profile.Pairwise, mean => mean.Pairwise),
            Statistics = profile.Statistics.Placed(_placement) with { Patterns = [.. means.Select(LevelsOf)] },
            Electrodes =
                _placement.Whole == default
                    ? profile.Electrodes
                    : [.. profile.Electrodes.Select((_, channel) => NormOf(channel))],
            Idle = profile.Idle?.Select(Followed).ToArray(),
            Carried = profile.Carried?.Where(label => _weights[Array.IndexOf(profile.Labels, label)] < 1).ToArray(),
            Network = profile.Network is not { } network
                ? null
                : network.Placed(_placement, Ring.Channels) with
                {
                    UnmovedMeans =
                    [
                        .. profile.Covariance.Classes.Means.Select(mean => Ring.Reordered(mean, _placement)),
                    ],
                },
        };
    }

    private Pattern Placed(Pattern pattern) =>
        _placement == default
            ? pattern
            : pattern.Map(features => Ring.Reordered(Ring.Turned(features, _placement.Fraction), _placement));

    /// <summary>An electrode is judged by the muscle that it lies over now.</summary>
    private ElectrodeNorm NormOf(int channel)
    {
        ElectrodeNorm norm = _calibrated.Profile.Electrodes[_placement.SourceOf(channel, Ring.Channels)];
        return norm with
        {
            Leads = [.. norm.Leads.Select((_, other) => norm.Leads[_placement.SourceOf(other, Ring.Channels)])],
        };
    }
}
