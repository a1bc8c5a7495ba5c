using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>Pattern recognition: each label of the trials is a class, and the decoder names the best one.</summary>
internal sealed class ClassSchemeModel : WindowSchemeModel
{
    private static readonly FrontEndSettings Usual = FrontEndSettings.Default;
    private static readonly FrontEndSettings Li = Usual with { HighPassHz = 10 };

    public override IReadOnlyList<DecoderKind> Decoders { get; } =
    [
        new("covariance", NetworkInput.None, Usual) { CanContinue = true },
        new("cnn-rnn", NetworkInput.Samples, Usual) { CanContinue = true, FollowsContractions = true },
        new("cnn", NetworkInput.Samples, Li) { CanContinue = true },
        new("lstm", NetworkInput.Samples, Li) { CanContinue = true },
        new("svm", NetworkInput.Samples, Usual with { WindowMs = 300 }),
        new("onnx", NetworkInput.Samples, Usual) { IsImported = true },
    ];

    protected override bool HasHeldMotions => true;

    protected override string Measure => "accuracy";

    /// <exception cref="InputException">The trials are too few or too short to fit on.</exception>
    public static TrainingSet SetOf(TrialList trials, FrontEndSettings frontEnd, Action<string> note)
    {
        var filtered = new FilteredTrials(trials, frontEnd);
        string?[][] labelled = CueLabels.Find(trials, filtered);
        List<string> labels = [.. trials.Trials.Select(trial => trial.Label).Distinct()];
        int restFrames = labelled.Sum(trial => trial.Count(label => label == Motions.Rest));

        // A wearer who pauses does so in many trials. A quiet stretch in one or two is only a contraction that sagged.
        bool hasPauses = 4 * labelled.Count(trial => trial.Contains(Motions.Rest)) >= labelled.Length;
        if (
            !labels.Contains(Motions.Rest)
            && hasPauses
            && restFrames >= TrainingSet.LeastSecondsPerClass * trials.Layout.RateHz
        )
        {
            labels.Add(Motions.Rest);
            note(
                "no trial is labelled rest, so the pauses in the others stand for it; if another label means rest, rename it"
            );
        }

        if (!labels.Contains(Motions.Rest))
        {
            note("no rest was recorded: add a trial labelled rest before this profile drives a limb");
        }

        return new(filtered, [.. labels], labelled);
    }

    public override IOutputPool NewPool(Profile profile) => new VerdictPool(profile, RestClass(profile));

    /// <summary>Contractions are found against rest. A kernel machine has no classes to move.</summary>
    public override bool CanAdapt(Profile profile) =>
        DecoderKind.Named(profile.Decoder).CanContinue
        && RestClass(profile) is not null
        && HoldsMotions(profile.SignalKind);

    public override bool LearnsUse(Profile profile) => true;

    public override int? RestClass(Profile profile) =>
        Array.IndexOf(profile.Labels, Motions.Rest) is >= 0 and int rest ? rest : null;

    public override int NetworkOutputs(Profile profile) => profile.Labels.Length;

    public override Calibration CalibrateClasses(Profile profile, TrainingSet set, IReadOnlyList<HeldOutWindow> heldOut)
    {
        Calibration found = base.CalibrateClasses(profile, set, heldOut);
        return profile.FrontEnd.Envelope is null ? found : EnvelopePooling.Suit(found, heldOut);
    }

    public override Calibration CalibrateNetwork(
        Profile profile,
        TrainingSet set,
        IReadOnlyList<HeldOutWindow> heldOut
    ) =>
        DecoderKind.Named(profile.Decoder).IsImported
            ? ConfidenceFit.Fit(
                [.. heldOut.Select(each => new HeldOut(each.Outputs, each.Example.Label))],
                set.FrontEnd,
                isUnpooled: true
            )
            : CalibrateClasses(profile, set, heldOut);

    protected override void RequireTeaching(TrialList trials, DecoderKind kind) =>
        RequireLabels(trials, kind.IsImported ? "onnx-regression" : "covariance-regression");

    protected override (TrainingSet Set, Profile Profile) Teach(FitJob job)
    {
        TrainingSet set = SetOf(job.Trials, job.FrontEnd, job.Options.Note);
        return (set, job.BeginProfile(set.Labels, set.Statistics));
    }

    protected override void Remark(Profile profile, TrainingSet set, Action<string> note)
    {
        if (set.LoneLabels.Count > 0)
        {
            note(
                $"only one repetition of {string.Join(", ", set.LoneLabels)}: parts of it are held out, so confidence will be optimistic"
            );
        }
    }

    protected override string Figure(Calibration calibration) => $"{calibration.HeldOutAccuracy:0.0} %";
}
