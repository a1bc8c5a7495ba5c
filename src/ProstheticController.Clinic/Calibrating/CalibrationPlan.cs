using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals.Kinds;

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

    /// <summary>Rest and one motion for each site, for two-site control.</summary>
    Sites,
}

/// <summary>What to record.</summary>
/// <param name="Labels">In the order of their cues, with rest.</param>
/// <param name="HoldS">How long a motion is held, and each of a ramp's four parts lasts.</param>
public sealed record CalibrationPlan(CalibrationKind Kind, IReadOnlyList<string> Labels, int Repetitions, double HoldS)
{
    /// <summary>Ordinary activity is recorded once, last, and for this long.</summary>
    internal const double IdleS = 15;

    private const int LongestLabel = 80;

    /// <summary>The recordings are kept in memory.</summary>
    private const double LongestS = 900;

    public CalibrationBasis Basis { get; init; }

    /// <summary>Motions that are learnt from the new recordings alone, though the others build on the profile in use.</summary>
    public IReadOnlyList<string> Redone { get; init; } = [];

    /// <summary>Where the arm is held, in turn. Every repetition is made in each.</summary>
    public IReadOnlyList<string> Positions { get; init; } = [];

    /// <summary>Each repetition of a motion is made twice: gently, and then strongly.</summary>
    public bool VariesEffort { get; init; }

    /// <summary>It only shows the profile in use how the band sits today, and is taken without a review.</summary>
    public bool IsCheckIn { get; init; }

    /// <summary>Motions that a check-in may ask for as well, if its own leave too much unknown.</summary>
    internal IReadOnlyList<string> Spare { get; init; } = [];

    /// <summary>Motions that were dropped in the review, and so are not kept from the profile in use either.</summary>
    internal IReadOnlyList<string> Dropped { get; init; } = [];

    /// <inheritdoc cref="FitOptions.Signal"/>
    internal SignalKind? Signal { get; init; }

    internal CalibrationRoutine Routine =>
        IsCheckIn ? new CheckInRoutine(CalibrationRoutine.Of(Kind)) : CalibrationRoutine.Of(Kind);

    internal double RecordS => Routine.RecordS(HoldS);

    /// <summary>How often it goes through all its motions.</summary>
    internal int Rounds => Repetitions * Math.Max(1, Positions.Count);

    /// <summary>Fills in what is left null from the profile in use, and builds on that profile where it can.</summary>
    /// <exception cref="InputException">Something cannot be done.</exception>
    public static CalibrationPlan For(
        Profile profile,
        Tuning tuning,
        CalibrationKind? kind = null,
        IEnumerable<string>? labels = null,
        int? repetitions = null,
        double? holdS = null
    ) => From(new(kind, labels, repetitions, holdS), profile, tuning);

    public static CalibrationKind UsualKind(Profile profile) => SchemeClinic.Of(profile).Routine.Kind;

    public static IEnumerable<string> UsualLabels(CalibrationKind kind, Profile profile, Tuning tuning) =>
        CalibrationRoutine.Of(kind) is var routine && routine.EndsWithIdle
            ? routine.UsualMotions(profile, tuning).Append(Motions.Idle)
            : routine.UsualMotions(profile, tuning);

