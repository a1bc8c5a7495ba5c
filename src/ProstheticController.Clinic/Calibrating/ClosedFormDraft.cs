using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>Fits a calibration in closed form, and judges the result on each repetition left out in turn.</summary>
internal static class ClosedFormDraft
{
    /// <summary>Each costs a fit.</summary>
    private const int MostFolds = 3;

    /// <inheritdoc cref="Draft.Fit"/>
    public static Draft Fit(
        CalibrationPlan plan,
        TrialList trials,
        Profile current,
        Tuning tuning,
        CancellationToken cancel
    )
    {
        DecoderKind kind = (
            trials.Dofs.Count > 0 ? new RegressionSchemeModel() : (WindowSchemeModel)new ClassSchemeModel()
        ).ClosedForm;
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

        if (current.Idle is not null && !plan.Labels.Contains(Motions.Idle))
        {
            notes.Add("the new profile does not know ordinary activity, as the one in use does");
        }

        // The review is of the motions, before any rejection.
        TrialList motions = IdleFit.Without(trials);
        int folds = Math.Min(plan.Repetitions, MostFolds);
        TrialList Part(Func<int, bool> takes) =>
            motions with
            {
                Trials =
                [
                    .. motions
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
            current.IsContinuous ? CalibrationReview.Judge(WholeMotionClinic.Without(current), motions, cancel) : null
        );
        string[] Ways(IEnumerable<string> labels) =>
            [
                .. from label in labels
                from joint in Enumerable.Range(0, Limb.Joints.Length)
                let way = (int)Limb.EffectOf(tuning.MotionOf(label)).Directions[joint]
                where way != 0
                select Limb.MotionOf(joint, way),
            ];
        IEnumerable<string> shown = SchemeClinic
            .Of(current)
            .CalibratedMotions.Where(label => new GuidedRoutine().CanCue(label, tuning));
        string[] lost = [.. Ways(shown).Except(Ways(plan.Labels))];
        notes.AddRange(
            lost.Length > 0 ? [$"the new profile cannot make {string.Join(", ", lost)}, as the one in use can"] : []
        );
        return new(plan, trials, Fitter.CarryComposite(current, profile, notes.Add), review, notes)
        {
            LosesMotions = lost.Length > 0,
        };
    }
}
