using ProstheticController.Control;
using ProstheticController.Control.Adapting;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Soaking;

/// <summary>The production loop between faulty parts, with virtual threads in place of its own four.</summary>
internal sealed class Rig : IDisposable
{
    private readonly Random _random;
    private readonly Tuner _tuner;
    private readonly Halts _halts;
    private readonly ControlLoop _loop;
    private readonly VirtualThread _control;
    private readonly List<ControlStep> _ownSteps = [];

    /// <summary>Also while decisions from then may still be waiting for the output thread.</summary>
    private bool _mayBeLed;
    private double _releasedAtMs;
    private bool _isStopped;

    public Rig(Subject subject, Random random, Tally tally)
    {
        (Subject, _random, _tuner) = (subject, random, new Tuner(random));
        tally.LimbsThatLackJoints += _tuner.LacksJoints ? 1 : 0;
        tally.LimbsWithFingers += _tuner.HasFingers ? 1 : 0;
        double stepMs = subject.Profiles.Max(each => each.FrontEnd.StepMs);
        _halts = new Halts(Clock, stepMs);
        Oracle = new Oracle(Clock, _halts, stepMs, tally)
        {
            SelfStopping = random.Next(ProstheticController.Control.Movement.Limb.Joints.Length),
        };
        Arm = new Arm(subject);
        FaultyTouch? touch = _tuner.Ways is { } ways ? new(Clock, random, ways) : null;
        Limb = new FaultyLimb(Oracle, _halts, Clock, random)
        {
            Touch = touch,
            Grasp = touch is null ? null : new(Clock, touch, _tuner.LimitN, tally),
        };
        Decoders = new FaultyDecoders(Clock, _halts);

        Profile profile = subject.Profiles[0].Network is null ? random.Pick(subject.Profiles) : subject.Profiles[0];
        Tuning tuning = NextTuning(profile, isWild: false);
        var idle = new SimulatedSensor(new SimulatedWearer(subject.Layout), []);
        _loop = Decoders.Build(profile, recogniser => new ControlLoop(profile, tuning, idle, Limb, Clock, recogniser));
        Link = new FaultyLink(Arm, _loop.Feed, Clock, _halts, random, profile.SignalKind.IsSmooth);

        (var bridged, var snapshots) = (new BridgeOracle(Oracle, tally), _loop.Watch(1024));
        var misfit = new MisfitOracle(Oracle, tally);
        var sites = new SiteOracle(Oracle, tally);
        double heartbeatMs = ControlThread.LongestSleep.TotalMilliseconds;
        VirtualThread output = Clock.Start(() =>
        {
            _loop.Output.Poll();
            while (snapshots.TryRead(out Snapshot snapshot))
            {
                IsOffHand = snapshot.Decision is { } made
                    ? made.Sites is { Joint: not ProstheticController.Control.Movement.Limb.Hand }
                    : IsOffHand;
                bridged.Check(snapshot, _mayBeLed);
                misfit.Check(snapshot, _mayBeLed);
                sites.Check(snapshot, _mayBeLed);
                if (Limb.Grasp?.Check(snapshot, _mayBeLed) is { } broken)
                {
                    Oracle.Fail(broken);
                }

                _mayBeLed &=
                    _loop.Supervision is not null
                    || snapshot.Decision is not { Command.IsDriving: false }
                    || snapshot.Timing.FilteredAt.TotalMilliseconds <= _releasedAtMs;
            }

            return OutputThread.LongestSleep.TotalMilliseconds + random.NextDouble();
        });
        _control = Clock.Start(() =>
        {
            if (Clock.NowMs < HungUntilMs)
            {
                return heartbeatMs;
            }

            _loop.Control.Poll();
            output.WakeAt(Clock.NowMs + random.NextDouble());
            return heartbeatMs + random.NextDouble();
        });
        Clock.Start(() => Link.Deliver(_control));
        Clock.Start(PollLearner);
        Clock.Start(AskToOpen);
    }

    public Scheduler Clock { get; } = new();

    public Subject Subject { get; }

    public Oracle Oracle { get; }

    public Arm Arm { get; }

    public FaultyLink Link { get; }

    public FaultyDecoders Decoders { get; }

    public FaultyLimb Limb { get; }

    public double HungUntilMs { get; set; }

    public double LearnerStalledUntilMs { get; set; }

    public double AsksToOpenUntilMs { get; set; }

    public bool IsWildlyTuned { get; private set; }

    /// <summary>The wearer has switched away from the hand, as the LED would have told them.</summary>
    public bool IsOffHand { get; private set; }

    public bool WearsEnvelopes => _loop.Profile.SignalKind.IsSmooth;

    public bool HasSites => _loop.Profile.Sites is not null;

    public string Mode =>
        _loop.Profile.Network is not null ? "ONNX network"
        : _loop.Profile.Sites is { } sites ? (sites.Length == 1 ? "one site" : "two sites")
        : _loop.Profile.Regression is null ? "classifier"
        : _loop.Tuning.Joints.Any(joint => joint.ByPosition) ? "regression, by position"
        : "regression, by velocity";

