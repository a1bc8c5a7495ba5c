using System.Globalization;
using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service.Streaming;

namespace ProstheticController.Cli.Display;

/// <summary>Decisions as CSV.</summary>
internal sealed class DecisionTable : ICells
{
    private readonly TextWriter _output;
    private readonly DecisionRow _row;
    private readonly Dictionary<string, string> _escaped = [];
    private string _separator = "";

    public DecisionTable(TextWriter output, Profile profile, JointSet limb, bool hasGrasp = false)
    {
        (_output, _row) = (output, new(profile, limb, hasGrasp));
        output.WriteLine(string.Join(',', _row.Names.Select(CsvText.Cell)));
    }

    public void Write(in Decision decision)
    {
        _separator = "";
        _row.Write(decision, this);
        _output.WriteLine();
    }

    void ICells.Text(string text) =>
        Cell(_escaped.TryGetValue(text, out string? cell) ? cell : _escaped[text] = CsvText.Cell(text));

    void ICells.Number(double? value)
    {
        Span<char> text = stackalloc char[64];
        int length = 0;
        value?.TryFormat(text, out length, "0.######", CultureInfo.InvariantCulture);
        Cell(text[..length]);
    }

    private void Cell(ReadOnlySpan<char> text)
    {
        _output.Write(_separator);
        _output.Write(text);
        _separator = ",";
    }
}
