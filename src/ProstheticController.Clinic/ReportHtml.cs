using System.Net;
using ProstheticController.Clinic.Evaluating;

namespace ProstheticController.Clinic;

/// <summary>The parts of a report: one HTML page, with no script and nothing to fetch.</summary>
internal static class ReportHtml
{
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
        .signal { height: 5rem } .signal path { stroke: #0b5cad; stroke-width: 1.2 } .signal rect { fill: #dde7f0; stroke: #fff; stroke-width: .3 }
        figure { margin: .8rem 0 } figcaption { font-size: .85rem }
        """;

    public static string Page(string title, string body) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(title)}</title>
            <style>{Style}</style>
            <h1>{Text(title)}</h1>
            {body}
            </html>

            """;

    /// <param name="shade">From 0 to 1, for each row and column of figures.</param>
    public static string Table(TextTable table, Func<int, int, double> shade)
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

    public static string Text(string text) => WebUtility.HtmlEncode(text);
}
