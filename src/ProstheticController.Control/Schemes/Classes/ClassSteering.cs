using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Moves the joints of the motion that is meant, as fast as the wearer's effort says.</summary>
internal sealed class ClassSteering(Profile profile, Tuning tuning) : Steering
{
    /// <summary>In a profile that has no rest, an effort below this counts as rest.</summary>
    private const float RestingEffort = 0.05f;

    private readonly bool[] _isRest = [.. profile.Labels.Select(label => Motions.IsStill(tuning.MotionOf(label)))];
    private readonly Effect[] _effects = [.. profile.Labels.Select(label => Limb.EffectOf(tuning.MotionOf(label)))];
    private readonly Ways[] _ways = Ways.OfLabels(profile, tuning);
    private readonly bool[] _namesGrip = [.. profile.Labels.Select(label => Limb.NamesGrip(tuning.MotionOf(label)))];

    public override Proposal Propose(in Recognition recognition, ReadOnlySpan<float> levels, in StepContext context)
    {
        var still = new Proposal(new Request(default, context.Period, atRest: false, context.Current.GripName));
        if (recognition.Verdict is not { } verdict)
        {
            return still;
        }

        MotionPatterns motions = context.Weights!.Motions;
        (int Motion, float Share)? meant = context.Intent.Choose(motions, recognition.Scores, verdict, _ways, context);
        ReadOnlySpan<float> strengths = context.Intent.Model.Strengths;
        bool isRelaxed = motions.RestId is null && motions.EffortAt(strengths[verdict.Label]) < RestingEffort;
        bool isIdle = context.Intent.Model.IsIdle && !_isRest[verdict.Label];
        if (meant is not (int motion, float share) || _isRest[motions.Ids[motion]])
        {
            still = still with { Request = still.Request with { AtRest = _isRest[verdict.Label] || isRelaxed } };
            return isIdle ? still.AsIdle() : still;
        }

        int label = motions.Ids[motion];
        (Effect effect, LimbValues intent, LimbValues velocities) = (_effects[label], default, default);
        for (int joint = 0; joint < Limb.Names.Length; joint++)
        {
            intent[joint] = effect.LimbDirections[joint] * motions.EffortAt(strengths[motion]);
            velocities[joint] = context.Speed * share * tuning.AllJoints[joint].Velocity(intent[joint]);
        }

        string grip = effect.GripName ?? still.Request.GripName;
        bool isAtRest = velocities == default && (_isRest[verdict.Label] || isRelaxed);
        return new(new Request(velocities, context.Period, isAtRest, grip), intent, label, _namesGrip[label])
        {
            Asked = _ways[label],
            IsIdle = isIdle,
        };
    }
}
