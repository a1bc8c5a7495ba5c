using System.Text.Json.Nodes;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>For a recording that shows only wear, such as one of nothing but idle, or one without a regressor's targets.</summary>
internal sealed class NoTrialsReport : IEvaluationReport
{
    public string Headline => "wear only";

    public string Picture => "";

    public IEnumerable<TextTable> Tables() => [];

    public void AddTo(JsonObject json) { }
}
