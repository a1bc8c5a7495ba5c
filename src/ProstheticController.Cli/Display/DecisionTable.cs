using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Cli.Display;

/// <summary>Decisions as CSV. Programs read these columns, so they are only ever added to.</summary>
internal sealed class DecisionTable
{
    private readonly TextWriter _output;
    private readonly string[] _labels;
    private readonly string[]? _dofs;

    public DecisionTable(TextWriter output, Profile profile)
    {
        (_output, _labels, _dofs) = (output, [.. profile.Labels.Select(CsvText.Cell)], profile.Regression?.Dofs);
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
                        .. (_dofs ?? [.. Limb.Joints]).Select(dof => CsvText.Cell($"intent:{dof}")),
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
        (JointValues intent, DofValues estimates, JointValues velocities) = (
            decision.Intent,
            decision.Estimates,
            decision.Command.Velocities
        );
        Write(_dofs is null ? intent[..Limb.Joints.Length] : estimates[.._dofs.Length]);
        Write(velocities[..Limb.Joints.Length]);
        _output.WriteLine(decision.Faults.Failed.ToString());
    }

    private void Write(ReadOnlySpan<float> values)
    {
        foreach (float value in values)
        {
            // Adding zero turns −0 into 0.
            _output.Write($"{Math.Round(value, 4) + 0.0:0.####},");
        }
    }
}
