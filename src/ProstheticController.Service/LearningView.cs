using ProstheticController.Control.Loop;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Service;

/// <summary>What the learner has done. Programs read these names, so they are only ever added to.</summary>
/// <param name="State"><c>on</c>, <c>off</c> or <c>paused</c>.</param>
/// <param name="Reason">Why it is not on; otherwise empty.</param>
/// <param name="InUse">The decoder goes by what has been learnt, and not by the calibration alone.</param>
/// <param name="Contractions">For each motion, how many of those that it remembers were taken for it.</param>
internal sealed record LearningView(string State, string Reason, bool InUse, Dictionary<string, int> Contractions)
{
    /// <summary>The motions that the limb does not make until it is surer of them, or the wearer has tried again.</summary>
    public string[] InDoubt { get; init; } = [];

    /// <summary>Null if the profile cannot adapt.</summary>
    public static LearningView? Of(ControlLoop loop, Sighting seen)
    {
        if (loop.Step is not { Learning: { } learning, Profile: var profile, Tuning.Adaptation: var isOn })
        {
            return null;
        }

        Lesson lesson = learning.Shown;
        (string state, string reason) =
            !isOn ? ("off", "adaptation is switched off in the tuning")
            : PauseIn(seen, loop.Supervision is { Goal: null }, learning.IsPaused) is { } pause ? ("paused", pause)
            : ("on", "");
        return new(
            state,
            reason,
            isOn && lesson.Adapted is not null,
            profile
                .Labels.Index()
                .Where(label => label.Item is not (Motions.Rest or Motions.Idle))
                .ToDictionary(label => label.Item, label => lesson.Counts.ElementAtOrDefault(label.Index))
        )
        {
            InDoubt = isOn ? [.. lesson.InDoubt.Select(label => profile.Labels[label])] : [],
        };
    }

    public string InWords() =>
        $"{State}{(Reason.Length == 0 ? "" : $", because {Reason}")}; {Learnt() ?? "nothing learnt"}"
        + (InDoubt.Length == 0 ? "" : $"; not yet sure of {string.Join(", ", InDoubt)}");

    /// <summary>Null if nothing has been.</summary>
    public string? Learnt()
    {
        string[] counts = [.. Contractions.Where(each => each.Value > 0).Select(each => $"{each.Key} {each.Value}")];
        return counts.Length == 0
            ? null
            : $"{(InUse ? "adjusted by these contractions" : "contractions seen, but not in use")}: {string.Join(", ", counts)}";
    }

    private static string? PauseIn(Sighting seen, bool isSupervised, bool lastWindowWasUnusable) =>
        seen.Snapshot.Command.State == ControlState.Stopped ? "the limb is stopped"
        : isSupervised ? "a calibration or test is under way"
        : !seen.Decision.Faults.Failed.IsEmpty ? "an electrode has failed"
        : seen.Decision.Fallback != Fallback.None ? "a network is not working"
        : lastWindowWasUnusable || seen.Snapshot.Command is { IsDriving: false, Hazard: Hazard.StaleData }
            ? "the signal is not usable"
        : null;
}