    public void ChooseGrip() => _loop.ChooseGrip(_random.Pick(GripShape.Shipped.ToArray()).Name);

    public void Buzz(double forMs) => _loop.ExpectShaking(TimeSpan.FromMilliseconds(forMs));

    public void SetStopped(bool isStopped)
    {
        _halts.Set(Cause.Stop, _isStopped = isStopped);
        if (isStopped)
        {
            _loop.Stop();
            Oracle.LockedAtMs = null;
            Oracle.Opening.Revoke();
            _control.WakeAt(Clock.NowMs);
        }
        else
        {
            _loop.Arm();
        }
    }

    public void SetLocked(bool isLocked)
    {
        Oracle.LockedAtMs = isLocked ? Oracle.LockedAtMs ?? Clock.NowMs : null;
        Oracle.Opening.Revoke();
        _loop.SetHandLock(isLocked);
        _control.WakeAt(Clock.NowMs);
    }

    public void SwitchJoint()
    {
        _loop.SwitchJoint();
        _control.WakeAt(Clock.NowMs);
    }

    public void Supervise(Supervision? supervision)
    {
        (_loop.Supervision, _releasedAtMs) = (supervision, Clock.NowMs);
        _mayBeLed |= supervision?.Pose is not null;
        _halts.Set(Cause.KeptStill, supervision is { Pose: null });
    }

    public void Retune(bool isWild) => _loop.Tuning = NextTuning(_loop.Profile, isWild);

    public void SwitchAdaptation() => _loop.Tuning = _loop.Tuning with { Adaptation = !_loop.Tuning.Adaptation };

    public void Impose(WearMemory memory) => _loop.Learning?.Impose(memory);

    /// <summary>A moved band holds the limb only while adaptation is off, which would otherwise seldom meet it.</summary>
    public void Impose(WearMemory memory, bool adapts, bool isStored)
    {
        _loop.Tuning = _loop.Tuning with { Adaptation = adapts };
        _loop.Learning?.Impose(memory, isStored);
    }

    /// <summary>As a wearer does who has put the band back, and is still told that the profile does not fit.</summary>
    public void ForgetIfUnfamiliar()
    {
        if (_loop.Learning?.Remembered.IsUnfamiliar == true)
        {
            Impose(WearMemory.None);
        }
    }

    /// <summary>The loop's own way makes decoders that cannot be tampered with, so it serves only now and then.</summary>
    public void SwapProfile()
    {
        Profile profile = _random.Pick(Subject.Profiles);
        Tuning tuning = NextTuning(profile, isWild: false);
        _halts.Strike(Cause.ProfileSwap);
        if (_random.OneIn(3))
        {
            _loop.Use(profile, tuning);
        }
        else
        {
            SafetyGate gate = _loop.Step.Gate;
            _ownSteps.Add(Decoders.Build(profile, recogniser => new ControlStep(profile, tuning, recogniser, gate)));
            _loop.Control.Next = _ownSteps[^1];
        }
    }

    public void Dispose()
    {
        _ownSteps.ForEach(step => step.Dispose());
        _loop.Dispose();
        _loop.Sensor.Dispose();
    }

    /// <summary>The wearer asks whether or not the limb is stopped or the hand locked.</summary>
    private double AskToOpen()
    {
        const double ReconnectsWithinMs = 300;
        if (Clock.NowMs < AsksToOpenUntilMs)
        {
            double excusedUntilMs = Math.Max(
                Math.Max(HungUntilMs, Decoders.StalledUntilMs),
                Math.Max(Limb.BlockedUntilMs, Limb.UnpluggedUntilMs + ReconnectsWithinMs)
            );
            if (!_isStopped && Oracle.LockedAtMs is null && Oracle.Opening.Ask(excusedUntilMs) is { } broken)
            {
                Oracle.Fail(broken);
            }

            _loop.Open();
            _control.WakeAt(Clock.NowMs);
        }

        return _random.Between(60, 140);
    }

    private double PollLearner()
    {
        if (Clock.NowMs >= LearnerStalledUntilMs)
        {
            _loop.Learning?.Poll();
        }

        if (_loop.Learning?.Failure is { } failure)
        {
            Oracle.Fail($"learner: {failure}");
        }

        return Learning.PollEvery.TotalMilliseconds;
    }

    private Tuning NextTuning(Profile profile, bool isWild)
    {
        (Tuning tuning, Bounds[] limits) = _tuner.Next(profile, IsWildlyTuned = isWild);
        Oracle.Limit(limits);
        const int Hand = ProstheticController.Control.Movement.Limb.Hand;
        double[] directions = [.. tuning.AllJoints.Select(joint => joint.Direction)];

        // Fingers are open where their hand is at 0, whichever contraction takes it there.
        directions[Hand] = _tuner.HasFingers ? 1 : directions[Hand];
        Oracle.Opening.Retune(directions, limits[Hand]);
        return tuning;
    }
}
