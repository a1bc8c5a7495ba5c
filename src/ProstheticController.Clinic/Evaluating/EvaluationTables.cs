namespace ProstheticController.Clinic.Evaluating;

/// <param name="Rows">The first is the heading, and each begins with its name.</param>
public sealed record TextTable(string Title, IReadOnlyList<string[]> Rows);

/// <summary>An evaluation's figures as text, for the terminal and the report alike.</summary>
public static class EvaluationTables
{
    public static string Headline(Evaluation evaluation) =>
        $"{evaluation.Decoder} on {evaluation.Trials} trials: {evaluation.Report.Headline}";

    public static IEnumerable<TextTable> Figures(Evaluation evaluation) =>
        evaluation.Wear is { } wear ? [.. evaluation.Report.Tables(), wear.Table] : evaluation.Report.Tables();

    public static TextTable Confusion(ClassMetrics classes) =>
        new(
            "Decisions: true classes down, decided ones across",
            [
                ["", .. classes.Scores.Select((_, k) => $"{k + 1}")],
                .. classes.Confusion.Select(
                    (row, k) =>
                        (string[])
                            [
                                $"{k + 1} {classes.Scores[k].Label}",
                                .. row.Select(count => count == 0 ? "·" : $"{count}"),
                            ]
                ),
            ]
        );

    internal static string Figure(double? figure) => figure is null ? "–" : $"{figure:0.0}";
}
