using System.Globalization;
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
    private static readonly string[] States = [.. Enum.GetValues<ControlState>().Select(state => state.Name())];

    private readonly TextWriter _output;
    private readonly string[] _labels;
    private readonly string[]? _dofs;
    private readonly string[] _events;

    public DecisionTable(TextWriter output, Profile profile)
    {
        (_output, _labels, _dofs) = (output, [.. profile.Labels.Select(CsvText.Cell)], profile.Regression?.Dofs);
        _events = [.. profile.Composite?.Labels.Select(CsvText.Cell) ?? []];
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
                        .. profile.Composite is null ? [] : (string[])["event"],
                    ]
            )
        );
    }

    public void Write(in Decision decision)
    {
        string ended = decision.Event is { } whole ? _events[whole.Verdict.Label] : "";
        (string label, float? confidence, string? motion) =
            _labels.Length == 0
                ? (ended, decision.Event?.Verdict.Confidence, decision.EventAccepted ? ended : null)
                : (
                    decision.Verdict is { } verdict ? _labels[verdict.Label] : "",
                    decision.Verdict?.Confidence,
                    decision.Motion is { } accepted ? _labels[accepted] : null
                );
        Number(decision.TimeS, "0.######");
        Cell(States[(int)decision.Command.State]);
        Cell(label);
        Number(confidence ?? 0);
        Cell(motion ?? Motions.Rest);
        (JointValues intent, DofValues estimates, JointValues velocities) = (
            decision.Intent,
            decision.Estimates,
            decision.Command.Velocities
        );
        Write(_dofs is null ? intent[..Limb.Joints.Length] : estimates[.._dofs.Length]);
        Write(velocities[..Limb.Joints.Length]);
        _output.Write(decision.Faults.Failed.IsEmpty ? "" : $"{decision.Faults.Failed}");
        _output.Write(_events.Length == 0 ? "" : ",");
        _output.WriteLine(ended);
    }

    private void Write(ReadOnlySpan<float> values)
    {
        foreach (float value in values)
        {
            // Adding zero turns −0 into 0.
            Number(Math.Round(value, 4) + 0.0);
        }
    }

    /// <summary>Makes no string, so that a long replay takes no more memory than a short one.</summary>
    private void Number(double value, string format = "0.####")
    {
        Span<char> text = stackalloc char[64];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        Cell(text[..length]);
    }

    private void Cell(ReadOnlySpan<char> text)
    {
        _output.Write(text);
        _output.Write(',');
    }
}
