using System.Collections.Immutable;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>The joints that the limb has, in the order in which switching goes through them.</summary>
internal sealed class JointCycle
{
    private readonly int[] _joints;

    public JointCycle(Tuning tuning)
    {
        (ImmutableArray<int> order, int? home) = (tuning.TwoSite.Order, tuning.TwoSite.Home);
        _joints =
        [
            .. (order.IsEmpty ? Limb.HandFirst : order)
                .Union(home is { } named ? [named] : [])
                .Where(joint => tuning.LimbJoints.Has(joint) && CanMove(tuning.AllJoints[joint]))
                .DefaultIfEmpty(Limb.Hand),
        ];
        Home = home is { } wanted && Has(wanted) ? wanted : _joints[0];
    }

    public IReadOnlyList<int> Joints => _joints;

    /// <summary>Where control starts, and goes back to.</summary>
    public int Home { get; }

    public bool HasOthers => _joints.Length > 1;

    public bool Has(int joint) => Array.IndexOf(_joints, joint) >= 0;

    /// <summary>From 1, in that order.</summary>
    public int NumberOf(int joint) => Array.IndexOf(_joints, joint) + 1;

    public int After(int joint) => _joints[NumberOf(joint) % _joints.Length];

    /// <summary>The way that a site moves a joint. The flexors close the hand, flex a joint and pronate the forearm.</summary>
    public static int WayOf(int joint, bool closes) => (closes ? 1 : -1) * Anatomy.Joints[joint].FlexorsWay;

    private static bool CanMove(JointTuning joint) =>
        joint is { MaxSpeed: > 0, IsLocked: false } && (joint.GainTowards(-1) > 0 || joint.GainTowards(1) > 0);
}
