using System.Text.Json.Nodes;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>A scheme's figures, in each form that <c>evaluate</c> gives them.</summary>
internal interface IEvaluationReport
{
    /// <summary>The one figure that matters most.</summary>
    string Headline { get; }

    /// <summary>What the terminal shows in place of <see cref="Picture"/>.</summary>
    IEnumerable<TextTable> PictureTables => [];

    /// <summary>For the report, as HTML.</summary>
    string Picture { get; }

    IEnumerable<TextTable> Tables();

    /// <summary>Programs read these names, so they are only ever added to.</summary>
    void AddTo(JsonObject json);
}
