using System.CommandLine;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Cli;

/// <summary>The options that say what a recording leaves unsaid, and which parts of it are wanted.</summary>
internal sealed class RecordingOptions
{
    public const string Formats =
        "CSV, Delsys CSV, EDF, BDF, NinaPro or BioPatRec MAT, a LibEMG folder, or a trial list.";

    private readonly Option<double?> _rate = Usage.Number(
        "--rate",
        "HZ",
        1.0,
        1_000_000,
        "The recording's rate, if it does not give one."
    );
    private readonly Option<string> _unit = Usage.Text("--unit", "V|mV|uV", "Its unit, if it does not give one.");
    private readonly Option<string> _channels = Usage.Text(
        "--channels",
        "LIST",
        "Those to use, by number or name, such as 1-4,7. Default: all its EMG."
    );
    private readonly Option<string> _repetitions = Usage.Text(
        "--repetitions",
        "LIST",
        "Those to use, such as 1,3-5. Default: all."
    );

    /// <param name="cutsTrials">The verb takes trials, and so repetitions.</param>
    public Command AddTo(Command verb, bool cutsTrials = false)
    {
        Array.ForEach<Option>([_rate, _unit, _channels, .. cutsTrials ? [_repetitions] : (Option[])[]], option =>
            verb.Add(option)
        );
        return verb;
    }

    public ReadOptions Read(ParseResult parsed, Action<string> note) =>
        new()
        {
            RateHz = parsed.GetValue(_rate),
            Unit = Units.Parse(parsed.GetValue(_unit), _unit.Name),
            Channels = parsed.GetValue(_channels),
            Repetitions = parsed.GetValue(_repetitions),
            Note = note,
        };
}
