using ProstheticController.Recordings;
using static ProstheticController.Clinic.ReportHtml;

namespace ProstheticController.Clinic.Inspecting;

/// <summary>An inspection as one HTML page, with each signal drawn.</summary>
public static class InspectionPage
{
    /// <summary>More would only be a blur.</summary>
    private const int MostMarks = 500;

    public static string Of(Inspection inspection)
    {
        IEnumerable<string> events = inspection
            .Info.Events.Take(MostMarks)
            .Select(each => $"<li>{each.OnsetS:0.000} s: {Text(each.Text)}\n");
        return Page(
            Path.GetFileName(Path.TrimEndingDirectorySeparator(inspection.Path)),
            $"""
            <p>{Text(inspection.Headline)}</p>
            {string.Concat(inspection.Tables().Select(table => Table(table, (_, _) => 0)))}
            <h2>Signals</h2>
            <p>Unfiltered, from 0 to {inspection.Survey.Frames
                / inspection.RateHz:0.###} s, each on its own scale. Shading marks the cued motions; point at one for its label.</p>
            {string.Concat(
                inspection.Health.Zip(inspection.Outlines, (health, outline) => Figure(inspection, health, outline))
            )}
            {(events.Any() ? $"<h2>Events</h2>\n<ul>{string.Concat(events)}</ul>" : "")}
            """
        );
    }

    private static string Figure(Inspection inspection, ChannelHealth health, Outline outline)
    {
        double perSecond = inspection.RateHz / outline.StretchFrames;
        double Height(float value) =>
            98
            - (96 * (value - health.Least!.Value) / Math.Max(health.Most!.Value - health.Least.Value, double.Epsilon));
        IEnumerable<string> shades = inspection
            .Survey.Cues.Where(cue => cue.Text != Motions.Rest)
            .Take(MostMarks)
            .Select(cue =>
                $"<rect x=\"{cue.OnsetS * perSecond:0.#}\" width=\"{cue.DurationS * perSecond:0.#}\" height=\"100\"><title>{Text(cue.Text)}</title></rect>"
            );

        // Each stroke runs on from the one before, unless samples were lost between them.
        IEnumerable<string> strokes = outline.Stretches.Select(
            (each, at) =>
                each.Least > each.Most
                    ? ""
                    : $"{(at > 0 && outline.Stretches[at - 1] is var before && before.Least <= before.Most ? 'L' : 'M')}{at} {Height(each.Least):0.#}V{Height(each.Most):0.#}"
        );
        return $"""
            <figure><figcaption>{Text(health.Name)}: {Text(health.Verdict)}</figcaption>
            <svg class="signal" role="img" aria-label="{Text(
                health.Name
            )}" viewBox="0 0 {outline.Stretches.Count} 100" preserveAspectRatio="none">
            {string.Concat(shades)}<path fill="none" vector-effect="non-scaling-stroke" d="{string.Concat(
                strokes
            )}"/></svg></figure>

            """;
    }
}