    /// <inheritdoc cref="For"/>
    internal static CalibrationPlan From(CalibrationChoices choices, Profile profile, Tuning tuning)
    {
        // Motions that are named for a first calibration ask for a classifier, however few the electrodes.
        var routine = CalibrationRoutine.Of(
            choices.Kind
                ?? (profile.IsBlank && choices.Labels is not null ? CalibrationKind.Motions : UsualKind(profile))
        );
        IReadOnlyList<string> always = routine.Always;
        string[] redone = Spelt(choices.Redone ?? []);
        string[] chosen =
        [
            .. Spelt(choices.Labels ?? (redone.Length > 0 ? [] : UsualLabels(routine.Kind, profile, tuning))),
            .. redone,
        ];
        string[] motions = [.. chosen.Except([.. always, Motions.Idle])];
        string[] positions =
        [
            .. (choices.Positions ?? [])
                .Select(position => (position ?? "").Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_'))
                .Distinct(),
        ];
        SignalKind? signal = choices.Signal is { } named ? SignalKind.Named(named) : null;
        signal?.RequireRate(profile.Layout.RateHz);
        bool canBuildOn = routine.CanBuildOn(profile) && (signal ?? profile.SignalKind) == profile.SignalKind;
        var plan = new CalibrationPlan(
            routine.Kind,
            [.. always, .. motions, .. chosen.Intersect([Motions.Idle])],
            choices.Repetitions
                ?? (
                    positions.Length > 1 ? 1
                    : choices.VariesEffort ? 2
                    : routine.UsualRepetitions
                ),
            choices.HoldS ?? 3
        )
        {
            Basis = choices.Basis ?? (canBuildOn ? CalibrationBasis.BuildOn : CalibrationBasis.Afresh),
            Redone = redone,
            Positions = positions,
            VariesEffort = choices.VariesEffort,
            Signal = signal,
        };

        Require(
            canBuildOn || (plan.Basis != CalibrationBasis.BuildOn && redone.Length == 0),
            "only held motions can add to a profile, and only to a calibrated classifier that knows rest",
            "record every motion afresh"
        );
        plan.RequireRedoable(profile);
        plan.RequireCueable(motions, tuning);
        plan.RequireTiming();
        return plan;
    }

    /// <summary>Labels as a user gave them, each once and in our spelling.</summary>
    internal static string[] Spelt(IEnumerable<string?> labels) =>
        [
            .. labels
                .Select(label =>
                    Motions.Idle.Equals(label?.Trim(), StringComparison.OrdinalIgnoreCase)
                        ? Motions.Idle
                        : Motions.Canonical(label?.Trim() ?? "")
                )
                .Distinct(),
        ];

    private static void Require(bool holds, string cause, string? remedy = null)
    {
        if (!holds)
        {
            throw new InputException($"calibration: {cause}", remedy);
        }
    }

    private void RequireRedoable(Profile profile)
    {
        Require(
            Redone.Count == 0 || Basis == CalibrationBasis.BuildOn,
            "a motion is redone in the profile in use",
            "do not also start afresh or for a new wearer"
        );
        Require(
            Basis != CalibrationBasis.NewWearer || Routine.MakesProfile,
            "this kind only renews the profile in use",
            "calibrate a new wearer's motions first"
        );
        string[] own = [.. SchemeClinic.Of(profile).CalibratedMotions];
        if (Redone.Except(own).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"calibration: the profile has no motion {InputException.Quote(unknown)} to redo",
                Spelling.Remedy(unknown, own)
            );
        }
    }

    private void RequireCueable(string[] motions, Tuning tuning)
    {
        Require(
            motions.Length >= Routine.Always.Count && motions.Length <= Routine.MostMotions,
            $"choose {Routine.Always.Count} to {Routine.MostMotions} motions besides rest"
        );
        Require(
            motions.All(label => label.Length is > 0 and <= LongestLabel && !label.Any(char.IsControl)),
            $"name each motion in one line of up to {LongestLabel} characters"
        );
        string? still = motions.FirstOrDefault(label => !Routine.CanCue(label, tuning));
        Require(
            still is null,
            $"{InputException.Quote(still)} moves no joint, or one that is switched off or that the limb lacks",
            $"choose among {string.Join(", ", Motions.Every.Skip(1).Where(tuning.LimbJoints.CanMake))}"
        );
        string? strange = Positions.Except(PlannedTrial.ArmPositions).FirstOrDefault();
        Require(
            strange is null,
            $"{InputException.Quote(strange)} is no arm position",
            $"choose among {string.Join(", ", PlannedTrial.ArmPositions)}"
        );
        Require(
            Positions.Count == 0 || Routine.CanVaryPosition,
            "this kind cannot ask for arm positions",
            "use the kind motions or ramps"
        );
        Require(
            !VariesEffort || Routine.CanVaryEffort,
            "this kind cannot ask for gentle and strong effort",
            "use the kind motions"
        );
    }

    private void RequireTiming()
    {
        Require(
            Repetitions is >= 1 and <= 20 && Rounds >= 2,
            "give 2 to 20 repetitions, since one is held out to judge the rest",
            "in several arm positions, 1 will do"
        );
        Require(HoldS is >= 1.5 and <= 10, "hold each motion for 1.5 to 10 s");
        Require(
            Labels.Sum(label => PlannedTrial.StrengthsOf(label, this).Length) * Rounds * RecordS <= LongestS,
            $"that would record for over {LongestS / 60} minutes",
            "choose fewer motions or repetitions"
        );
    }
}
