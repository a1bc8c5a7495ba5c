using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>Takes a regressor's estimates to joints, each by its velocity or by its position.</summary>
internal sealed class DofMap
{
    /// <summary>Makes a joint wait to be picked up, from whichever side its next estimate is on.</summary>
    public const float AwaitedAfresh = float.NaN;

    /// <summary>As a share of the range. A joint this near its wanted position stays, so that it does not hum.</summary>
    private const float DeadBand = 0.005f;

    /// <summary>A joint follows its estimate again only once the wearer has come this near to where it was held, or passed it.</summary>
    private const float PickUp = 0.1f;

    /// <summary>The share of a DoF's extreme targets that its estimates can be counted on to reach.</summary>
    private const float Reach = 0.7f;

    private readonly Tuning _tuning;

    /// <summary>For each joint, the DoF that moves it, or −1.</summary>
    private readonly int[] _dofs;

    /// <summary>For each joint, the positions between which the wearer can surely put it.</summary>
    private readonly (float Low, float High)[] _reachable;

    public DofMap(Tuning tuning, Profile profile)
    {
        RegressionModel model = profile.Regression!;
        _tuning = tuning;
        _dofs =
        [
            .. Limb.Joints.Select(joint =>
                Array.FindIndex(model.Dofs, dof => tuning.DofJoints.GetValueOrDefault(dof, dof) == joint)
            ),
        ];
        _reachable =
        [
            .. _dofs
                .Select(
                    (dof, joint) =>
                        model.Targets.Select(target =>
                            tuning.Joints[joint].Position(dof < 0 ? 0 : Reach * Math.Clamp(target[dof], -1, 1))
                        )
                )
                .Select(positions => (positions.Min(), positions.Max())),
        ];
        float[] resting = profile.RestingTargets();
        MovesAtRest = _dofs
            .Where(
                (dof, joint) =>
                    dof >= 0 && !tuning.Joints[joint].ByPosition && !IsRest(resting[dof], tuning.Joints[joint])
            )
            .Any();
    }

    /// <summary>Relaxing would move a joint, so no estimate may count as the rest that starts control.</summary>
    public bool MovesAtRest { get; }

    public JointValues Intent(in DofValues estimates)
    {
        JointValues intent = default;
        for (int joint = 0; joint < _dofs.Length; joint++)
        {
            intent[joint] = _dofs[joint] < 0 ? 0 : Math.Clamp(estimates[_dofs[joint]], -1, 1);
        }

        return intent;
    }

    /// <param name="speed">Multiplies every velocity.</param>
    /// <param name="awaited">For each joint that waits to be picked up, the way to where it is held; else 0.</param>
    public Request Request(
        in JointValues intent,
        in Command current,
        TimeSpan period,
        float speed,
        ref JointValues awaited
    )
    {
        JointValues velocities = default;
        bool atRest = !MovesAtRest;
        for (int joint = 0; joint < _dofs.Length; joint++)
        {
            JointTuning own = _tuning.Joints[joint];
            if (!own.ByPosition || _dofs[joint] < 0)
            {
                (velocities[joint], awaited[joint]) = (speed * own.Velocity(intent[joint]), 0);
                atRest &= IsRest(intent[joint], own);
                continue;
            }

            (float wanted, float held, (float low, float high)) = (
                own.Position(intent[joint]),
                current.Positions[joint],
                _reachable[joint]
            );
            float off = Math.Clamp(held, low, high) - Math.Clamp(wanted, low, high);
            bool hasPassed = awaited[joint] * off < 0;
            bool waits = (awaited[joint] != 0 && !hasPassed) || !current.IsDriving;
            awaited[joint] =
                waits && Math.Abs(off) > (held < low - PickUp || held > high + PickUp ? 0 : PickUp)
                    ? Math.Sign(off)
                    : 0;

            float most = speed * (float)own.MaxSpeed;
            velocities[joint] =
                awaited[joint] != 0 || Math.Abs(wanted - held) < DeadBand
                    ? 0
                    : Math.Clamp((wanted - held) / (float)period.TotalSeconds, -most, most);
        }

        return new Request(velocities, period, atRest, current.Grip);
    }

    private static bool IsRest(float intent, JointTuning joint) =>
        Math.Abs(intent) <= Math.Max(joint.Threshold, PickUp);
}
