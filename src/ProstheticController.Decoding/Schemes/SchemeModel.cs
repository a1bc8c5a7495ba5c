using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>A scheme's part in a profile: which decoders it has, how they are fitted, and what makes them sound.</summary>
internal abstract class SchemeModel
{
    public static IReadOnlyList<SchemeModel> All { get; } =
    [new ClassSchemeModel(), new RegressionSchemeModel(), new WholeMotionSchemeModel(), new TwoSiteSchemeModel()];

    public abstract IReadOnlyList<DecoderKind> Decoders { get; }

    /// <summary>It uses no more than this many of a sensor's electrodes, which it or the user chooses; 0 if it uses them all.</summary>
    public virtual int ChosenElectrodes => 0;

    /// <summary>Returns null if no scheme has such a decoder, as for a blank profile.</summary>
    public static SchemeModel? Having(string decoder) =>
        All.FirstOrDefault(model => model.Decoders.Any(kind => kind.Name == decoder));

    /// <summary>Refuses trials and options that do not suit the decoder, before any time is spent on them.</summary>
    /// <exception cref="InputException">They do not.</exception>
    public abstract void Require(TrialList trials, DecoderKind kind, FitOptions options);

    /// <summary>The windows and filters to fit with, where the options leave them open.</summary>
    public abstract FrontEndSettings UsualFrontEnd(DecoderKind kind, FitOptions options);

    /// <exception cref="InputException">The trials will not do, or a network's trainer is missing.</exception>
    public abstract Profile Fit(FitJob job, CancellationToken cancel);

    /// <summary>Checks this scheme's part of a profile. Every scheme is asked, so that none finds a stray part later.</summary>
    /// <param name="isOwn">The profile's decoder is one of this scheme's.</param>
    /// <exception cref="InvalidDataException">It is unsound.</exception>
    public abstract void Check(Profile profile, bool isOwn);

    /// <summary>The working electrodes that it takes nothing from. They only help to judge the others.</summary>
    public virtual ChannelSet SpareChannels(Profile profile) => default;

    /// <summary>Its fit can be judged, and improved, from the contractions that the wearer makes anyway.</summary>
    public virtual bool CanAdapt(Profile profile) => false;

    /// <summary>Its labels are motions that the wearer holds, so a calibration can teach it how they start and end too.</summary>
    public virtual bool LearnsUse(Profile profile) => false;

    /// <summary>How a new fit did on repetitions that were held out, in one line.</summary>
    public abstract string HeldOutLine(Profile profile);

    /// <param name="regressor">The decoder to suggest for trials that have only targets.</param>
    /// <exception cref="InputException">A trial has no label.</exception>
    protected static void RequireLabels(TrialList trials, string regressor = "covariance-regression")
    {
        if (trials.Trials.Any(trial => trial.Label.Length == 0))
        {
            throw new InputException(
                $"{trials.Source}: a trial has targets but no label",
                $"label it, or use --decoder {regressor}"
            );
        }
    }
}
