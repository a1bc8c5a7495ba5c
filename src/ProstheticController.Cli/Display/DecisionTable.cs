using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Cli.Display;

/// <summary>Decisions as CSV. Programs read these columns, so they are only ever added to.</summary>
internal sealed class DecisionTable
{
    private readonly TextWriter _output;
    private readonly string[] _labels;

    public DecisionTable(TextWriter output, IEnumerable<string> labels)
    {
        (_output, _labels) = (output, [.. labels.Select(CsvText.Cell)]);
        output.WriteLine(
            string.Join(
                ',',
                (string[])
                    [
                        "time_s",
                        "state",
                        "label",
                        "confidence",
                        "motion",
                        .. Limb.Joints.Select(joint => $"intent:{joint}"),
                        .. Limb.Joints.Select(joint => $"velocity:{joint}"),
                        "faulty",
                    ]
            )
        );
    }

    public void Write(in Decision decision)
    {
        string label = decision.Verdict is { } verdict ? _labels[verdict.Label] : "";
        string motion = decision.Motion is { } accepted ? _labels[accepted] : Motions.Rest;
        _output.Write(
            $"{decision.TimeS:0.######},{decision.Command.State.Name()},{label},{decision.Verdict?.Confidence ?? 0:0.####},{motion},"
        );
        Write(decision.Intent);
        Write(decision.Command.Velocities);
        _output.WriteLine(decision.Faults.Failed.ToString());
    }

    private void Write(JointValues values)
    {
        for (int joint = 0; joint < Limb.Joints.Length; joint++)
        {
            // Adding zero turns −0 into 0.
            _output.Write($"{Math.Round(values[joint], 4) + 0.0:0.####},");
        }
    }
}
