using System.CommandLine;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli;

/// <summary>The options that say which motions to cue.</summary>
internal sealed class CueOptions
{
    private readonly Option<CalibrationKind?> _kind = new("--kind")
    {
        HelpName = "motions|ramps|whole|guided|sites",
        Description = "sites is for two-site control. Default: as suits the profile.",
    };
    private readonly Option<string> _motions = Usage.Text(
        "--motions",
        "LIST",
        "Those to cue, with commas between. Default: the profile's, and idle."
    );
    private readonly Option<int?> _repetitions = Usage.Number(
        "--repetitions",
        "N",
        1,
        20,
        "Of each motion, in each arm position. Default: 3; for ramps, guided, sites and --efforts, 2; in several positions, 1."
    );
    private readonly Option<double?> _hold = Usage.Number(
        "--hold-s",
        "N",
        1.5,
        10,
        "How long each motion is held. Default: 3."
    );
    private readonly Option<string> _positions = Usage.Text(
        "--positions",
        "LIST",
        $"Arm positions to go through, with commas between: {string.Join(", ", PlannedTrial.ArmPositions)}; or all."
    );
    private readonly Option<bool> _efforts = new("--efforts")
    {
        Description = "Ask for each motion gently, and then strongly.",
    };
    private readonly SignalOption _signal = new();

    public Command AddTo(Command verb)
    {
        Array.ForEach<Option>([_kind, _motions, _repetitions, _hold, _positions, _efforts, _signal.Option], option =>
            verb.Add(option)
        );
        return verb;
    }

    public CalibrationOrder Read(ParseResult parsed) =>
        new(
            parsed.GetValue(_kind),
            parsed.GetValue(_motions)?.Split(','),
            parsed.GetValue(_repetitions),
            parsed.GetValue(_hold)
        )
        {
            Positions = parsed.GetValue(_positions) is "all"
                ? [.. PlannedTrial.ArmPositions]
                : parsed.GetValue(_positions)?.Split(','),
            VariesEffort = parsed.GetValue(_efforts) ? true : null,
            Signal = _signal.Read(parsed)?.Name,
        };
}
