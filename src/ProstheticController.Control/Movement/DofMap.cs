using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>Takes a regressor's estimates to joints, each by its velocity or by its position.</summary>
internal sealed class DofMap(Tuning tuning, RegressionModel model)
{
    /// <summary>As a share of the range. A joint this near its wanted position stays, so that it does not hum.</summary>
    private const float DeadBand = 0.005f;

    /// <summary>Control by position resumes only once the wearer has come this near to where the joint is held.</summary>
    private const float PickUp = 0.1f;

    /// <summary>For each joint, the DoF that moves it, or −1.</summary>
    private readonly int[] _dofs =
    [
        .. Limb.Joints.Select(joint =>
            Array.FindIndex(model.Dofs, dof => tuning.DofJoints.GetValueOrDefault(dof, dof) == joint)
        ),
    ];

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
    public Request Request(in JointValues intent, in Command current, TimeSpan period, float speed)
    {
        JointValues velocities = default;
        bool atRest = true;
        for (int joint = 0; joint < _dofs.Length; joint++)
        {
            JointTuning own = tuning.Joints[joint];
            if (!own.ByPosition)
            {
                velocities[joint] = speed * own.Velocity(intent[joint]);
                atRest &= Math.Abs(intent[joint]) <= Math.Max(own.Threshold, PickUp);
            }
            else if (_dofs[joint] >= 0)
            {
                float gap = own.Position(intent[joint]) - current.Positions[joint];
                float most = speed * (float)own.MaxSpeed;
                velocities[joint] =
                    Math.Abs(gap) < DeadBand ? 0 : Math.Clamp(gap / (float)period.TotalSeconds, -most, most);
                atRest &= Math.Abs(gap) <= PickUp;
            }
        }

        return new Request(velocities, period, atRest, current.Grip);
    }
}
