namespace ProstheticController.Clinic.Evaluating;

/// <param name="Rows">The first is the heading, and each begins with its name.</param>
public sealed record TextTable(string Title, IReadOnlyList<string[]> Rows);

/// <summary>An evaluation's figures as text, for the terminal and the report alike.</summary>
public static class EvaluationTables
{
    public static string Headline(Evaluation evaluation) =>
        $"{evaluation.Decoder} on {evaluation.Trials} trials: "
        + (
            evaluation.Classes is { } classes
                ? $"accuracy {classes.Accuracy:0.0} %"
                : $"R² {evaluation.Regression!.R2:0.000}"
        );

    public static IEnumerable<TextTable> Figures(Evaluation evaluation)
    {
        if (evaluation.Classes is { } classes)
        {
            yield return new(
                "Classes, in percent",
                [
                    ["class", "precision", "recall", "F1"],
                    .. classes
                        .Scores.Append(classes.Mean)
                        .Select(score =>
                            (string[])[score.Label, Text(score.Precision), Text(score.Recall), Text(score.F1)]
                        ),
                ]
            );
        }

        if (evaluation.Classes?.Segmentation is { } found)
        {
            yield return new(
                "Whole motions, in percent",
                [
                    ["", "found once", "missed", "split", "acted on rightly", "wrongly"],
                    [
                        "all motions",
                        Text(found.FoundOnce),
                        Text(found.Missed),
                        Text(found.Split),
                        Text(found.ActedRightly),
                        Text(found.ActedWrongly),
                    ],
                ]
            );
        }

        if (evaluation.Classes?.MotionTest is { } test)
        {
            yield return new(
                "Motion Test",
                [
                    ["", "completed %", "selection ms", "completion ms"],
                    ["all motions", Text(test.CompletionRate), Text(test.SelectionMs), Text(test.CompletionMs)],
                ]
            );
        }

        if (evaluation.Regression is { } regression)
        {
            yield return new(
                "Degrees of freedom; errors in percent of a target of 1",
                [
                    ["DoF", "R²", "error", "at low effort", "at high effort"],
                    .. regression.Scores.Select(score =>
                        (string[])
                            [
                                score.Dof,
                                $"{score.R2:0.000}",
                                Text(score.Error),
                                Text(score.LowEffortError),
                                Text(score.HighEffortError),
                            ]
                    ),
                ]
            );
        }
    }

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

    private static string Text(double? figure) => figure is null ? "–" : $"{figure:0.0}";
}
