using static ProstheticController.Clinic.ReportHtml;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>An evaluation as one HTML page.</summary>
public static class EvaluationPage
{
    private const int MostPoints = 2000;

    public static string Of(Evaluation evaluation) =>
        Page(
            EvaluationTables.Headline(evaluation),
            $"""
            {(evaluation.Caveat is { } caveat ? $"<p class=\"caveat\">{Text(caveat)}.</p>" : "")}
            <p>Each trial was replayed alone, and its decisions count from {ReplayedTrial.SettleS} s on.</p>
            {string.Concat(EvaluationTables.Figures(evaluation).Select(table => Table(table, (_, _) => 0)))}
            {(evaluation.Classes is { } classes ? Confusion(classes) : Traces(evaluation.Regression!))}
            """
        );

    private static string Confusion(ClassMetrics classes) =>
        Table(EvaluationTables.Confusion(classes), (row, column) =>
            (double)classes.Confusion[row][column] / Math.Max(1, classes.Confusion[row].Sum())
        );

    private static string Traces(RegressionMetrics regression) =>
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
                        <h2>{Text(score.Dof)}</h2>
                        <p>The estimate (thin, blue) over the truth (thick, grey), from −{reach:0.##} to {reach:0.##}, with the trials end to end.</p>
                        <svg role="img" aria-label="Estimated and true {Text(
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
}
