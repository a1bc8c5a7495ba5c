using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>Rejects an unsure verdict, and moves the joints of a sure one as fast as the wearer's effort says.</summary>
internal sealed class ClassSteering(Profile profile, Tuning tuning) : Steering
{
    /// <summary>In a profile that has no rest, an effort below this counts as rest.</summary>
    private const float RestingEffort = 0.05f;

    private readonly bool _knowsRest = profile.Labels.Contains(Motions.Rest);
    private readonly bool[] _isRest = [.. profile.Labels.Select(label => tuning.MotionOf(label) == Motions.Rest)];
    private readonly Effect[] _effects = [.. profile.Labels.Select(label => Limb.EffectOf(tuning.MotionOf(label)))];
    private readonly bool[] _namesGrip = [.. profile.Labels.Select(label => Limb.NamesGrip(tuning.MotionOf(label)))];

    public override Proposal Propose(in Recognition recognition, Window window, in Situation situation)
    {
        var still = new Request(default, situation.Period, AtRest: false, situation.Current.Grip);
        if (recognition.Verdict is not (int label, float confidence))
        {
            return new(still);
        }

        float effort = profile.Statistics.Effort(window, label, situation.Missing);
        still = still with { AtRest = _isRest[label] || (!_knowsRest && effort < RestingEffort) };
        if (_isRest[label] || confidence < tuning.Rejection)
        {
            return new(still);
        }

        (JointValues intent, JointValues velocities) = (_effects[label].Directions, default);
        for (int joint = 0; joint < Limb.Joints.Length; joint++)
        {
            intent[joint] *= effort;
            velocities[joint] = situation.Speed * tuning.Joints[joint].Velocity(intent[joint]);
        }

        Grip grip = Limb.MayChangeGrip(situation.Current) ? _effects[label].Grip ?? still.Grip : still.Grip;
        return new(still with { Velocities = velocities, Grip = grip }, intent, label, _namesGrip[label]);
    }
}
