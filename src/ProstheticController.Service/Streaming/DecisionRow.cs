using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Service.Streaming;

/// <summary>Takes the cells of a row in turn.</summary>
internal interface ICells
{
    /// <param name="text">Empty if there is nothing to say.</param>
    void Text(string text);

    /// <param name="value">It has been rounded. Null if it is not known.</param>
    void Number(double? value);
}

/// <summary>The columns of a decision, for <c>replay</c> and for the port. Programs read them, so they are only ever added to.</summary>
internal sealed class DecisionRow
{
    private static readonly string[] States = [.. Enum.GetValues<ControlState>().Select(state => state.Name())];

    private static readonly string[] Fits = [.. Enum.GetNames<ProfileFit>().Select(fit => fit.ToLowerInvariant())];

    private readonly Scheme _scheme;
    private readonly float[] _intent;
    private readonly int[] _further;
    private readonly string[] _events;
    private readonly int _ownColumns;
    private readonly bool _hasGrasp;

    public DecisionRow(Profile profile, JointSet limb, bool hasGrasp)
    {
        (_scheme, _events, _further, _hasGrasp) = (
            Scheme.Of(profile),
            WholeMotionScheme.LabelsIn(profile),
            limb.Further,
            hasGrasp
        );
        (_intent, _ownColumns) = (new float[_scheme.IntentNames.Count], _scheme.OwnColumns.Count);
        Names =
        [
            "time_s",
            "state",
            "label",
            "confidence",
            "motion",
            .. _scheme.IntentNames.Select(name => $"intent:{name}"),
            .. Limb.Joints.Select(joint => $"velocity:{joint}"),
            "faulty",
            .. _events.Length > 0 ? (string[])["event"] : [],
            "fit",
            .. _scheme.OwnColumns,
            "interference",
            .. _further.Select(joint => $"velocity:{Limb.Names[joint]}"),
            .. hasGrasp ? (string[])["contact", "force_n"] : [],
        ];
    }

    public string[] Names { get; }

    /// <summary>Makes no string, so that a long replay takes no more memory than a short one.</summary>
    public void Write(in Decision decision, ICells cells)
    {
        (string label, float confidence, string motion) = _scheme.Name(decision);
        cells.Number(Math.Round(decision.TimeS, 6, MidpointRounding.AwayFromZero));
        cells.Text(States[(int)decision.Command.State]);
        cells.Text(label);
        cells.Number(Math.Round(confidence, 4, MidpointRounding.AwayFromZero));
        cells.Text(motion);
        _scheme.CopyIntent(decision, _intent);
        foreach (float intent in _intent)
        {
            cells.Number(Sighting.Short(intent));
        }

        LimbValues velocities = decision.Command.LimbVelocities;
        for (int joint = 0; joint < Limb.Joints.Length; joint++)
        {
            cells.Number(Sighting.Short(velocities[joint]));
        }

        cells.Text(decision.Faults.Failed.IsEmpty ? "" : $"{decision.Faults.Failed}");
        if (_events.Length > 0)
        {
            cells.Text(decision.Event is { } ended ? _events[ended.Verdict.Label] : "");
        }

        cells.Text(Fits[(int)decision.Fit]);
        for (int column = 0; column < _ownColumns; column++)
        {
            cells.Text(_scheme.OwnCell(column, decision));
        }

        cells.Text(decision.Interference.Name());
        foreach (int joint in _further)
        {
            cells.Number(Sighting.Short(velocities[joint]));
        }

        if (_hasGrasp)
        {
            cells.Number(decision.Touching != 0 ? 1 : 0);
            cells.Number(FeedbackView.Rounded(GraspView.ForceOf(decision)));
        }
    }
}
