using System.Text.Json.Nodes;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>Programs read these names, so they are only ever added to.</summary>
public static class EvaluationJson
{
    public static JsonObject Of(Evaluation evaluation)
    {
        JsonObject json = new()
        {
            ["decoder"] = evaluation.Decoder,
            ["trials"] = evaluation.Trials,
            ["trials_used_in_training"] = evaluation.TrialsUsedInTraining,
        };
        if (evaluation.Classes is { } classes)
        {
            json["accuracy"] = classes.Accuracy;
            AddScore(json, classes.Mean);
            json["classes"] = Array(
                classes.Scores.Select(score => AddScore(new JsonObject { ["label"] = score.Label }, score))
            );
            json["confusion"] = Array(classes.Confusion.Select(row => Array(row.Select(count => (JsonNode)count))));
        }

        if (evaluation.Classes?.Segmentation is { } found)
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

        if (evaluation.Classes?.MotionTest is { } test)
        {
            json["motion_test"] = new JsonObject
            {
                ["completion_rate"] = test.CompletionRate,
                ["selection_ms"] = test.SelectionMs,
                ["completion_ms"] = test.CompletionMs,
            };
        }

        if (evaluation.Regression is { } regression)
        {
            json["r2"] = regression.R2;
            json["dofs"] = Array(
                regression.Scores.Select(score => new JsonObject
                {
                    ["dof"] = score.Dof,
                    ["r2"] = score.R2,
                    ["error"] = score.Error,
                    ["low_effort_error"] = score.LowEffortError,
                    ["high_effort_error"] = score.HighEffortError,
                })
            );
        }

        return json;
    }

    private static JsonObject AddScore(JsonObject json, ClassScore score)
    {
        (json["precision"], json["recall"], json["f1"]) = (score.Precision, score.Recall, score.F1);
        return json;
    }

    private static JsonArray Array(IEnumerable<JsonNode> items) => new([.. items]);
}
