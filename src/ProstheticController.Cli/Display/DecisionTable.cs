using System.Globalization;
using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Service;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Cli.Display;

/// <summary>Decisions as CSV. Programs read these columns, so they are only ever added to.</summary>
internal sealed class DecisionTable
{
    private static readonly string[] States = [.. Enum.GetValues<ControlState>().Select(state => state.Name())];

    private static readonly string[] Fits = [.. Enum.GetNames<ProfileFit>().Select(fit => fit.ToLowerInvariant())];

    private readonly TextWriter _output;
    private readonly Scheme _scheme;
    private readonly Dictionary<string, string> _cells = [];
    private readonly float[] _intent;
    private readonly int[] _further;
    private readonly string[] _events;
    private readonly bool _hasEventColumn;
    private readonly bool _hasGrasp;
    private readonly IReadOnlyList<string> _ownColumns;

    public DecisionTable(TextWriter output, Profile profile, JointSet limb, bool hasGrasp = false)
    {
        (_further, _hasGrasp) = (limb.Further, hasGrasp);
        (_output, _scheme, _events) = (output, Scheme.Of(profile), WholeMotionScheme.LabelsIn(profile));
        (_hasEventColumn, _ownColumns) = (_events.Length > 0, _scheme.OwnColumns);
        _intent = new float[_scheme.IntentNames.Count];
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
                        .. _scheme.IntentNames.Select(name => CsvText.Cell($"intent:{name}")),
                        .. Limb.Joints.Select(joint => $"velocity:{joint}"),
                        "faulty",
                        .. _hasEventColumn ? (string[])["event"] : [],
                        "fit",
                        .. _ownColumns,
                        "interference",
                        .. _further.Select(joint => $"velocity:{Limb.Names[joint]}"),
                        .. hasGrasp ? (string[])["contact", "force_n"] : [],
                    ]
            )
        );
    }

    public void Write(in Decision decision)
    {
        (string label, float confidence, string motion) = _scheme.Name(decision);
        Number(decision.TimeS, "0.######");
        Cell(States[(int)decision.Command.State]);
        Cell(Escaped(label));
        Number(confidence);
        Cell(Escaped(motion));
        _scheme.CopyIntent(decision, _intent);
        Write(_intent);
        LimbValues velocities = decision.Command.LimbVelocities;
        Write(velocities[..Limb.Joints.Length]);
        _output.Write(decision.Faults.Failed.IsEmpty ? "" : $"{decision.Faults.Failed}");
        _output.Write(_hasEventColumn ? "," : "");
        Cell(decision.Event is { } ended ? Escaped(_events[ended.Verdict.Label]) : "");
        _output.Write(Fits[(int)decision.Fit]);
        for (int column = 0; column < _ownColumns.Count; column++)
        {
            _output.Write(',');
            _output.Write(_scheme.OwnCell(column, decision));
        }

        _output.Write(',');
        _output.Write(decision.Interference.Name());
        foreach (int joint in _further)
        {
            _output.Write(',');
            Number(Rounded(velocities[joint]), end: "");
        }

        if (_hasGrasp)
        {
            _output.Write(decision.Touching != 0 ? ",1," : ",0,");
            _output.Write(FeedbackView.Rounded(GraspView.ForceOf(decision))?.ToString(CultureInfo.InvariantCulture));
        }

        _output.WriteLine();
    }

    /// <summary>Adding zero turns −0 into 0.</summary>
    private static double Rounded(float value) => Math.Round(value, 4) + 0.0;

    private string Escaped(string label) =>
        _cells.TryGetValue(label, out string? cell) ? cell : _cells[label] = CsvText.Cell(label);

    private void Write(ReadOnlySpan<float> values)
    {
        foreach (float value in values)
        {
            Number(Rounded(value));
        }
    }

    /// <summary>Makes no string, so that a long replay takes no more memory than a short one.</summary>
    private void Number(double value, string format = "0.####", string end = ",")
    {
        Span<char> text = stackalloc char[64];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        _output.Write(text[..length]);
        _output.Write(end);
    }

    private void Cell(ReadOnlySpan<char> text)
    {
        _output.Write(text);
        _output.Write(',');
    }
}
