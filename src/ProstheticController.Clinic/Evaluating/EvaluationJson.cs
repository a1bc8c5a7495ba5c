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
        evaluation.Report.AddTo(json);
        if (evaluation.Wear is { } wear)
        {
            json["wear"] = wear.ToJson();
        }

        return json;
    }
}
