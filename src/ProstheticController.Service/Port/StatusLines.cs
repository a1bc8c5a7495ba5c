using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Service.Port;

/// <summary>A status as lines of text, for the command line and the serial console.</summary>
public static class StatusLines
{
    public static IEnumerable<string> Of(Status status)
    {
        (string Name, string? Text)[] facts =
        [
            ("state", status.Reason.Length == 0 ? status.State : $"{status.State}: {status.Reason}"),
            ("ways out", status.Hold?.WaysInWords()),
            ("wearer", status.Wearer?.Name is [_, ..] wearer ? wearer : null),
            ("sensor", $"{status.Sensor.Description}, {status.Sensor.Link}"),
            ("link", status.Sensor.LinkQuality),
            ("battery", status.Sensor.BatteryPercent is { } percent ? $"{percent} %" : null),
            ("power", status.Power?.Percent is { } charge ? $"{charge} %" : null),
            ("output", status.Output),
            ("profile", status.Profile),
            ("fit", status.Fit?.InWords()),
            ("learning", status.Learning?.InWords()),
            ("tuning", $"revision {status.TuningRevision}"),
            ("motion", status.Motion),
            ("sites", status.TwoSite?.InWords()),
            ("switch", status.TwoSite?.Switches.FirstOrDefault()?.InWords()),
            (
                "grip",
                !status.Has(Limb.Names[Limb.Hand]) ? null
                : status.HandLocked ? $"{status.Grip}, locked"
                : status.Grip
            ),
            ("grasp", status.Grasp?.InWords()),
            (
                "joints",
                string.Join(
                    ", ",
                    status
                        .Joints.Where(joint => status.Has(joint.Key))
                        .Select(joint => $"{joint.Key} {joint.Value.Position:0.00}")
                )
            ),
            (
                "health",
                string.Join(
                    "; ",
                    status
                        .Electrodes.Where(each => each.Failed)
                        .Select(each => $"electrode {each.Number}: {each.Health}")
                        .DefaultIfEmpty("no electrode has failed")
                )
            ),
            .. status.Notices.Select(notice => ("notice", (string?)notice)),
            (
                "exercise",
                status.Exercise is { } exercise
                    ? string.Join(
                        "; ",
                        [
                            $"{(exercise.Plan is { IsCheckIn: true } ? "check-in" : exercise.Kind)}, {exercise.Phase}".ToLowerInvariant(),
                            .. exercise.Messages,
                        ]
                    )
                    : null
            ),
        ];
        return facts
            .Where(fact => fact.Text is not null)
            .Select(fact => $"{fact.Name, -9}{InputException.Printable(fact.Text!)}");
    }

    /// <summary>A joint that the limb lacks is listed only if nothing else was asked for.</summary>
    internal static IEnumerable<string> OfSettings((string[] Path, JsonNode? Value)[] settings, Status status) =>
        (
            Array.FindAll(settings, each => each.Path is not ["joints", string joint, _] || status.Has(joint))
                is [_, ..] shown
                ? shown
                : settings
        ).Select(MergePatch.Line);
}
