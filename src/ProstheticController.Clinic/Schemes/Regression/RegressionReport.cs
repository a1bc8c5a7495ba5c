using System.Text.Json.Nodes;
using ProstheticController.Clinic;
using ProstheticController.Clinic.Evaluating;
using static ProstheticController.Clinic.Evaluating.EvaluationTables;

namespace ProstheticController.Schemes;

/// <summary>Estimates against the targets, as a table, JSON and traces.</summary>
internal sealed class RegressionReport(RegressionMetrics regression) : IEvaluationReport
{
    private const int MostPoints = 2000;

    public string Headline => $"R² {regression.R2:0.000}";

    public string Picture =>
        string.Concat(
            regression.Scores.Select(
                (score, dof) =>
                {
                    int stride = 1 + (regression.Trace.Count / MostPoints);
                    (float Truth, float Estimate)[] points =
                    [
                        .. regression
                            .Trace.Where((_, at) => at % stride == 0)
                            .Select(pair => (pair.Truth[dof], pair.Estimate[dof])),
                    ];
                    float reach =
                        1.05f
                        * Math.Max(
                            1e-6f,
                            points.Max(point => Math.Max(Math.Abs(point.Truth), Math.Abs(point.Estimate)))
                        );
                    string Line(string kind, IEnumerable<float> values) =>
                        $"<polyline class=\"{kind}\" points=\"{string.Join(' ', values.Select((value, at) => $"{at},{-100 * value / reach:0.#}"))}\"/>";
                    return $"""
                        <h2>{ReportHtml.Text(score.Dof)}</h2>
                        <p>The estimate (thin, blue) over the truth (thick, grey), from −{reach:0.##} to {reach:0.##}, with the trials end to end.</p>
                        <svg role="img" aria-label="Estimated and true {ReportHtml.Text(
                            score.Dof
                        )}" viewBox="0 -100 {points.Length} 200" preserveAspectRatio="none">
                        {Line("truth", points.Select(point => point.Truth))}{Line(
                            "estimate",
                            points.Select(point => point.Estimate)
                        )}</svg>

                        """;
                }
            )
        );

    public IEnumerable<TextTable> Tables() =>
        [
            new(
                "Degrees of freedom; errors in percent of a target of 1",
                [
                    ["DoF", "R²", "error", "at low effort", "at high effort"],
                    .. regression.Scores.Select(score =>
                        (string[])
                            [
                                score.Dof,
                                $"{score.R2:0.000}",
                                Figure(score.Error),
                                Figure(score.LowEffortError),
                                Figure(score.HighEffortError),
                            ]
                    ),
                ]
            ),
        ];

    public void AddTo(JsonObject json)
    {
        json["r2"] = regression.R2;
        json["dofs"] = new JsonArray([
            .. regression.Scores.Select(score => new JsonObject
            {
                ["dof"] = score.Dof,
                ["r2"] = score.R2,
                ["error"] = score.Error,
                ["low_effort_error"] = score.LowEffortError,
                ["high_effort_error"] = score.HighEffortError,
            }),
        ]);
    }
}
