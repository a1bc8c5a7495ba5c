using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Importing;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Schemes;

/// <summary>What a decoder gave for a window on which it was not fitted.</summary>
internal readonly record struct HeldOutWindow(Example Example, float[] Outputs);

/// <summary>
/// A scheme that decides on every window. Whatever its decoder, its profile also has Gaussian classes, on which it
/// falls back and rides through failed electrodes. The scheme says what those classes are.
/// </summary>
internal abstract class WindowSchemeModel : SchemeModel
{
    /// <summary>The decoder that a board can fit without Python.</summary>
    public DecoderKind ClosedForm => Decoders[0];

    /// <summary>Its classes are motions that the wearer holds.</summary>
    protected virtual bool HasHeldMotions => false;

    /// <summary>The name of the figure that a fit is judged by.</summary>
    protected abstract string Measure { get; }

    /// <summary>For a profile that has such a scheme.</summary>
    public static WindowSchemeModel Of(Profile profile) => (WindowSchemeModel)DecoderKind.Named(profile.Decoder).Model;

    public override void Require(TrialList trials, DecoderKind kind, FitOptions options)
    {
        if (options.Beside is not null || options.Pretraining is not null)
        {
            throw new InputException(
                "--beside and --pretrain are for whole motions",
                "add --decoder composite or composite-3d"
            );
        }

        if (options.From is { } earlier && !IdleFit.IsAllIdle(trials))
        {
            RequireContinuable(earlier, kind, trials);
        }

        if (!IdleFit.IsAllIdle(trials))
        {
            RequireTeaching(IdleFit.IsAClass(trials, options.From) ? trials : IdleFit.Without(trials), kind);
        }
        else if (options.From is null)
        {
            throw new InputException(
                $"{trials.Source}: has only {Motions.Idle}",
                "list rest and motions too, or add it to a profile with --from"
            );
        }
    }

    public override FrontEndSettings UsualFrontEnd(DecoderKind kind, FitOptions options) =>
        options.From?.FrontEnd ?? kind.FrontEnd;

    public override Profile Fit(FitJob job, CancellationToken cancel)
    {
        if (IdleFit.IsAClass(job.Trials, job.Options.From))
        {
            return FitMotions(job, cancel);
        }

        Profile profile = IdleFit.IsAllIdle(job.Trials)
            ? RequireContact(job.Options.From!, job)
            : FitMotions(job with { Trials = IdleFit.Without(job.Trials) }, cancel);
        return IdleFit.Add(profile, job.Trials, job.Options.Note);
    }

    /// <summary>The windows from which <see cref="Fit"/> would learn, and a profile that has no decoder yet.</summary>
    /// <exception cref="InputException">The trials are too few or too short to fit on.</exception>
    public (TrainingSet Set, Profile Profile) Sort(FitJob job) =>
        Teach(IdleFit.IsAClass(job.Trials, job.Options.From) ? job : job with { Trials = IdleFit.Without(job.Trials) });

    public override void Check(Profile profile, bool isOwn)
    {
        if (isOwn)
        {
            ProfileCheck.RequireClasses(profile);
        }
    }

    public override string HeldOutLine(Profile profile) =>
        $"held-out {Measure}: "
        + (
            profile.Network is { LastLayerRefitted: false } network
                ? $"{Figure(network.Combination?.Calibration ?? network.Calibration)} on the last repetition; its fallback {Figure(profile.Covariance.Calibration)} on each in turn"
                : $"{Figure(profile.Network?.Calibration ?? profile.Covariance.Calibration)} on each repetition, or part of a lone one, in turn"
        );

    /// <summary>Its classes are held motions, which keep their pattern at any effort.</summary>
    public bool HoldsMotions(SignalKind signal) => HasHeldMotions && signal.HasPatterns;

    /// <summary>Makes what turns a stream of the decoders' outputs into recognitions.</summary>
    public abstract IOutputPool NewPool(Profile profile);

    /// <summary>The class that stands for rest, if one does.</summary>
    public abstract int? RestClass(Profile profile);

    /// <summary>How many values its networks give.</summary>
    public abstract int NetworkOutputs(Profile profile);

    /// <summary>What a network learns to give for each example, besides the example's class.</summary>
    public virtual IEnumerable<float> NetworkTargets(Profile profile, TrainingSet set, Example[] examples) => [];

