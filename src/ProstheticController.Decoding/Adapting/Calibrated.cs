using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Decoding.Adapting;

/// <summary>A profile as the learner sees it: its motions at one effort, and how contractions are scored against them.</summary>
internal sealed class Calibrated
{
    /// <summary>The features mostly repeat each other, so they count as no more than so many independent ones.</summary>
    private const int MostIndependent = 10;

    /// <summary>A contraction that misses every motion by more than this is taken for something else that the arm does.</summary>
    private const float MostMisfit = 2.4f;

    /// <summary>Some contractions are far from their motion, so misfits follow Student's law with this freedom.</summary>
    private const float Tail = 4;

    private readonly float _elsewhere;

    public Calibrated(Profile profile, int rest)
    {
        (Profile, Rest, Ring) = (profile, rest, new(profile));
        (Near, Effort) = (Ring.Near(), new(profile, rest, Ring));
        Standard = StandardOf(profile);
        Gaussians classes = profile.Pairwise.Classes with { Means = [.. Standard.Select(each => each.Pairwise)] };
        Classes = new(profile, Near.Pick(classes), rest, Near, UsualDrift.OfUse(profile.SignalKind));
        Wearing = WearingOf(profile);
        Origin =
            profile.Origin is { } origin && origin.Labels.SequenceEqual(profile.Labels)
                ? WearingOf(origin) with
                {
                    IsFamiliar = false,
                }
                : null;

        DriftAxes axes = Classes.Axes;
        _elsewhere =
            MostMisfit
            + axes.NoiseOf(Excerpt.UsualS)
                .Select((noise, axis) => MathF.Log(1 + ((axes.Own[axis] + axes.Common[axis]) / noise)))
                .Average();
    }

    public Profile Profile { get; }

    /// <summary>The label of rest.</summary>
    public int Rest { get; }

    public ElectrodeRing Ring { get; }

    /// <inheritdoc cref="ElectrodeRing.Near"/>
    public ElectrodeRing Near { get; }

    public EffortScale Effort { get; }

    /// <summary>For each label, its pattern at the standard effort. Rest stays as it is.</summary>
    public Pattern[] Standard { get; }

    /// <summary>Those patterns, on the <see cref="Near"/> features.</summary>
    public DriftingClasses Classes { get; }

    /// <summary>The label of each motion.</summary>
    public int[] Motions => Classes.Motions;

    /// <summary>That in which it was calibrated, or last checked in.</summary>
    public Wearing Wearing { get; }

    /// <summary>That of the calibration before its check-ins, whose placement is yet to be found; null if it has had none.</summary>
    public Wearing? Origin { get; }

    /// <summary>The log odds that a contraction is this motion, against its being something else that the arm does.</summary>
    public float Score(DriftEstimate drift, Observation seen, int motion)
    {
        (float misfit, float spread) = drift.Compare(seen, motion);
        float each = _elsewhere - ((Tail + 1) * MathF.Log(1 + (misfit / Tail))) - spread;
        return Math.Min(MostIndependent, Classes.Axes.Count) * each / 2;
    }

    private Pattern[] StandardOf(Profile profile) =>
        [
            .. profile.Labels.Select(
                (_, label) =>
                    label == Rest
                        ? Pattern.Of(profile, label)
                        : Effort.Standard(Pattern.Of(profile, label), Pattern.Of(profile, Rest))
            ),
        ];

    /// <summary>A check-in shows nothing of the motions that it left out.</summary>
    private Wearing WearingOf(Profile profile) =>
        new(
            default,
            [
                .. StandardOf(profile)
                    .Select(
                        (pattern, label) =>
                            label == Rest || profile.WasCarried(profile.Labels[label])
                                ? null
                                : Excerpt.Of(Excerpt.UsualS, pattern)
                    ),
            ],
            IsFamiliar: true
        );
}
