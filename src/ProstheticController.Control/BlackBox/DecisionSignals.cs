using ProstheticController.Control.Movement;

namespace ProstheticController.Control.Records;

/// <summary>Decisions as signals of a recording or a stream. They depend on the limb, and not on the profile.</summary>
internal sealed class DecisionSignals(JointSet limb)
{
    /// <summary>Tells a reader that a signal is no EMG.</summary>
    public const string Prefix = "made:";

    private static readonly string[] Kinds = ["intent", "velocity", "position"];

    /// <summary>Those of any further joints come after those of the usual ones.</summary>
    private readonly (int Kind, int Joint)[] _columns =
    [
        .. from some in limb.Shown.Numbers.GroupBy(joint => joint > Limb.Hand)
        from kind in Enumerable.Range(0, Kinds.Length)
        from joint in some
        select (kind, joint),
    ];

    public IEnumerable<string> Names =>
        ["label", "confidence", .. _columns.Select(column => $"{Kinds[column.Kind]}:{Limb.Names[column.Joint]}")];

    /// <summary>Labels count from 1, in the profile's order.</summary>
    public float[] ValuesOf(Decision decision) =>
        [
            decision.Verdict?.Label + 1 ?? 0,
            decision.Verdict?.Confidence ?? 0,
            .. _columns.Select(column =>
                column.Kind switch
                {
                    0 => decision.LimbIntent[column.Joint],
                    1 => decision.Command.LimbVelocities[column.Joint],
                    _ => decision.Command.LimbPositions[column.Joint],
                }
            ),
        ];
}
