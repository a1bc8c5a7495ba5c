using static ProstheticController.Clinic.ReportHtml;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>An evaluation as one HTML page.</summary>
public static class EvaluationPage
{
    private const string WearMethod =
        "For wear, the recording was replayed whole, and no joint was left to reach the end of its travel. "
        + "A dash means that the recording gives nothing to count.";

    private static string TrialMethod =>
        $"Each trial was replayed alone, and its decisions count from {ReplayedTrial.SettleS} s on.";

    public static string Of(Evaluation evaluation) =>
        Page(
            EvaluationTables.Headline(evaluation),
            $"""
            {string.Concat(Caveats(evaluation).Select(caveat => $"<p class=\"caveat\">{Text(caveat)}.</p>"))}
            <p>{(evaluation.HasScoredTrials ? TrialMethod : "")} {(evaluation.Wear is null ? "" : WearMethod)}</p>
            {string.Concat(EvaluationTables.Figures(evaluation).Select(table => Table(table, (_, _) => 0)))}
            {evaluation.Report.Picture}
            """
        );

    private static IEnumerable<string> Caveats(Evaluation evaluation) =>
        (evaluation.Wear?.Remarks ?? []).Prepend(evaluation.Caveat).OfType<string>();
}
