using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Decoding.Fitting;

/// <summary>Trials that are ready for a scheme to fit, with all that every scheme needs to know of them.</summary>
/// <param name="Trials">With the unused channels silent.</param>
internal sealed record FitJob(
    TrialList Trials,
    DecoderKind Kind,
    FitOptions Options,
    FrontEndSettings FrontEnd,
    ChannelSet Unused
)
{
    /// <summary>A profile that can watch the electrodes, and has no decoder yet.</summary>
    public Profile BeginProfile(string[] labels, ChannelStatistics statistics) =>
        new(
            Kind.Name,
            Trials.Layout,
            FrontEnd,
            labels,
            statistics,
            ElectrodeNorm.Measure(Trials.Trials.Select(trial => trial.Frames), Trials.Layout, FrontEnd),
            Unused.ToArray(),
            GaussianModel.None,
            GaussianModel.None,
            Unit: Trials.Unit
        );
}
