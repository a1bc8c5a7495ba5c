using ProstheticController.Control.Configuration;
using ProstheticController.Control.Intending;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

/// <summary>The scheme and the gate, fed exact levels every 20 ms. ON is 0.2, the switch level 0.6 and MAX 1.</summary>
internal sealed class ScriptedSites
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(20);

    private readonly Profile _profile;
    private readonly Tuning _tuning;
    private readonly SafetyGate _gate;
    private readonly Intent _intent;
    private readonly GripChoice _grips = new();
    private TimeSpan _now;

    /// <param name="settings">Those of <c>two_site</c>.</param>
    public ScriptedSites(string settings = "{}", Profile? profile = null, Func<Tuning, Tuning>? change = null)
    {
        _profile = profile ?? SiteProfiles.Pair;
        _tuning = (Tuning.For(_profile) with { TwoSite = new() }).With(
            Settings.Parse($$"""{"two_site": {{settings}}}""", "test"),
            _profile
        );

        // There is no signal in which to tell a release from a meant reversal.
        _tuning = (change?.Invoke(_tuning) ?? _tuning) with { ReleaseGuardMs = 0 };
        _intent = new(_profile, null);
        Steering = Scheme.Of(_profile).Steer(_tuning);
        _gate = new SafetyGate(Limb.Joints.Length, _tuning.StartPositions(), startActive: true);
    }

    public Steering Steering { get; }

    public ChannelSet Missing { get; set; }

    public bool HandLocked { get; set; }

    public bool IsShaken { get; set; }

    public Command Command => _gate.Current;

    public string Joint { get; private set; } = "";

    public List<SwitchAttempt> Attempts { get; } = [];

    public SwitchOutcome[] Outcomes => [.. Attempts.Select(attempt => attempt.Outcome)];

    /// <summary>Returns each way that a joint was asked to move, such as <c>hand+</c>, in order.</summary>
    public string Hold(double open, double close, double ms)
    {
        List<string> ways = [];
        float[] levels = new float[_profile.Layout.Channels];
        foreach ((Site site, double level) in _profile.Sites!.Zip([open, close]))
        {
            levels[site.Channel] = float.Lerp(site.Rest, site.Full, (float)level);
        }

        for (double doneMs = 0; doneMs < ms; doneMs += Step.TotalMilliseconds)
        {
            var context = new StepContext(_tuning, Command, Step, Missing: Missing, HandLocked: HandLocked)
            {
                Intent = _intent,
                IsShaken = IsShaken,
            };
            Proposal proposal = _grips.Apply(Steering.Propose(default, levels, context), context);
            _gate.Step(
                proposal.Request,
                [.. _tuning.Joints.Select(each => each.Limits)],
                default,
                default,
                _now += Step
            );
            Joint = Limb.Joints[proposal.Sites!.Value.Joint];
            Attempts.AddRange(proposal.Sites.Value.Attempt is { } attempt ? [attempt] : []);
            ways.AddRange(
                from joint in Limb.Joints.Index()
                let velocity = proposal.Request.Velocities[joint.Index]
                where velocity != 0
                select $"{joint.Item}{(velocity > 0 ? '+' : '-')}"
            );
        }

        return string.Join(' ', ways.Distinct());
    }

    public string Rest(double ms = 300) => Hold(0, 0, ms);

    public string CoContract(double ms = 200) => Hold(0.9, 0.9, ms) + Rest();

    public void Stop() => _gate.Stop();
}
