using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>The request stage that keeps the limb still, or leads it, during a calibration or a test.</summary>
internal sealed class SupervisionStage
{
    /// <summary>The latest step was led, and so the limb does not depend on the electrodes.</summary>
    public bool IsLeading { get; private set; }

    /// <summary>The limb holds whenever it changes hands, and for as long as it is kept still.</summary>
    public Proposal Apply(in Proposal proposal, in StepContext context)
    {
        (bool wasLeading, IsLeading) = (IsLeading, context.Supervision?.LimbPose is not null);
        bool holds = IsLeading != wasLeading || (context.Supervision is not null && !IsLeading);
        Request request = context.Supervision is { LimbPose: { } pose } leader
            ? Lead(leader, pose, context)
            : proposal.Request;
        return (proposal with { Request = request }).With(holds ? Hazard.Supervised : Hazard.None);
    }

    /// <summary>The muscles command nothing here, so the gate need not wait for them to rest.</summary>
    private static Request Lead(Supervision leader, in LimbValues pose, in StepContext context)
    {
        (Command current, LimbValues velocities) = (context.Current, default);
        float most = Math.Min(leader.SpeedPerS, Supervision.Fastest);
        for (int joint = 0; joint < Limb.Names.Length; joint++)
        {
            velocities[joint] = float.IsNaN(pose[joint])
                ? 0
                : Math.Clamp(
                    (pose[joint] - current.LimbPositions[joint]) / (float)context.Period.TotalSeconds,
                    -most,
                    most
                );
        }

        bool mayChangeGrip = GripChoice.IsFree(current, context.Tuning, context.IsOnObject);
        string grip = mayChangeGrip ? leader.GripName ?? current.GripName : current.GripName;
        return new(velocities, context.Period, atRest: true, grip);
    }
}
