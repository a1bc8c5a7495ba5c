using ProstheticController.Control.Configuration;
using ProstheticController.Control.Stages;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Follows each contraction from rest to rest, and decides whether it moves a joint, and which way, or switches.</summary>
internal sealed class SiteSwitching
{
    /// <summary>The site that is winning counts for this much more, so that two equal ones do not make the joint shake.</summary>
    private const double WinnersEdge = 1.15;

    /// <summary>Sites that have both come this far towards their switch levels may be a try at a co-contraction.</summary>
    private const double TryingShare = 0.5;

    /// <summary>Times the time allowed: a slower try than this was no try.</summary>
    private const double Patience = 3;

    /// <summary>A held contraction that sags for no longer than this pauses, and goes on as the same one.</summary>
    private const double LongestDipMs = 120;

    /// <summary>About the rise time of a clinical electrode.</summary>
    private const double SmoothingLagMs = 120;

    private readonly TwoSiteTuning _tuning;
    private readonly GripTriggers _grips;
    private readonly SiteLevels _open;
    private readonly SiteLevels _close;
    private readonly bool _isSingle;
    private readonly bool _hearsCoContraction;
    private readonly bool _hearsRise;
    private readonly double _mostApartMs;
    private SiteMemory _memory;

    /// <param name="isSmooth">The electrodes smooth the signal, so of two muscles that tense at once the fainter passes its level later.</param>
    public SiteSwitching(Site[] sites, Tuning tuning, bool isSmooth)
    {
        (_tuning, Cycle, _isSingle) = (tuning.TwoSite, new JointCycle(tuning), sites.Length == 1);
        (_open, _close) = (_tuning.LevelsOf(sites[0].Role).InOrder(), _tuning.LevelsOf(sites[^1].Role).InOrder());
        _grips = new GripTriggers(_tuning, _open);
        _hearsCoContraction = !_isSingle && _tuning.Switching == SwitchMethod.CoContraction && Cycle.HasOthers;
        _hearsRise = _isSingle
            ? _tuning.OneSite == OneSiteRule.FastOpens
            : _tuning.Switching == SwitchMethod.FourChannel && Cycle.HasOthers;
        _mostApartMs = _tuning.TogetherMs + (isSmooth ? SmoothingLagMs : 0);
        _memory.Joint = Cycle.Home;
    }

    public JointCycle Cycle { get; }

    /// <summary>If the limb no longer has the joint, control goes back to the hand.</summary>
    public SiteMemory Memory
    {
        get => _memory;
        set
        {
            _memory = value;
            if (!Cycle.Has(value.Joint))
            {
                Select(Cycle.Home);
            }
        }
    }

    /// <summary>The one that the sites work just now.</summary>
    public int Joint => _memory.IsFast ? Cycle.After(_memory.Joint) : _memory.Joint;

    public bool IsRelaxed => !_memory.Open.IsOn && !_memory.Close.IsOn;

    /// <summary>From 0 to 1, how fast the winning site asks to move.</summary>
    public float Drive =>
        (float)
            Math.Min(
                1,
                _memory.Closes && !_isSingle ? _close.DriveAt(_memory.Close.Level) : _open.DriveAt(_memory.Open.Level)
            );

    private bool IsDipping =>
        _memory.Phase == ContractionPhase.Moving
        && _memory.Ms - _memory.QuietMs > _tuning.PulseMs
        && _memory.QuietMs <= LongestDipMs;

    /// <summary>A contraction that is under way was meant for the joint before, so it moves nothing more.</summary>
    public void Select(int joint) =>
        (_memory.Joint, _memory.IsFast, _memory.Ms, _memory.Phase) = (
            joint,
            false,
            0,
            _memory.Phase == ContractionPhase.Relaxed ? ContractionPhase.Relaxed : ContractionPhase.Spent
        );

    /// <param name="close">0 for a single site.</param>
    /// <param name="isSound">No site is suspect, and nothing is wrong with the stream.</param>
    public SwitchAttempt? Step(float open, float close, bool isSound, in StepContext context)
    {
        (double stepMs, bool wasRelaxed) = (context.Period.TotalMilliseconds, IsRelaxed);
        _memory.Open = _memory.Open.After(open, _open, stepMs, wasRelaxed);
        _memory.Close = _memory.Close.After(close, _close, stepMs, wasRelaxed);
        (_memory.Ms, _memory.QuietMs) = (_memory.Ms + stepMs, IsRelaxed ? _memory.QuietMs + stepMs : 0);
        if (_memory.Phase == ContractionPhase.Relaxed)
        {
            if (IsRelaxed)
            {
                return TimeOut();
            }

            Begin(context);
        }

        // A test keeps the limb still, but the wearer must be able to switch in it.
        _memory.IsDoubtful |= !isSound || !(context.Current.IsDriving || context.Current.Hazard == Hazard.Supervised);
        return _memory.Phase == ContractionPhase.CoContracted ? AwaitRelease()
            : IsRelaxed ? (IsDipping ? null : End(context))
            : _memory.Phase == ContractionPhase.Spent ? null
            : Continue(context);
    }

    private SwitchAttempt? TimeOut()
    {
        if (_memory.Joint == Cycle.Home || _tuning.TimeoutS == 0 || _memory.Ms < 1000 * _tuning.TimeoutS)
        {
            return null;
        }

        _memory.Joint = Cycle.Home;
        return new(SwitchOutcome.Timeout);
    }

