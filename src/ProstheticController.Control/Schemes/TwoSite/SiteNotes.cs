using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>What a recording notes of two-site control, and how a replay follows what the samples cannot tell it.</summary>
internal static class SiteNotes
{
    private const string MemoryTopic = "sites 1";
    private const string ButtonTopic = "button";
    private const string SwitchTopic = "switch";

    /// <summary>A press of the button is for the replay to obey. What the muscles did is only for people to read.</summary>
    public static string? Of(in Decision decision, Tuning tuning) =>
        decision.Sites is not { Attempt: { } attempt } report ? null
        : attempt.Outcome == SwitchOutcome.Button ? $"{ButtonTopic}: {Limb.Names[report.Memory.Joint]}"
        : $"{SwitchTopic}: {attempt.Explain(report.Joint, tuning.TwoSite)}";

    /// <summary>All that the next decision starts from. Its topic ends in the version of its form.</summary>
    public static string? MarkOf(in Decision decision) =>
        decision.Sites is { } report ? $"{MemoryTopic}: {report.Memory.ToJson()}" : null;

    /// <summary>Returns false if the remark is one of these, and damaged.</summary>
    public static bool Follow(Annotation remark, ControlStep step)
    {
        if (remark.About(MemoryTopic) is { } text)
        {
            if (SiteMemory.Parse(text) is not { } memory)
            {
                return false;
            }

            step.Recall(memory);
        }
        else if (remark.About(ButtonTopic) is { } name)
        {
            if (!Limb.Names.Contains(name))
            {
                return false;
            }

            step.SwitchJoint(Limb.Names.IndexOf(name));
        }

        return true;
    }
}
