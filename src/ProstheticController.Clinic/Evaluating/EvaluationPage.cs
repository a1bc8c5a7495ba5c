using static ProstheticController.Clinic.ReportHtml;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>An evaluation as one HTML page.</summary>
public static class EvaluationPage
{
    public static string Of(Evaluation evaluation) =>
        Page(
            EvaluationTables.Headline(evaluation),
            $"""
            {(evaluation.Caveat is { } caveat ? $"<p class=\"caveat\">{Text(caveat)}.</p>" : "")}
            <p>Each trial was replayed alone, and its decisions count from {ReplayedTrial.SettleS} s on.</p>
            {string.Concat(EvaluationTables.Figures(evaluation).Select(table => Table(table, (_, _) => 0)))}
            {evaluation.Report.Picture}
            """
        );
}