    private void Begin(in StepContext context)
    {
        _grips.Begin(ref _memory, context);
        (_memory.Phase, _memory.Ms, _memory.IsDoubtful) = (ContractionPhase.Starting, 0, false);
        _memory.Closes = _isSingle ? _memory.Closes : IsClosingLarger(edge: 1);
    }

    private SwitchAttempt? Continue(in StepContext context)
    {
        (SiteTrack open, SiteTrack close, double stepMs) = (
            _memory.Open,
            _memory.Close,
            context.Period.TotalMilliseconds
        );
        if (!_isSingle)
        {
            _memory.Closes =
                open.IsOn != close.IsOn ? close.IsOn
                : _tuning.Wins == WinRule.First ? _memory.Closes
                : IsClosingLarger(_memory.Closes ? WinnersEdge : 1 / WinnersEdge);
        }

        if (_hearsCoContraction && Math.Min(open.HighMs, close.HighMs) == stepMs)
        {
            double apartMs = Math.Abs(open.HighMs - close.HighMs);
            if (IsWithin(apartMs, _mostApartMs))
            {
                (_memory.Phase, _memory.Ms) = (ContractionPhase.CoContracted, 0);
                return null;
            }

            if (apartMs <= _tuning.PulseMs)
            {
                return new(SwitchOutcome.NotTogether, apartMs);
            }
        }

        bool hasJustRisen = _hearsRise && Math.Max(open.HighMs, close.HighMs) == stepMs;
        if (_memory.Phase == ContractionPhase.Starting)
        {
            bool isFast = hasJustRisen && IsWithin(_memory.Ms, _tuning.RiseMs);
            return isFast || !IsWithin(_memory.Ms + stepMs, WaitMs()) ? StartMoving(isFast) : null;
        }

        return hasJustRisen && _memory.Ms <= Patience * _tuning.RiseMs
            ? new(SwitchOutcome.TooSlow, _memory.Ms)
            : _grips.Continue(ref _memory, context);
    }

    /// <summary>Two sites that rise side by side get longer to become a co-contraction, so that it does not jerk the joint.</summary>
    private double WaitMs()
    {
        (double open, double close) = (_memory.Open.Level / _open.Switch, _memory.Close.Level / _close.Switch);
        bool areAlike =
            _hearsCoContraction
            && _memory.Open.IsOn
            && _memory.Close.IsOn
            && Math.Min(open, close) > TryingShare * Math.Max(open, close);
        return _hearsRise ? _tuning.RiseMs : _tuning.TogetherMs * (areAlike ? Patience : 1);
    }

    private SwitchAttempt? StartMoving(bool isFast)
    {
        // The way or the joint would be a guess.
        if (_memory.IsDoubtful && (_isSingle || _hearsRise))
        {
            _memory.Phase = ContractionPhase.Spent;
            return isFast ? new(SwitchOutcome.InDoubt) : null;
        }

        _memory.Phase = ContractionPhase.Moving;
        if (_isSingle)
        {
            _memory.Closes = _hearsRise ? !isFast : !_memory.Closes;
            return null;
        }

        _memory.IsFast = isFast;
        return isFast ? new(SwitchOutcome.FastRise) : null;
    }

    private SwitchAttempt? AwaitRelease()
    {
        bool isHeld = _memory.Open.IsHigh() || _memory.Close.IsHigh();
        if (isHeld && _memory.Ms < _tuning.PulseMs)
        {
            return null;
        }

        _memory.Phase = ContractionPhase.Spent;
        if (isHeld || _memory.IsDoubtful)
        {
            return new(_memory.IsDoubtful ? SwitchOutcome.InDoubt : SwitchOutcome.TooLong);
        }

        Select(Cycle.After(_memory.Joint));
        return new(SwitchOutcome.CoContraction);
    }

    private SwitchAttempt? End(in StepContext context)
    {
        SwitchAttempt? attempt = _grips.End(ref _memory, context) ?? WeakTry();
        (_memory.Phase, _memory.Ms, _memory.IsFast) = (ContractionPhase.Relaxed, 0, false);
        return attempt;
    }

    /// <summary>A brief burst of both sites, of which one fell short.</summary>
    private SwitchAttempt? WeakTry()
    {
        (double open, double close) = (_memory.Open.Peak / _open.Switch, _memory.Close.Peak / _close.Switch);
        return
            _hearsCoContraction
            && _memory.Phase != ContractionPhase.Spent
            && _memory.Ms <= 2 * _tuning.PulseMs
            && Math.Min(open, close) is > TryingShare and <= 1
            ? new(open < close ? SwitchOutcome.OpenTooWeak : SwitchOutcome.CloseTooWeak)
            : null;
    }

    private bool IsClosingLarger(double edge) =>
        _memory.Close.IsOn
        && (!_memory.Open.IsOn || edge * _close.DriveAt(_memory.Close.Level) > _open.DriveAt(_memory.Open.Level));

    /// <summary>Four steps of 20 ms are within 80 ms, although a step is whole frames and so a little off at some rates.</summary>
    private static bool IsWithin(double tookMs, double allowedMs) => tookMs <= 1.03 * allowedMs;
}
