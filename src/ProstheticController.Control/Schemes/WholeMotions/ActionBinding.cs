using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>The tuning's <c>events</c>.</summary>
internal sealed class ActionBinding(Profile profile)
    : Binding(
        Name,
        "What each whole motion does",
        "What this whole motion does.",
        WholeMotionScheme.LabelsIn(profile),
        EventAction.Names
    )
{
    public const string Name = "events";

    /// <summary>For each of the profile's whole motions.</summary>
    public EventAction[] Actions(Tuning tuning) =>
        [.. Names.Select(label => EventAction.Parse(MeaningOf(label, tuning)) ?? default)];

    public override string MeaningOf(string name, Tuning tuning) =>
        tuning.Events.GetValueOrDefault(name) ?? EventAction.DefaultFor(name, profile.IsContinuous);

    public override Tuning Read(Settings settings, Tuning tuning) =>
        tuning with
        {
            Events = tuning.Events.SetItems(
                settings.Allow(Names).Names.ToDictionary(label => label, label => ReadAction(settings, label))
            ),
        };

    private static string ReadAction(Settings events, string label)
    {
        string action = Motions.Canonical(events.Text(label) ?? EventAction.None);
        return EventAction.Parse(action) is not null
            ? action
            : throw events.Error(
                label,
                $"is {InputException.Quote(action)}, which is no action",
                Spelling.Remedy(action, EventAction.Names)
            );
    }
}
