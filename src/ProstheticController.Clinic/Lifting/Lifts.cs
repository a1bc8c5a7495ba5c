using ProstheticController.Control.Feeling;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Clinic.Lifting;

/// <summary>Programs read these names.</summary>
internal enum LiftStage
{
    /// <summary>The hand must open before the next object comes.</summary>
    Open,
    Close,

    /// <summary>The wearer has relaxed, and the object is too loose to lift.</summary>
    Slips,
    Lifted,
    Broken,
    TimedOut,
}

/// <summary>What the wearer sees. Programs read these names.</summary>
/// <param name="Closure">The hand's position.</param>
/// <param name="Object">Null between two.</param>
internal sealed record LiftDisplay(LiftStage Stage, double Closure, ObjectInHand? Object, bool Touches, int Lifted);

/// <param name="Outcome">One of the last three stages.</param>
internal sealed record LiftTrial(double Size, double Stiffness, LiftStage Outcome, double PeakForceN, double TimeS);

internal sealed record LiftResult(IReadOnlyList<LiftTrial> Trials)
{
    public double LiftedRate => RateOf(LiftStage.Lifted);

    public double BrokenRate => RateOf(LiftStage.Broken);

    /// <summary>The mean for those that were lifted.</summary>
    public double? TimeS =>
        Trials.Where(trial => trial.Outcome == LiftStage.Lifted).Average(trial => (double?)trial.TimeS);

    private double RateOf(LiftStage outcome) => 100.0 * Trials.Count(trial => trial.Outcome == outcome) / Trials.Count;
}

/// <summary>Puts one fragile object after another into a hand, and judges each. It is lifted once the wearer has relaxed on it.</summary>
internal sealed class Lifts(Palm palm, int objects, int seed)
{
    public const int MostObjects = 1000;

    private const double LimitS = 15;
    private const double RelaxedS = 0.6;
    private const double ShownS = 1;
    private const double OpenEnough = 0.1;

    private readonly Random _random = new(seed);
    private readonly List<LiftTrial> _trials = [];
    private Thing? _thing;
    private (double BegunS, double DrivenS, double PeakN) _trial;
    private double _endedS;

    public LiftDisplay Display { get; private set; } = new(LiftStage.Open, 0, null, false, 0);

    public LiftResult Result => new([.. _trials]);

    public int Done => _trials.Count;

    public double Progress => (double)_trials.Count / objects;

    public bool IsOver => _trials.Count == objects && Display.Stage == LiftStage.Open;

    public double SecondsLeft(double nowS) =>
        Display.Stage is LiftStage.Close or LiftStage.Slips ? LimitS - (nowS - _trial.BegunS) : 0;

    /// <param name="isDriven">The wearer asks the hand to move.</param>
    public void Advance(double nowS, double closure, bool isDriven)
    {
        _trial = (_trial.BegunS, isDriven ? nowS : _trial.DrivenS, Math.Max(_trial.PeakN, palm.ForceN));
        LiftStage stage = Display.Stage switch
        {
            LiftStage.Open when !IsOver && closure <= OpenEnough && nowS - _trial.DrivenS > RelaxedS => Begin(nowS),
            LiftStage.Close or LiftStage.Slips => Judge(nowS),
            >= LiftStage.Lifted when nowS - _endedS > ShownS => Clear(),
            _ => Display.Stage,
        };
        Display = new(
            stage,
            Math.Round(closure, 4),
            palm.View,
            palm.ForceN > 0,
            _trials.Count(trial => trial.Outcome == LiftStage.Lifted)
        );
    }

    private LiftStage Begin(double nowS)
    {
        palm.Give(_thing = Thing.Fragile(_random));
        _trial = (nowS, nowS, 0);
        return LiftStage.Close;
    }

    private LiftStage Clear()
    {
        palm.Give(null);
        return LiftStage.Open;
    }

    private LiftStage Judge(double nowS)
    {
        (bool isHeld, bool isRelaxed) = (palm.View?.IsHeld == true, nowS - _trial.DrivenS > RelaxedS);
        LiftStage stage =
            palm.IsBroken ? LiftStage.Broken
            : isHeld && isRelaxed ? LiftStage.Lifted
            : nowS - _trial.BegunS > LimitS ? LiftStage.TimedOut
            : !isHeld && palm.ForceN > 0 && (isRelaxed || Display.Stage == LiftStage.Slips) ? LiftStage.Slips
            : LiftStage.Close;
        if (stage >= LiftStage.Lifted)
        {
            _endedS = nowS;
            _trials.Add(
                new(
                    Math.Round(_thing!.Size, 2),
                    Math.Round(_thing.Stiffness),
                    stage,
                    Math.Round(_trial.PeakN, 1),
                    Math.Round(nowS - _trial.BegunS, 1)
                )
            );
        }

        return stage;
    }
}
