using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Simulation;

namespace ProstheticController.Schemes;

/// <summary>A regressor is judged by how near its estimates come to the targets.</summary>
internal sealed class RegressionClinic(Profile profile) : SchemeClinic(profile)
{
    /// <summary>Ameri's threshold, from which a joint moves.</summary>
    private const float MovingIntent = 0.25f;

    public override CalibrationRoutine Routine => new RampRoutine();

    public override IEnumerable<string> CalibratedMotions =>
        from joint in Limb.Names.Index()
        where Dofs.Contains(joint.Item)
        from way in (int[])[1, -1]
        select Limb.MotionOf(joint.Index, way);

    public override double? StatedPoolingMs => Profile.Regression!.SmoothingMs;

    public override string? HeldOutShortfall =>
        Floor.ShortfallOfR2((Profile.Network?.Calibration ?? Profile.Covariance.Calibration).HeldOutAccuracy / 100);

    private string[] Dofs => Profile.Regression!.Dofs;

    public override int CountSuitable(TrialList list) =>
        Dofs.Any(list.Dofs.Contains) ? list.Trials.Count
        : HasOnlyLabels(list) ? list.Trials.Count(trial => Motions.Parts(trial.Label).All(Motions.IsKnown))
        : 0;

    public override void Require(TrialList list)
    {
        base.Require(list);
        if (!HasOnlyLabels(list) && Dofs.Except(list.Dofs).FirstOrDefault() is { } dof)
        {
            throw new InputException(
                $"{list.Source}: has no target for {InputException.Quote(dof)}",
                "add a target: column for it"
            );
        }
    }

    public override bool CanScore(Trial trial, TrialList list) => !HasOnlyLabels(list);

    public override Evaluation Measure(Evaluation blank, IReadOnlyList<ReplayedTrial> trials, TrialList list) =>
        blank with
        {
            Regression = RegressionMetrics.Of(trials, list, Dofs),
        };

    /// <summary>A joint that follows a position stops while a motion is held, and comes back after it, and both are right.</summary>
    public override LimbValues? DirectionsOf(string label, Tuning tuning)
    {
        LimbValues directions = TunedDirections(label, tuning);
        return
            directions == default
            || tuning.AllJoints.Where((own, joint) => own.ByPosition && directions[joint] != 0).Any()
            ? null
            : directions;
    }

    public override bool CanReview(Trial trial, TrialList list) =>
        Dofs.All(Limb.Names.Contains) && Motions.Parts(trial.Label).All(Motions.IsKnown);

    public override IEnumerable<(string Made, string Decided)> Review(Trial trial, TrialList list, Replay replay) =>
        Judged(trial, list, replay).Select(step => (step.Made, MotionIn(step.Decision.LimbIntent, step.Made)));

    public override bool CanCombine(string label) => true;

    public override double EffortFor(double intent) => SimulatedWearer.FirmestEffort * intent;

    /// <summary>Such a recording shows wear, though it gives no error of the estimates.</summary>
    private static bool HasOnlyLabels(TrialList list) => list is { Timeline: not null, Dofs.Count: 0 };

    /// <param name="made">The name to give it if it moves the same joints the same way.</param>
    private static string MotionIn(LimbValues intent, string made)
    {
        foreach (ref float way in intent)
        {
            way = Math.Abs(way) > MovingIntent ? Math.Sign(way) : 0;
        }

        return intent == Limb.EffectOf(made).LimbDirections ? made
            : intent == default ? Motions.Rest
            : string.Join(
                '+',
                Enumerable
                    .Range(0, Limb.Names.Length)
                    .Where(joint => intent[joint] != 0)
                    .Select(joint => Limb.MotionOf(joint, (int)intent[joint]))
            );
    }
}
