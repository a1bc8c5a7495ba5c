using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Decoding.Fitting;

/// <summary>
/// Labels the windows of cued trials. A wearer starts late and may stop early, so the cue holds only while the
/// muscles are active; idle stretches are rest, and the uncertain edges between the two are left out.
/// </summary>
internal static class CueLabels
{
    /// <summary>The filters start afresh with each trial.</summary>
    private const double SettleMs = 100;
    private const double EdgeMs = 400;

    /// <summary>For each trial and frame, the label of the window that ends with it, or null if it is not to be used.</summary>
    /// <param name="list">The filtered trials, with the cues that are to hold for them.</param>
    public static string?[][] Find(TrialList list, FilteredTrials filtered)
    {
        (Signal[] signals, float[] deviations, int windowFrames) = (
            filtered.Signals,
            filtered.Statistics.Deviations,
            filtered.WindowFrames
        );
        SignalKind kind = filtered.FrontEnd.KindAt(list.Layout);
        double[][] energies = [.. signals.Select(signal => kind.Energy(signal, deviations))];
        double restEnergy = RestEnergy(list, energies);
        int first = Math.Max(windowFrames, list.Layout.FramesIn(SettleMs)) - 1;
        return
        [
            .. list.Trials.Select(
                (trial, index) =>
                {
                    string?[] labels =
                        trial.Label == Motions.Rest
                            ?
                            [
                                .. energies[index]
                                    .Select(energy =>
                                        HasMeasuredTargets(trial, list) || kind.IsAtRest(energy, restEnergy)
                                            ? trial.Label
                                            : null
                                    ),
                            ]
                            : Label(
                                trial.Label,
                                kind.FindActive(energies[index], restEnergy),
                                list.Layout.FramesIn(EdgeMs),
                                windowFrames
                            );
                    for (int frame = 0; frame < labels.Length; frame++)
                    {
                        if (frame < first || !signals[index].IsIntact(frame + 1, windowFrames))
                        {
                            labels[frame] = null;
                        }
                    }

                    return labels;
                }
            ),
        ];
    }

    /// <summary>Those hold however active the muscles are.</summary>
    private static bool HasMeasuredTargets(Trial trial, TrialList list) => trial.Targets.Length > list.Dofs.Count;

    /// <summary>Without rest trials, the pauses inside the others must tell: the quietest twentieth of a typical trial.</summary>
    private static double RestEnergy(TrialList list, double[][] energies)
    {
        double[] rest =
        [
            .. energies.Where((_, index) => list.Trials[index].Label == Motions.Rest).SelectMany(energy => energy),
        ];
        return rest.Length > 0
            ? OnsetDetector.Quantile(rest, 0.5)
            : OnsetDetector.Quantile(energies.Select(energy => OnsetDetector.Quantile(energy, 0.05)), 0.5);
    }

    private static string?[] Label(string cue, bool[] active, int edgeFrames, int windowFrames) =>
        [
            .. active.Select(
                (isActive, frame) =>
                {
                    Range around = Math.Max(0, frame - windowFrames - edgeFrames)..Math.Min(
                        active.Length,
                        frame + edgeFrames
                    );
                    return isActive ? cue
                        : active.AsSpan(around).Contains(true) ? null
                        : Motions.Rest;
                }
            ),
        ];
}