    /// <param name="heldOut">The scores of the Gaussian classes, in order of time and one step apart.</param>
    public virtual Calibration CalibrateClasses(
        Profile profile,
        TrainingSet set,
        IReadOnlyList<HeldOutWindow> heldOut
    ) => ConfidenceFit.Fit([.. heldOut.Select(each => new HeldOut(each.Outputs, each.Example.Label))], set.FrontEnd);

    /// <param name="heldOut">Likewise a network's outputs.</param>
    public abstract Calibration CalibrateNetwork(
        Profile profile,
        TrainingSet set,
        IReadOnlyList<HeldOutWindow> heldOut
    );

    /// <exception cref="InputException">The trials lack what this scheme learns from.</exception>
    protected abstract void RequireTeaching(TrialList trials, DecoderKind kind);

    /// <summary>Sorts the trials' windows into classes, and begins a profile that has them.</summary>
    protected abstract (TrainingSet Set, Profile Profile) Teach(FitJob job);

    /// <summary>Tells the user what is doubtful about a profile that was fitted afresh.</summary>
    protected abstract void Remark(Profile profile, TrainingSet set, Action<string> note);

    protected abstract string Figure(Calibration calibration);

    private Profile FitMotions(FitJob job, CancellationToken cancel)
    {
        FitOptions options = job.Options;
        (TrainingSet set, Profile profile) = Teach(job);
        bool forHeldMotions = HoldsMotions(set.SignalKind);
        var covariance = GaussianFit.Of(set, CovarianceForm.Logarithm, forHeldMotions, cancel);
        var pairwise = GaussianFit.Of(set, CovarianceForm.Pairwise, forHeldMotions, cancel);
        profile = profile with
        {
            Covariance = covariance.Calibrated(profile),
            Pairwise = pairwise.Calibrated(profile),
            HasHeadroom = forHeldMotions,
        };
        profile = options.From is null ? profile : Fitter.CarryComposite(options.From, profile, options.Note);
        bool isBrief = job
            .Trials.Trials.Where(trial => trial.Label != Motions.Rest)
            .CountBy(trial => trial.Label)
            .All(label => label.Value == 1);
        bool lacksMotions = options.From?.Labels.Except([.. set.Labels, .. options.Dropped]).Any() ?? false;
        if (
            options.From is { } earlier
            && (!job.Kind.IsNetwork || options.TrainsNothing || lacksMotions || (isBrief && options.Batches is null))
        )
        {
            Profile Blend(Profile old) =>
                new ProfileBlend(old, IdleFit.Carry(old, profile), set, options).Apply(covariance, pairwise, cancel);
            return isBrief && CheckIn.Is(set.Labels, options)
                ? CheckIn.Fit(earlier, Blend)
                : Repertoire.Without(Blend(earlier), options.Dropped);
        }

        profile = options.From is null ? profile : IdleFit.Carry(options.From, profile);

        Remark(profile, set, options.Note);
        return job.Kind.IsImported ? ModelImport.AddNetwork(profile, set, options, cancel)
            : job.Kind.IsNetwork ? NetworkFit.AddNetwork(profile, set, covariance, options, cancel)
            : profile;
    }

    private static void RequireContinuable(Profile earlier, DecoderKind kind, TrialList trials)
    {
        if (!kind.CanContinue)
        {
            throw new InputException($"the {kind.Name} decoder is fitted afresh from the trials", "leave out --from");
        }

        if (earlier.Decoder != kind.Name)
        {
            throw new InputException(
                $"--from names a {earlier.Decoder} profile",
                $"name a {kind.Name} one, or leave it out"
            );
        }

        trials.Layout.RequireMatch(earlier.Layout, trials.Source);
    }

    /// <summary>Ordinary activity joins a profile that goes on using its electrodes, so none can be left out of it.</summary>
    private static Profile RequireContact(Profile profile, FitJob job) =>
        job.Unused.ToArray().Except(profile.UnusedChannels).Select(channel => channel + 1).ToArray() is [_, ..] bad
            ? throw new InputException(
                $"{job.Trials.Source}: electrode {string.Join(", ", bad)} had bad contact, so nothing was learnt",
                "reseat it"
            )
            : profile;
}
