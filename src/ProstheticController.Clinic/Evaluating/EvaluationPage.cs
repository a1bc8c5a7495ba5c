using System.Net;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>An evaluation as one HTML page, with no script and nothing to fetch.</summary>
public static class EvaluationPage
{
    private const int MostPoints = 2000;

    private const string Style = """
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c2733; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
        h1 { font-size: 1.5rem } h2 { font-size: 1.1rem; margin-top: 2rem } section { overflow-x: auto }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        td, th { padding: .25rem .6rem; text-align: right; border-bottom: 1px solid #dde3e9 }
        tr > :first-child { text-align: left; white-space: nowrap } tbody th { font-weight: normal }
        .caveat { background: #fff4d6; border-left: 4px solid #b7791f; padding: .6rem 1rem }
        svg { width: 100%; height: 11rem; background: #f6f8fa }
        polyline { fill: none; vector-effect: non-scaling-stroke }
        .truth { stroke: #b4bec8; stroke-width: 5 } .estimate { stroke: #0b5cad; stroke-width: 1.2 }
        """;

    public static string Of(Evaluation evaluation) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(EvaluationTables.Headline(evaluation))}</title>
            <style>{Style}</style>
            <h1>{Text(EvaluationTables.Headline(evaluation))}</h1>
            {(evaluation.Caveat is { } caveat ? $"<p class=\"caveat\">{Text(caveat)}.</p>" : "")}
            <p>Each trial was replayed alone, and its decisions count from {ReplayedTrial.SettleS} s on.</p>
            {string.Concat(EvaluationTables.Figures(evaluation).Select(table => Table(table, (_, _) => 0)))}
            {(evaluation.Classes is { } classes ? Confusion(classes) : Traces(evaluation.Regression!))}
            </html>

            """;

    private static string Confusion(ClassMetrics classes) =>
        Table(EvaluationTables.Confusion(classes), (row, column) =>
            (double)classes.Confusion[row][column] / Math.Max(1, classes.Confusion[row].Sum())
        );

    /// <param name="shade">From 0 to 1, for each row and column of figures.</param>
    private static string Table(TextTable table, Func<int, int, double> shade)
    {
        string Cell(string text, double depth) =>
            depth == 0
                ? $"<td>{Text(text)}"
                : $"<td style=\"background: rgb(66 153 225 / {0.7 * Math.Sqrt(depth):0.00})\">{Text(text)}";
        IEnumerable<string> rows = table
            .Rows.Skip(1)
            .Select(
                (cells, row) =>
                    $"<tr><th>{Text(cells[0])}{string.Concat(cells[1..].Select((text, column) => Cell(text, shade(row, column))))}\n"
            );
        return $"<h2>{Text(table.Title)}</h2>\n<section><table><thead><tr>{string.Concat(table.Rows[0].Select(name => $"<th>{Text(name)}"))}\n"
            + $"<tbody>{string.Concat(rows)}</table></section>\n";
    }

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

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
