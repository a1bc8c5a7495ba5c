using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Simulation;

namespace ProstheticController.Clinic.Calibrating;

public enum CalibrationKind
{
    /// <summary>Each motion is cued, and held.</summary>
    Motions,

    /// <summary>Ameri's: the effort follows a bar up and down, for a regressor.</summary>
    Ramps,

    /// <summary>Rest, maximal effort, and then whole motions.</summary>
    Whole,

    /// <summary>The limb shows each motion, and the wearer follows.</summary>
    Guided,
}

/// <summary>What to record.</summary>
/// <param name="Labels">In the order of their cues, with rest.</param>
/// <param name="HoldS">How long a motion is held, and each of a ramp's four parts lasts.</param>
public sealed record CalibrationPlan(CalibrationKind Kind, IReadOnlyList<string> Labels, int Repetitions, double HoldS)
{
    private const int MostLabels = 40;
    private const int LongestLabel = 80;

    /// <summary>The recordings are kept in memory.</summary>
    private const double LongestS = 900;

    /// <summary>Fills in what is left null from the profile in use.</summary>
    /// <exception cref="InputException">Something cannot be done.</exception>
    public static CalibrationPlan For(
        Profile profile,
        Tuning tuning,
        CalibrationKind? kind = null,
        IEnumerable<string>? labels = null,
        int? repetitions = null,
        double? holdS = null
    )
    {
        CalibrationKind chosen = kind ?? UsualKind(profile);
        string[] always = chosen == CalibrationKind.Whole ? [Motions.Rest, Motions.MaximalEffort] : [Motions.Rest];
        string[] motions =
        [
            .. (labels ?? UsualLabels(chosen, profile, tuning))
                .Select(label => Motions.Canonical(label?.Trim() ?? ""))
                .Except(always),
        ];
        var plan = new CalibrationPlan(
            chosen,
            [.. always, .. motions],
            repetitions ?? (chosen is CalibrationKind.Ramps or CalibrationKind.Guided ? 2 : 3),
            holdS ?? 3
        );

        Require(
            motions.Length >= always.Length && motions.Length <= MostLabels,
            $"choose {always.Length} to {MostLabels} motions besides rest"
        );
        Require(
            motions.All(label => label.Length is > 0 and <= LongestLabel && !label.Any(char.IsControl)),
            $"name each motion in one line of up to {LongestLabel} characters"
        );
        Require(
            plan.Repetitions is >= 2 and <= 20,
            "give 2 to 20 repetitions, since one is held out to judge the rest"
        );
        Require(plan.HoldS is >= 1.5 and <= 10, "hold each motion for 1.5 to 10 s");
        Require(
            plan.Labels.Count * plan.Repetitions * plan.RecordS <= LongestS,
            $"that would record for over {LongestS / 60} minutes; choose fewer motions or repetitions"
        );
        string? idle = motions.FirstOrDefault(label =>
            chosen == CalibrationKind.Ramps
                ? Limb.EffectOf(label).Directions == default
                : chosen == CalibrationKind.Guided && !CanShow(label, tuning)
        );
        Require(
            idle is null,
            $"{InputException.Quote(idle)} moves no joint, or one that is switched off; choose among {string.Join(", ", Motions.All.Skip(1))}"
        );
        return plan;
    }

    internal double RecordS => Kind == CalibrationKind.Ramps ? 4 * HoldS : HoldS;

    public static CalibrationKind UsualKind(Profile profile) =>
        profile.Regression is not null ? CalibrationKind.Ramps
        : profile.IsContinuous || profile.IsBlank ? CalibrationKind.Motions
        : CalibrationKind.Whole;

    public static IEnumerable<string> UsualLabels(CalibrationKind kind, Profile profile, Tuning tuning)
    {
        string[] basic =
        [
            Motions.HandClose,
            Motions.HandOpen,
            Motions.WristFlexion,
            Motions.WristExtension,
            Motions.Pronation,
            Motions.Supination,
        ];
        string[] known = profile.Regression is { } regression
            ?
            [
                .. Limb
                    .Joints.Index()
                    .Where(joint => regression.Dofs.Contains(joint.Item))
                    .SelectMany(joint => (string[])[Limb.MotionOf(joint.Index, 1), Limb.MotionOf(joint.Index, -1)]),
            ]
            :
            [
                .. profile.Labels.Where(label =>
                    label != Motions.Rest && (kind == CalibrationKind.Motions || CanShow(label, tuning))
                ),
            ];
        return kind switch
        {
            CalibrationKind.Whole => profile.Composite?.Labels ?? Routine.WholeLabels,
            CalibrationKind.Ramps when profile.Regression is null => basic,
            CalibrationKind.Guided => (known.Length > 0 ? known : basic).Where(label => CanShow(label, tuning)),
            _ => known.Length > 0 ? known : basic,
        };
    }

    /// <summary>The limb shows nothing with a joint that the prosthetist has switched off or given to another DoF.</summary>
    private static bool CanShow(string label, Tuning tuning)
    {
        JointValues ways = Limb.EffectOf(tuning.MotionOf(label)).Directions;
        return ways != default
            && Limb.Joints.Index()
                .All(joint =>
                    ways[joint.Index] == 0
                    || (
                        tuning.Joints[joint.Index] is { Gain: > 0, MaxSpeed: > 0 }
                        && tuning.DofJoints.GetValueOrDefault(joint.Item, joint.Item) == joint.Item
                    )
                );
    }

    private static void Require(bool holds, string remedy)
    {
        if (!holds)
        {
            throw new InputException($"calibration: {remedy}");
        }
    }
}
