using System.Text.Json.Nodes;
using ProstheticController.Clinic;
using ProstheticController.Clinic.Evaluating;
using static ProstheticController.Clinic.Evaluating.EvaluationTables;

namespace ProstheticController.Schemes;

/// <summary>Labels against the truth, as tables, JSON and a shaded confusion matrix.</summary>
internal sealed class ClassReport(ClassMetrics classes) : IEvaluationReport
{
    public string Headline => $"accuracy {classes.Accuracy:0.0} %";

    public IEnumerable<TextTable> PictureTables => [Confusion(classes)];

    public string Picture =>
        ReportHtml.Table(Confusion(classes), (row, column) =>
            (double)classes.Confusion[row][column] / Math.Max(1, classes.Confusion[row].Sum())
        );

    public IEnumerable<TextTable> Tables()
    {
        yield return new(
            "Classes, in percent",
            [
                ["class", "precision", "recall", "F1"],
                .. classes
                    .Scores.Append(classes.Mean)
                    .Select(score =>
                        (string[])[score.Label, Figure(score.Precision), Figure(score.Recall), Figure(score.F1)]
                    ),
            ]
        );

        if (classes.Segmentation is { } found)
        {
            yield return new(
                "Whole motions, in percent",
                [
                    ["", "found once", "missed", "split", "acted on rightly", "wrongly"],
                    [
                        "all motions",
                        Figure(found.FoundOnce),
                        Figure(found.Missed),
                        Figure(found.Split),
                        Figure(found.ActedRightly),
                        Figure(found.ActedWrongly),
                    ],
                ]
            );
        }

        if (classes.MotionTest is { } test)
        {
            yield return new(
                "Motion Test",
                [
                    ["", "completed %", "selection ms", "completion ms"],
                    ["all motions", Figure(test.CompletionRate), Figure(test.SelectionMs), Figure(test.CompletionMs)],
                ]
            );
        }
    }

    public void AddTo(JsonObject json)
    {
        json["accuracy"] = classes.Accuracy;
        AddScore(json, classes.Mean);
        json["classes"] = Array(
            classes.Scores.Select(score => AddScore(new JsonObject { ["label"] = score.Label }, score))
        );
        json["confusion"] = Array(classes.Confusion.Select(row => Array(row.Select(count => (JsonNode)count))));

        if (classes.Segmentation is { } found)
        {
            json["segmentation"] = new JsonObject
            {
                ["found_once"] = found.FoundOnce,
                ["missed"] = found.Missed,
                ["split"] = found.Split,
                ["acted_rightly"] = found.ActedRightly,
                ["acted_wrongly"] = found.ActedWrongly,
            };
        }

        if (classes.MotionTest is { } test)
        {
            json["motion_test"] = new JsonObject
            {
                ["completion_rate"] = test.CompletionRate,
                ["selection_ms"] = test.SelectionMs,
                ["completion_ms"] = test.CompletionMs,
            };
        }
    }

    private static JsonObject AddScore(JsonObject json, ClassScore score)
    {
        (json["precision"], json["recall"], json["f1"]) = (score.Precision, score.Recall, score.F1);
        return json;
    }

    private static JsonArray Array(IEnumerable<JsonNode> items) => new([.. items]);
}
