using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>A calibration that has been recorded and fitted, and has changed nothing yet.</summary>
/// <param name="Profile">Null where only the recordings are of use.</param>
public sealed record Draft(
    CalibrationPlan Plan,
    TrialList Trials,
    Profile? Profile,
    CalibrationReview? Review,
    IReadOnlyList<string> Notes
)
{
    /// <summary>The profile in use can move a joint some way that the new one cannot.</summary>
    public bool LosesMotions { get; private init; }

    /// <summary>Each costs a fit.</summary>
    private const int MostFolds = 3;

    /// <summary>Fits in closed form, and judges the result on each repetition left out in turn.</summary>
    /// <exception cref="InputException">The trials will not do.</exception>
    public static Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel = default
    )
    {
        if (plan.Kind == CalibrationKind.Whole)
        {
            return RenewLevels(plan, trials, current, cancel);
        }

        var kind = DecoderKind.Named(trials.Dofs.Count > 0 ? "covariance-regression" : DecoderKind.Covariance.Name);
        FitOptions options =
            current.Decoder == kind.Name
                ? new()
                {
                    Decoder = kind,
                    WindowMs = current.FrontEnd.WindowMs,
                    StepMs = current.FrontEnd.StepMs,
                }
                : new() { Decoder = kind };
        List<string> notes = [];
        Profile profile = Fitter.Fit(trials, options with { Note = notes.Add }, cancel);

        int folds = Math.Min(plan.Repetitions, MostFolds);
        TrialList Part(Func<int, bool> takes) =>
            trials with
            {
                Trials =
                [
                    .. trials
                        .Trials.GroupBy(trial => trial.Label)
                        .SelectMany(label => label.Where((_, repetition) => takes(repetition % folds))),
                ],
            };
        IEnumerable<(string, string)> heldOut = Enumerable
            .Range(0, folds)
            .SelectMany(fold =>
                CalibrationReview.Judge(
                    Fitter.Fit(Part(each => each != fold), options, cancel),
                    Part(each => each == fold),
                    cancel
                )
            );
        var review = CalibrationReview.Of(
            heldOut,
            current.IsContinuous ? CalibrationReview.Judge(current with { Composite = null }, trials, cancel) : null
        );
        string[] Ways(IEnumerable<string> labels) =>
            [
                .. from label in labels
                from joint in Enumerable.Range(0, Limb.Joints.Length)
                let way = (int)Limb.EffectOf(tuning.MotionOf(label)).Directions[joint]
                where way != 0
                select Limb.MotionOf(joint, way),
            ];
        string[] lost = current.IsContinuous
            ? [.. Ways(CalibrationPlan.UsualLabels(CalibrationKind.Guided, current, tuning)).Except(Ways(plan.Labels))]
            : [];
        notes.AddRange(
            lost.Length > 0 ? [$"the new profile cannot make {string.Join(", ", lost)}, as the one in use can"] : []
        );
        return new(plan, trials, Fitter.CarryComposite(current, profile, notes.Add), review, notes)
        {
            LosesMotions = lost.Length > 0,
        };
    }

    /// <summary>The board cannot train a network, but it can set where the motions of one begin and end.</summary>
    private static Draft RenewLevels(CalibrationPlan plan, TrialList trials, Profile current, CancellationToken cancel)
    {
        if (
            current.Composite is not { } composite
            || plan.Labels.Except([Motions.Rest, Motions.MaximalEffort, .. composite.Labels]).Any()
        )
        {
            return new(
                plan,
                trials,
                null,
                null,
                [
                    "new whole motions need a network: download the recordings, run 'prosthetic fit --decoder composite --beside' on a computer, and upload the profile",
                ]
            );
        }

        List<string> notes = [];
        Profile profile = Fitter.RenewEffortLevels(current, trials, notes.Add);
        List<(string, string)> Judge(CompositeModel model) =>
            CalibrationReview.Judge(current.WithOnly(model), trials, cancel);
        return new(plan, trials, profile, CalibrationReview.Of(Judge(profile.Composite!), Judge(composite)), notes);
    }
}
