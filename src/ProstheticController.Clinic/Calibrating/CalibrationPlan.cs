using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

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
    /// <summary>Ordinary activity is recorded once, last, and for this long.</summary>
    internal const double IdleS = 15;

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
        var routine = CalibrationRoutine.Of(kind ?? UsualKind(profile));
        IReadOnlyList<string> always = routine.Always;
        string[] chosen =
        [
            .. (labels ?? UsualLabels(routine.Kind, profile, tuning)).Select(label =>
                Motions.Idle.Equals(label?.Trim(), StringComparison.OrdinalIgnoreCase)
                    ? Motions.Idle
                    : Motions.Canonical(label?.Trim() ?? "")
            ),
        ];
        string[] motions = [.. chosen.Except([.. always, Motions.Idle])];
        var plan = new CalibrationPlan(
            routine.Kind,
            [.. always, .. motions, .. chosen.Intersect([Motions.Idle])],
            repetitions ?? routine.UsualRepetitions,
            holdS ?? 3
        );

        Require(
            motions.Length >= always.Count && motions.Length <= MostLabels,
            $"choose {always.Count} to {MostLabels} motions besides rest"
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
        string? still = motions.FirstOrDefault(label => !routine.CanCue(label, tuning));
        Require(
            still is null,
            $"{InputException.Quote(still)} moves no joint, or one that is switched off; choose among {string.Join(", ", Motions.All.Skip(1))}"
        );
        return plan;
    }

    internal CalibrationRoutine Routine => CalibrationRoutine.Of(Kind);

    internal double RecordS => Routine.RecordS(HoldS);

    public static CalibrationKind UsualKind(Profile profile) => SchemeClinic.Of(profile).Routine.Kind;

    public static IEnumerable<string> UsualLabels(CalibrationKind kind, Profile profile, Tuning tuning) =>
        CalibrationRoutine.Of(kind) is var routine && routine.EndsWithIdle
            ? routine.UsualMotions(profile, tuning).Append(Motions.Idle)
            : routine.UsualMotions(profile, tuning);

    private static void Require(bool holds, string remedy)
    {
        if (!holds)
        {
            throw new InputException($"calibration: {remedy}");
        }
    }
}
