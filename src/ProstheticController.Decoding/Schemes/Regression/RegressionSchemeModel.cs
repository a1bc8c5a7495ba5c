using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>Regression: the trials have targets, and the decoder estimates each of them at once.</summary>
internal sealed class RegressionSchemeModel : WindowSchemeModel
{
    private static readonly FrontEndSettings Usual = FrontEndSettings.Default;
    private static readonly FrontEndSettings Ameri = Usual with { WindowMs = 167, HighPassHz = 5, LowPassHz = 500 };
    private static readonly FrontEndSettings Xia = Usual with { WindowMs = 50, StepMs = 20 };

    public override IReadOnlyList<DecoderKind> Decoders { get; } =
    [
        new("covariance-regression", NetworkInput.None, Usual) { SmoothingMs = 40 },
        new("regression-cnn", NetworkInput.Samples, Ameri) { SmoothingMs = 80 },
        new("svr", NetworkInput.TimeDomainFeatures, Ameri) { SmoothingMs = 80 },
        new("rcnn", NetworkInput.SpectrumAndState, Xia) { SmoothingMs = 0, GivesPositions = true },
        new("onnx-regression", NetworkInput.Samples, Usual) { SmoothingMs = 0, IsImported = true },
    ];

    protected override string Measure => "R²";

    public override void Check(Profile profile, bool isOwn)
    {
        base.Check(profile, isOwn);
        ProfileCheck.Require(
            profile.Regression is { } model ? isOwn && IsSound(model, profile.Labels.Length) : !isOwn,
            "targets"
        );
    }

    public override IOutputPool NewPool(Profile profile) =>
        new EstimatePool(profile, EstimatePool.ColdStepsOf(profile));

    public override int? RestClass(Profile profile) => profile.Statistics.QuietestClass();

    public override int NetworkOutputs(Profile profile) => profile.Regression!.Dofs.Length;

    public override IEnumerable<float> NetworkTargets(Profile profile, TrainingSet set, Example[] examples)
    {
        (float Centre, float Reach)[] scales = profile.Regression!.NetworkScales();
        return examples.SelectMany(example =>
            TargetOf(example, set, profile).Zip(scales, (target, scale) => (target - scale.Centre) / scale.Reach)
        );
    }

    public override Calibration CalibrateClasses(Profile profile, TrainingSet set, IReadOnlyList<HeldOutWindow> heldOut)
    {
        (Calibration calibration, var pool) = (base.CalibrateClasses(profile, set, heldOut), new EstimatePool(profile));
        return calibration with
        {
            HeldOutAccuracy = PercentR2(profile, set, heldOut, scores => pool.AddScores(scores, calibration)),
        };
    }

    public override Calibration CalibrateNetwork(Profile profile, TrainingSet set, IReadOnlyList<HeldOutWindow> heldOut)
    {
        (var plain, var pool) = (new Calibration(1, 1, 0, 0), new EstimatePool(profile));
        return plain with
        {
            HeldOutAccuracy = PercentR2(profile, set, heldOut, outputs => pool.AddNetworkOutputs(outputs, plain)),
        };
    }

    protected override void RequireTeaching(TrialList trials, DecoderKind kind)
    {
        if (trials.Dofs.Count is 0 or > DofValues.Capacity || !ProfileCheck.AreNames(trials.Dofs))
        {
            throw new InputException(
                $"{trials.Source}: {kind.Name} needs 1 to {DofValues.Capacity} different targets",
                "add columns such as target:wrist to the list or its recordings"
            );
        }
    }

    protected override (TrainingSet Set, Profile Profile) Teach(FitJob job)
    {
        (TrainingSet set, float[][] targets) = TargetClasses.Group(new FilteredTrials(job.Trials, job.FrontEnd));
        var model = new RegressionModel([.. job.Trials.Dofs], targets, job.Kind.SmoothingMs ?? 0);
        return (set, job.BeginProfile(set.Labels, set.Statistics) with { Regression = model });
    }

    protected override void Remark(Profile profile, TrainingSet set, Action<string> note)
    {
        if (
            profile.Regression!.Targets.Max(target => target.Max(Math.Abs))
            is > RegressionModel.LargestShare
                and float largest
        )
        {
            note(
                $"the targets reach {largest:0.#}, but 1 is full speed or the end of travel; scale them to run from -1 to 1"
            );
        }

        if (profile.RestingTargets().Any(target => Math.Abs(target) > 0.25))
        {
            note(
                "the targets are not 0 where the muscles are quietest, so control by velocity will not start; record rest, with targets of 0"
            );
        }
    }

    protected override string Figure(Calibration calibration) => $"{calibration.HeldOutAccuracy / 100:0.000}";

    private static float[] TargetOf(Example example, TrainingSet set, Profile profile) =>
        set.Trials[example.Trial].TargetAt(example.End - 1, profile.Regression!.Dofs.Length).ToArray();

    private static double PercentR2(
        Profile profile,
        TrainingSet set,
        IEnumerable<HeldOutWindow> heldOut,
        Func<float[], Recognition> pool
    ) =>
        100
        * RSquared.Of([
            .. heldOut.Select(each => (TargetOf(each.Example, set, profile), pool(each.Outputs).Estimates)),
        ]);

    private static bool IsSound(RegressionModel model, int classes) =>
        model is { Dofs.Length: >= 1 and <= DofValues.Capacity, SmoothingMs: >= 0 and <= 10_000 }
        && ProfileCheck.AreNames(model.Dofs)
        && ProfileCheck.IsMatrix(model.Targets, classes, model.Dofs.Length);
}
