using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>
/// Has the limb show a calibration's cues. A motion is shown from midway towards the end of travel, and the limb comes
/// back while the wearer relaxes.
/// </summary>
internal sealed class LimbGuide(CalibrationPlan plan)
{
    /// <summary>Enough for a led joint to become active, and to come back to midway from either end.</summary>
    public const double ReturnS = 3;

    /// <summary>What a joint loses of a pause in getting up to speed.</summary>
    private const double StartS = 0.2;

    // With no screen, the limb announces ordinary activity by trembling this far, to and fro in this time.
    private const float TrembleRange = 0.03f;
    private const double TrembleS = 0.5;

    /// <summary>A joint goes no further from midway than it can come back in a pause.</summary>
    private readonly float _reach = Math.Min(
        Limb.Midway,
        Supervision.Fastest * (float)(plan.Routine.PauseS(plan.HoldS) - StartS)
    );

    private int[]? _ledJoints;

    public Supervision Show(Prompt prompt, Tuning tuning)
    {
        // A joint that no motion needs stays where it is.
        _ledJoints ??=
        [
            .. Enumerable
                .Range(0, Limb.Names.Length)
                .Where(joint =>
                    plan.Labels.Concat(plan.Spare)
                        .Any(label => Limb.EffectOf(tuning.MotionOf(label)).LimbDirections[joint] != 0)
                ),
        ];
        Effect effect = Limb.EffectOf(tuning.MotionOf(prompt.Label));
        LimbValues pose = LimbValues.All(float.NaN);
        float tremble = prompt is { Label: Motions.Idle, Now: false }
            ? ((prompt.Seconds - prompt.SecondsLeft) % TrembleS < TrembleS / 2 ? TrembleRange : -TrembleRange)
            : 0;
        foreach (int joint in _ledJoints)
        {
            float way = prompt.Now ? effect.LimbDirections[joint] * (float)tuning.AllJoints[joint].Direction : 0;
            pose[joint] = Limb.Midway + tremble + (_reach * way);
        }

        return new(SpeedPerS: prompt.Now ? _reach / (float)prompt.Seconds : Supervision.Fastest)
        {
            LimbPose = pose,
            GripName = effect.GripName,
        };
    }
}
