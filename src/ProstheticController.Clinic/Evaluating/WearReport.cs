using System.Text.Json.Nodes;
using static ProstheticController.Clinic.Evaluating.WearMetrics;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>The measures of wear, each with its name and meaning, as a table and as JSON.</summary>
/// <param name="Unbound">The labels that move no joint, and were measured as if they did.</param>
/// <param name="Unjudged">The labels whose cues were left out.</param>
internal sealed record WearReport(
    WearMetrics Metrics,
    bool HasWholeMotions,
    IReadOnlyList<string> Unbound,
    IReadOnlyList<string> Unjudged
)
{
    /// <summary>What a reader must know in order to judge the figures.</summary>
    public IEnumerable<string> Remarks
    {
        get
        {
            if (Unbound.Count > 0)
            {
                yield return $"no joint is bound to {Listed(Unbound)}, so wear is measured as if one were";
            }

            if (Unjudged.Count > 0)
            {
                yield return $"wear leaves out the cues of {Listed(Unjudged)}, which do not ask the limb to keep moving one way";
            }
        }
    }

    public TextTable Table =>
        new(
            "Wear: what the limb does through the whole recording",
            [
                ["measure", "value"],
                .. Measures.Select(each =>
                    (string[])[$"{each.Name}: {each.Meaning}", EvaluationTables.Figure(each.Value)]
                ),
            ]
        );

    /// <summary>Programs read these names, so they are only ever added to.</summary>
    private IEnumerable<(string Name, double? Value, string Meaning)> Measures =>
        [
            ("right", Metrics.Right, $"% of the time in a held motion, from {HeldAfterS} s on, that the limb makes it"),
            ("wrong", Metrics.Wrong, "% of that time that the limb moves in another way"),
            ("answered", Metrics.Answered, $"% of cues that the limb follows for at least {1000 * LastingS:0} ms"),
            ("stray", Metrics.Stray, "% of the limb's travel that no cue asked for"),
            ("unasked", Metrics.Unasked, "% of the time at rest or idle that the limb moves"),
            ("kicks", Metrics.Kicks, $"% of motions after which the limb jerks another way within {ReleaseS} s"),
            ("delay_ms", Metrics.DelayMs, "median wait from a cue to its answer, with the wearer's reaction"),
            ("impaired", Metrics.Impaired, "% of the time that control is held or degraded"),
            ("unfamiliar", Metrics.Unfamiliar, "% of the time that the controller says the profile does not fit"),
            .. HasWholeMotions
                ? [("events_per_hour", Metrics.EventsPerHour, "whole motions accepted in an hour of rest or idle")]
                : Array.Empty<(string, double?, string)>(),
        ];

    public JsonObject ToJson() => new(Measures.Select(each => KeyValuePair.Create(each.Name, (JsonNode?)each.Value)));

    private static string Listed(IEnumerable<string> labels) =>
        string.Join(", ", labels.Select(label => InputException.Quote(label)));
}
