using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>The tuning's <c>motions</c>.</summary>
internal sealed class MotionBinding(string[] labels)
    : Binding(
        Name,
        "What each label moves",
        "The motion that this label makes.",
        [.. labels.Except([Motions.Rest])],
        [.. Motions.Every, .. GripShape.Shipped.Select(grip => Motions.GripPrefix + grip.Name)]
    )
{
    public const string Name = "motions";

    public override string? MeaningOf(string name, Tuning tuning) =>
        tuning.Assignments.GetValueOrDefault(name)
        ?? (Motions.Parts(tuning.MotionOf(name)).All(Motions.IsKnown) ? tuning.MotionOf(name) : null);

    public override Tuning Read(Settings settings, Tuning tuning) =>
        tuning with
        {
            Assignments = tuning.Assignments.SetItems(
                settings.Allow(labels).Names.ToDictionary(label => label, label => ReadMotion(settings, label))
            ),
        };

    private static string ReadMotion(Settings motions, string label)
    {
        string motion = Motions.Canonical(motions.Text(label) ?? Motions.Rest);
        if (label == Motions.Rest && motion != Motions.Rest)
        {
            throw motions.Error(label, "cannot be given a motion, since relaxing must stop the limb", "remove it");
        }

        return Motions.Parts(motion).FirstOrDefault(part => !Motions.IsKnown(part)) is { } unknown
            ? throw motions.Error(
                label,
                $"is {InputException.Quote(unknown)}, which is no motion",
                Spelling.Remedy(unknown, Motions.Every)
            )
            : motion;
    }
}
