using System.CommandLine;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli;

/// <summary>The options that say which motions to cue.</summary>
internal sealed class CueOptions
{
    private readonly Option<CalibrationKind?> _kind = new("--kind")
    {
        HelpName = "motions|ramps|whole|guided",
        Description = "Default: as suits the profile.",
    };
    private readonly Option<string> _motions = Usage.Text(
        "--motions",
        "LIST",
        "Those to cue, with commas between. Default: the profile's, and idle."
    );
    private readonly Option<int?> _repetitions = Usage.Number(
        "--repetitions",
        "N",
        2,
        20,
        "Of each motion. Default: 3; for ramps and guided, 2."
    );
    private readonly Option<double?> _hold = Usage.Number(
        "--hold-s",
        "N",
        1.5,
        10,
        "How long each motion is held. Default: 3."
    );

    public Command AddTo(Command verb)
    {
        Array.ForEach<Option>([_kind, _motions, _repetitions, _hold], option => verb.Add(option));
        return verb;
    }

    public CalibrationOrder Read(ParseResult parsed) =>
        new(
            parsed.GetValue(_kind),
            parsed.GetValue(_motions)?.Split(','),
            parsed.GetValue(_repetitions),
            parsed.GetValue(_hold)
        );
}
