using ProstheticController.Control.Configuration;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Moves the joint that has been switched to, as fast as the winning site says.</summary>
internal sealed class TwoSiteSteering(Profile profile, Tuning tuning) : Steering
{
    /// <summary>A muscle may resemble interference for less than this, and its contraction must still count as a switch.</summary>
    private const double DoubtfulMs = 90;

    private readonly Site[] _sites = profile.Sites!;
    private readonly int _singleLabel = Array.IndexOf(profile.Labels, profile.Sites![0].Label);

    /// <summary>Null for a single site, which no other's burst can follow.</summary>
    private readonly MotionPatterns? _motions = profile.Sites!.Length > 1 ? MotionPatterns.OfLabels(profile) : null;
    private readonly SiteSwitching _switching = new(profile.Sites!, tuning, profile.SignalKind.IsSmooth);

    /// <summary>What came of the button since the last step.</summary>
    private SwitchAttempt? _ordered;

    public override Proposal Propose(in Recognition recognition, ReadOnlySpan<float> levels, in StepContext context)
    {
        // No other electrode can stand in for a site, and without its rival the other site would always win.
        bool isMissing = context.Missing.Contains(_sites[0].Channel) || context.Missing.Contains(_sites[^1].Channel);
        SwitchAttempt? attempt = _switching.Step(
            _sites[0].Scale(levels[_sites[0].Channel]),
            _sites is [_, var close] ? close.Scale(levels[close.Channel]) : 0,
            isSound: !isMissing
                && context is { IsFresh: true, HasSignalHazard: false, IsShaken: false }
                && context.InterferenceMs < DoubtfulMs,
            context
        );
        (SiteMemory memory, int joint, bool isRelaxed) = (_switching.Memory, _switching.Joint, _switching.IsRelaxed);
        int label = memory.Closes ? SiteLabels.Closing : SiteLabels.Opening;
        var still = new Proposal(
            new Request(default, context.Period, atRest: isRelaxed && !isMissing, context.Current.GripName)
        )
        {
            Verdict = new(
                isRelaxed ? SiteLabels.Rest
                    : _sites.Length == 1 ? _singleLabel
                    : label,
                Confidence: 1
            ),
            Sites = new(memory, joint, _ordered ?? attempt),
            Chooses = attempt?.Grip,
        };
        _ordered = null;
        bool isAsked = !isMissing && !isRelaxed && memory.Phase == ContractionPhase.Moving;
        if (_motions is not null)
        {
            isAsked = context.Intent.Admits(_motions, isAsked ? Array.IndexOf(_motions.Ids, label) : null, context);
        }

        if (!isAsked)
        {
            return still;
        }

        (LimbValues intent, LimbValues velocities) = (default, default);
        intent[joint] = JointCycle.WayOf(joint, memory.Closes) * _switching.Drive;
        velocities[joint] = context.Speed * tuning.AllJoints[joint].Velocity(intent[joint]);
        return still.With(velocities) with { Intent = intent, Motion = label, Asked = Ways.Of(intent) };
    }

    public override void TakeOverFrom(Steering earlier)
    {
        var own = (TwoSiteSteering)earlier;
        (_switching.Memory, _ordered) = (own._switching.Memory, own._ordered);
    }

    public override void SwitchJoint(int? joint)
    {
        JointCycle cycle = _switching.Cycle;
        _ordered = new(cycle.HasOthers ? SwitchOutcome.Button : SwitchOutcome.NoOtherJoint);
        if (cycle.HasOthers)
        {
            _switching.Select(joint is { } named && cycle.Has(named) ? named : cycle.After(_switching.Memory.Joint));
        }
    }

    public override void Recall(in SiteMemory memory) => (_switching.Memory, _ordered) = (memory, null);
}
