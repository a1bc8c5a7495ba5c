using ProstheticController.Control.Configuration;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Control.Movement;

/// <summary>A tuning worked out for one profile, ahead of time, so that the control thread only looks things up.</summary>
internal sealed class MotionMap(Tuning tuning, Profile profile)
{
    /// <summary>In a profile that has no rest, an effort below this counts as rest.</summary>
    private const float RestingEffort = 0.05f;

    private readonly int _rest = Array.IndexOf(profile.Labels, Motions.Rest);
    private readonly bool[] _isRest = [.. profile.Labels.Select(label => tuning.MotionOf(label) == Motions.Rest)];
    private readonly JointLimits[] _limits = [.. tuning.Joints.Select(joint => joint.Limits)];
    private readonly Effect[] _effects = [.. profile.Labels.Select(label => Limb.EffectOf(tuning.MotionOf(label)))];
    private readonly bool[] _namesGrip = [.. profile.Labels.Select(label => Limb.NamesGrip(tuning.MotionOf(label)))];
    private readonly EventAction[] _actions =
    [
        .. (profile.Composite?.Labels ?? []).Select(label =>
            EventAction.Parse(tuning.ActionOf(label, profile)) ?? default
        ),
    ];

    public Tuning Tuning => tuning;

    /// <summary>Null for a classifier.</summary>
    public DofMap? Dofs { get; } = profile.Regression is null ? null : new DofMap(tuning, profile);

    public ReadOnlySpan<JointLimits> Limits => _limits;

    public int RampSteps { get; } = Math.Max(1, (int)Math.Round(tuning.RampMs / profile.FrontEnd.StepMs));

    /// <summary>How many channels may be in doubt while the limb moves.</summary>
    public int MostMissing { get; } = Math.Min(8, (profile.Layout.Channels - profile.UnusedChannels.Length) / 2);

    public Hazard HazardOf(ElectrodeHealth health)
    {
        int mostSuspect = tuning.Substitution == Substitution.None ? 0 : MostMissing;
        return health.Faults.Failed.Count <= tuning.MaxFailedElectrodes && health.Suspect.Count <= mostSuspect
                ? Hazard.None
            : health.Faults.Shared() == ElectrodeFault.LostSamples ? Hazard.LostSamples
            : Hazard.ElectrodesFailed;
    }

    public float SpeedWith(ChannelSet failed) => (float)Math.Pow(tuning.DegradedSpeed, failed.Count);

    public bool IsRest(Verdict verdict, float effort) =>
        _isRest[verdict.Label] || (_rest < 0 && effort < RestingEffort);

    /// <summary>Rejection: returns the class to act on, or null for rest.</summary>
    public int? Accept(Verdict verdict) =>
        !_isRest[verdict.Label] && verdict.Confidence >= tuning.Rejection ? verdict.Label : null;

    public JointValues Intent(int? motion, float effort)
    {
        JointValues intent = motion is { } label ? _effects[label].Directions : default;
        foreach (ref float joint in intent)
        {
            joint *= effort;
        }

        return intent;
    }

    public EventAction ActionFor(int compositeLabel) => _actions[compositeLabel];

    public bool NamesGrip(int? motion) => motion is { } label && _namesGrip[label];

    public Grip GripFor(int? motion, in Command current) =>
        motion is { } label && _effects[label].Grip is { } grip && Limb.MayChangeGrip(current) ? grip : current.Grip;
}
