using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>Whole motions, recognised once they have ended. They are a profile's only decoder, or run beside another scheme.</summary>
internal sealed class WholeMotionSchemeModel : SchemeModel
{
    /// <summary>Fewer would say less about how a motion varies than the profile already knows.</summary>
    private const int RepetitionsToRenewSpread = 5;

    public override IReadOnlyList<DecoderKind> Decoders { get; } =
    [
        new("composite", NetworkInput.MotionImage, FrontEndSettings.Default),
        new("composite-3d", NetworkInput.MotionImageAndAcceleration, FrontEndSettings.Default),
        new("composite-acc", NetworkInput.MotionImageAndAcceleration, FrontEndSettings.Default),
    ];

    /// <summary>Gives a fresh profile the whole motions of an earlier one, unless the band has turned between them.</summary>
    public static Profile Carry(Profile earlier, Profile fresh, Action<string> note)
    {
        if (
            earlier is { Composite: not null, IsContinuous: true }
            && new Redonning(earlier, fresh).Placement.Whole != default
        )
        {
            note("the whole motions do not survive a turn of the band; record them again, and fit them with --beside");
            return fresh;
        }

        return fresh with
        {
            Composite = earlier.Composite,
        };
    }

    /// <summary>
    /// Sets anew where a profile's whole motions begin and end, from trials of them, rest and maximal effort. Enough
    /// repetitions of them all renew their spread too.
    /// </summary>
    /// <exception cref="InputException">The trials will not do.</exception>
    public static Profile RenewLevels(Profile profile, TrialList trials, Action<string> note)
    {
        var motions = new MotionSet(trials, profile.FrontEnd.MainsHz, ChannelSet.Of(profile.UnusedChannels), note);
        CompositeModel model = profile.Composite! with { Levels = motions.Levels };
        if (
            motions.Labels.Order().SequenceEqual(model.Labels.Order())
            && motions.Motions.CountBy(motion => motion.Label).All(label => label.Value >= RepetitionsToRenewSpread)
        )
        {
            MotionSpread spread = SpreadFit.Of(motions, model.Labels, model.Scales);
            model = model with
            {
                Spread = spread.Idle.Length > 0 ? spread : spread with { Idle = model.Spread?.Idle ?? [] },
            };
        }

        return profile with
        {
            Composite = model,
        };
    }

    public override void Require(TrialList trials, DecoderKind kind, FitOptions options)
    {
        if (options.From is { } earlier && earlier.Composite?.Decoder != kind.Name)
        {
            throw new InputException(
                $"--from names a profile without a {kind.Name} network",
                "name one that has it, or leave it out"
            );
        }

        if (options.From is not null && options.Pretraining is not null)
        {
            throw new InputException("--from and --pretrain both give the convolutions", "keep one of them");
        }

        if (options.Beside is { } continuous)
        {
            trials.Layout.RequireMatch(continuous.Layout, trials.Source);
            if (!continuous.IsContinuous || (options.WindowMs ?? options.StepMs ?? options.MainsHz) is not null)
            {
                throw new InputException(
                    "--beside takes a continuous decoder's profile, with its window, step and mains",
                    "name one, and leave those options out"
                );
            }
        }

        if (options.Beside is { } other && Having(other.Decoder)!.ChosenElectrodes > 0)
        {
            throw new InputException(
                $"whole motions cannot run beside {other.Decoder}, which ignores most electrodes",
                "name another profile with --beside"
            );
        }

        RequireLabels(trials);
    }

    /// <summary>An earlier profile gives only its convolutions.</summary>
    public override FrontEndSettings UsualFrontEnd(DecoderKind kind, FitOptions options) => kind.FrontEnd;

    public override Profile Fit(FitJob job, CancellationToken cancel)
    {
        var motions = new MotionSet(job.Trials, job.FrontEnd.MainsHz, job.Unused, job.Options.Note);
        CompositeModel model = new WholeMotionFit(job.Kind, motions, job.Trials.Source).Train(job.Options, cancel);
        Profile profile = job.Options.Beside
            ?? job.BeginProfile([], new FilteredTrials(job.Trials, job.FrontEnd).Statistics);
        return profile with { Composite = model };
    }

    public override void Check(Profile profile, bool isOwn)
    {
        ProfileCheck.Require(!isOwn || profile.Labels.Length == 0, "labels");
        ProfileCheck.Require(
            profile.Composite is { } model ? IsSound(model, profile.Layout.Channels) : !isOwn,
            "composite motions"
        );
    }

    public override string HeldOutLine(Profile profile) =>
        $"held-out accuracy: {profile.Composite!.Calibration.HeldOutAccuracy:0.0} % on every fifth repetition";

    private bool IsSound(CompositeModel model, int channels) =>
        Decoders.Any(kind => kind.Name == model.Decoder)
        && ProfileCheck.AreLabels(model.Labels)
        && model is { Levels.Eta: > 0 and < 1, Tolerance: >= 0, LongestTicks: > 0 and <= CompositeModel.MostTicks }
        && ProfileCheck.IsMatrix([model.Levels.Rest, model.Levels.Maximal, model.Scales], 3, channels)
        && (
            model.Acceleration is not { } scale
            || (ProfileCheck.IsVector(scale.Means, AmplitudeTicks.Axes) && scale.Deviation > 0)
        )
        && ProfileCheck.IsMatrix(model.Templates, model.Labels.Length, channels * MotionImage.Columns)
        && (model.Spread is not { } spread || SpreadFit.IsSound(spread, model.Labels.Length, channels))
        && ProfileCheck.IsSound(model.Calibration);
}
