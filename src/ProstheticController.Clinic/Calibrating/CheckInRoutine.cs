using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>
/// Rest and one repetition of a few motions, which show the profile in use how the band sits today. The more those have
/// changed, the less can be inferred of the others, and the more of them it asks for.
/// </summary>
/// <param name="cueing">The routine whose way of giving cues it borrows.</param>
internal sealed class CheckInRoutine(CalibrationRoutine cueing) : CalibrationRoutine
{
    /// <summary>Stands for every motion of the profile, unless one has this name.</summary>
    public const string EveryMotion = "all";

    /// <summary>It asks for no further motion that would take it beyond this.</summary>
    public const double LongestS = 30;

    private const double HoldS = 2.5;

    /// <summary>A motion may be confused if it lies nearer to another than this many times the drift. Chosen on <c>armband</c>.</summary>
    private const double SafeSeparation = 2.2;

    /// <summary>With fewer, a turn of the band cannot be told from a mirroring.</summary>
    private const int LeastMotions = 3;

    public override CalibrationKind Kind => cueing.Kind;

    public override bool LeadsLimb => cueing.LeadsLimb;

    /// <param name="guided">The limb shows each motion.</param>
    /// <param name="motions">If null, those that tell the most, and then any that are still in doubt.</param>
    /// <exception cref="InputException">The profile cannot be checked in, or not with those motions.</exception>
    public static CalibrationPlan Plan(
        Profile profile,
        Tuning tuning,
        bool guided = false,
        IEnumerable<string>? motions = null
    )
    {
        if (!SchemeClinic.Of(profile).CanBeBuiltOn)
        {
            throw profile.IsBlank
                ? new InputException("check-in: there is no profile to check in with yet", "calibrate first")
                : new InputException(
                    $"check-in: this {profile.Decoder} profile cannot be adapted from a few motions",
                    "calibrate instead"
                );
        }

        var routine = new CheckInRoutine(Of(guided ? CalibrationKind.Guided : CalibrationKind.Motions));
        string[] offered = routine.Offered(profile, tuning);
        if (offered.Length == 0)
        {
            throw new InputException(
                "check-in: the limb can show none of the profile's motions",
                "check in on a screen"
            );
        }

        string[] chosen = CalibrationPlan.Spelt(motions ?? routine.UsualMotions(profile, tuning));
        chosen =
            chosen is [EveryMotion] && !offered.Contains(EveryMotion) ? offered : [.. chosen.Except([Motions.Rest])];
        if (chosen.Except(offered).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"check-in: {InputException.Quote(unknown)} is no motion of the profile{(guided ? " that the limb can show" : "")}",
                Spelling.Remedy(unknown, offered)
            );
        }

        int least = Math.Min(LeastMotions, routine.Preferred(profile, tuning).Length);
        return chosen.Length >= least
            ? new(routine.Kind, [Motions.Rest, .. chosen], Repetitions: 1, HoldS)
            {
                Basis = CalibrationBasis.BuildOn,
                IsCheckIn = true,
                Spare = motions is null ? [.. routine.Preferred(profile, tuning).Except(chosen)] : [],
            }
            : throw new InputException($"check-in: choose at least {least} motions, to show how the band sits");
    }

    /// <summary>The spare motion that is most easily confused, given how the recorded ones have drifted; null if none is.</summary>
    public static string? FurtherMotion(CalibrationPlan plan, TrialList trials, Profile current)
    {
        // One that will be refused anyway should end soon.
        if (plan.Spare.Count == 0 || CheckInDoubts.Before(trials, current) is not null)
        {
            return null;
        }

        var then = MuscleLevels.Of(current);
        double drift = MuscleLevels.Of(trials, current).DriftSince(then, [.. plan.Labels.Except([Motions.Rest])]);
        return plan.Spare.Where(motion => then.Separation(motion) < SafeSeparation * drift).MinBy(then.Separation);
    }

    public override IEnumerable<string> UsualMotions(Profile profile, Tuning tuning) =>
        Repertoire.MostTelling(
            Repertoire.Without(profile, [.. profile.Labels.Except([Motions.Rest, .. Preferred(profile, tuning)])])
        );

    public override bool CanBuildOn(Profile profile) => cueing.CanBuildOn(profile);

    public override double PauseS(double holdS) => 1.5;

    /// <summary>A draft of an unsound check-in has no profile, and its one note says why.</summary>
    public override Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel
    )
    {
        if (CheckInDoubts.Before(trials, current) is { } doubt)
        {
            return new(plan, trials, null, null, [doubt]);
        }

        List<string> notes = [];
        FitOptions options = Inheritance.OptionsFor(plan, trials, current) with { Note = notes.Add };
        Profile profile = Fitter.Fit(trials, options, cancel);
        return CheckInDoubts.After(trials, current, profile, cancel) is { } flaw
            ? new(plan, trials, null, null, [flaw])
            : new(plan, trials, profile, null, notes);
    }

    private string[] Offered(Profile profile, Tuning tuning) =>
        [.. profile.Labels.Where(label => !Motions.IsStill(label) && cueing.CanCue(label, tuning))];

    /// <summary>A wearer practises only what their limb can do. One motion cannot show how the band sits, so then any may serve.</summary>
    private string[] Preferred(Profile profile, Tuning tuning) =>
        Offered(profile, tuning).Where(tuning.SuitsLimb).ToArray() is [_, _, ..] suited
            ? suited
            : Offered(profile, tuning);
}
