using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Takes a regressor's estimates to joints, each by its velocity or by its position.</summary>
internal sealed class RegressionSteering : Steering
{
    /// <summary>Makes a joint wait to be picked up, from whichever side its next estimate is on.</summary>
    private const float AwaitedAfresh = float.NaN;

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

    private readonly BlendedWays _ways;
    private LimbValues _awaited;

    public RegressionSteering(Profile profile, Tuning tuning)
    {
        RegressionModel model = profile.Regression!;
        _tuning = tuning;
        _dofs = [.. Limb.Names.Select((_, joint) => new DofBinding(model.Dofs).DofOf(joint, tuning))];
        _reachable =
        [
            .. _dofs
                .Select(
                    (dof, joint) =>
                        model.Targets.Select(target =>
                            tuning.AllJoints[joint].Position(dof < 0 ? 0 : Reach * Math.Clamp(target[dof], -1, 1))
                        )
                )
                .Select(positions => (positions.Min(), positions.Max())),
        ];
        _ways = new(profile, _dofs);
        float[] resting = profile.RestingTargets();
        MovesAtRest = _dofs
            .Where(
                (dof, joint) =>
                    dof >= 0 && !tuning.AllJoints[joint].ByPosition && !IsRest(resting[dof], tuning.AllJoints[joint])
            )
            .Any();
    }

    /// <summary>Relaxing would move a joint, so no estimate may count as the rest that starts control.</summary>
    public bool MovesAtRest { get; }

    public override LimbValues Awaited
    {
        get => _awaited;
        set => _awaited = value;
    }

    /// <summary>New tuning may put an estimate elsewhere, just as a hold lets it wander.</summary>
    public override void TakeOverFrom(Steering earlier) => _awaited = LimbValues.All(AwaitedAfresh);

    public override Proposal Propose(in Recognition recognition, ReadOnlySpan<float> levels, in StepContext context)
    {
        // So does a lock, from the hand.
        _awaited[Limb.Hand] = context.HandLocked ? AwaitedAfresh : _awaited[Limb.Hand];
        (LimbValues intent, LimbValues velocities, bool atRest) = (default, default, !MovesAtRest);
        Ways asked = default;
        for (int joint = 0; joint < _dofs.Length; joint++)
        {
            JointTuning own = _tuning.AllJoints[joint];
            intent[joint] = _dofs[joint] < 0 ? 0 : Math.Clamp(recognition.Estimates[_dofs[joint]], -1, 1);
            if (own.ByPosition && _dofs[joint] >= 0)
            {
                velocities[joint] = Follow(joint, own.Position(intent[joint]), context);
            }
            else
            {
                (velocities[joint], _awaited[joint]) = (context.Speed * own.Velocity(intent[joint]), 0);
                atRest &= IsRest(intent[joint], own);
                asked = velocities[joint] == 0 ? asked : asked.With(Ways.Number(joint, intent[joint]));
            }
        }

        var proposal = new Proposal(new Request(velocities, context.Period, atRest, context.Current.GripName), intent)
        {
            Asked = asked,
            MovesAtRest = MovesAtRest,
        };
        if (_ways.AreMeant(asked, intent, context))
        {
            return proposal;
        }

        proposal = proposal.Without(asked, context);
        return context.Intent.Model.IsIdle && !atRest ? proposal.AsIdle() : proposal;
    }

    /// <summary>The velocity that takes a joint to a position, or 0 while it waits to be picked up.</summary>
    private float Follow(int joint, float wanted, in StepContext context)
    {
        (float held, (float low, float high)) = (context.Current.LimbPositions[joint], _reachable[joint]);
        float off = Math.Clamp(held, low, high) - Math.Clamp(wanted, low, high);
        bool hasPassed = _awaited[joint] * off < 0;
        bool waits = (_awaited[joint] != 0 && !hasPassed) || !context.Current.IsDriving;
        float near = held < low - PickUp || held > high + PickUp ? 0 : PickUp;
        _awaited[joint] = waits && Math.Abs(off) > near ? Math.Sign(off) : 0;
        float most = context.Speed * (float)_tuning.AllJoints[joint].MaxSpeed;
        return _awaited[joint] != 0 || Math.Abs(wanted - held) < DeadBand
            ? 0
            : Math.Clamp((wanted - held) / (float)context.Period.TotalSeconds, -most, most);
    }

    private static bool IsRest(float intent, JointTuning joint) =>
        Math.Abs(intent) <= Math.Max(joint.ThresholdTowards(intent), PickUp);
}
