using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Schemes;

/// <summary>The joints that the limb has, in the order in which switching goes through them.</summary>
internal sealed class JointCycle
{
    private static readonly int[] Order = [Limb.Hand, Limb.Wrist, Limb.Forearm, Limb.Deviation];

    private readonly int[] _joints;

    public JointCycle(Tuning tuning) =>
        _joints = [
            .. Order
                .Where(joint => tuning.LimbJoints.Has(joint) && CanMove(tuning.Joints[joint]))
                .DefaultIfEmpty(Limb.Hand),
        ];

    public IReadOnlyList<int> Joints => _joints;

    /// <summary>The hand, if there is one.</summary>
    public int Home => _joints[0];

    public bool HasOthers => _joints.Length > 1;

    public bool Has(int joint) => Array.IndexOf(_joints, joint) >= 0;

    /// <summary>From 1, in that order.</summary>
    public int NumberOf(int joint) => Array.IndexOf(_joints, joint) + 1;

    public int After(int joint) => _joints[NumberOf(joint) % _joints.Length];

    /// <summary>The way that a site moves a joint. The flexors close the hand, flex the wrist and pronate the forearm.</summary>
    public static int WayOf(int joint, bool closes) => closes == (joint == Limb.Hand) ? 1 : -1;

    private static bool CanMove(JointTuning joint) =>
        joint.MaxSpeed > 0 && (joint.GainTowards(-1) > 0 || joint.GainTowards(1) > 0);
}
