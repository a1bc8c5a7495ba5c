using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Intending;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Clinic.Lifting;

/// <summary>
/// The wearer picks up fragile things with a drawn hand, as a test or as a game. That hand feels them if their own can,
/// and then goes by the same settings.
/// </summary>
internal sealed class FragileTask : Exercise
{
    public const int UsualObjects = 8;
    public const int MostObjects = 48;

    private static readonly JointLimits[] Limits = [.. Limb.Joints.Select(_ => new JointLimits(5, 100, 0, 1))];

    private readonly Palm _palm = new();
    private readonly Lifts _lifts;
    private readonly Scheme _scheme;
    private readonly Intent _intent;
    private readonly bool _isGame;
    private Grasp _grasp = new();
    private SafetyGate _gate = OpenHand();
    private double _decidedAtS;

    /// <exception cref="InputException">The profile cannot work a hand, or the number is out of range.</exception>
    public FragileTask(Profile profile, Tuning tuning, int objects, int seed, bool isGame)
        : base(profile)
    {
        if (Obstacle(profile, tuning) is { } obstacle)
        {
            throw obstacle;
        }

        (_scheme, _intent, _isGame) = (Scheme.Of(profile), new(profile, network: null), isGame);
        _lifts = objects is >= 1 and <= MostObjects
            ? new(_palm, objects, seed)
            : throw new InputException($"the test has 1 to {MostObjects} objects", "give a number in that range");
    }

    public LiftResult Result => _lifts.Result;

    internal override ExerciseDisplay Display =>
        new(_isGame ? "fragile_practice" : "fragile") { Lift = _lifts.Display };

    /// <summary>Why it cannot be had; null if it can.</summary>
    public static InputException? Obstacle(Profile profile, Tuning tuning) =>
        VirtualLimb.Steerable(profile, tuning, Limb.Hand) is []
            ? new(
                "picking things up needs a hand that opens and closes",
                "calibrate both its motions, or assign them in the tuning"
            )
            : null;

    internal override void HandIn(IExerciseResults results)
    {
        if (_isGame)
        {
            results.Finish($"you lifted {_lifts.Display.Lifted} of {_lifts.Done} unbroken");
        }
        else
        {
            results.Keep(fragile: Result);
        }
    }

    protected override void Advance(in Snapshot snapshot)
    {
        if (snapshot.Decision is not { } decision)
        {
            return;
        }

        float speed = VirtualLimb.Speed(_scheme, decision, snapshot.Tuning, Limb.Hand);
        if (_lifts.Display.Stage == LiftStage.Open)
        {
            (_gate, _grasp) = (OpenHand(), new());
        }
        else if (_lifts.Display.Stage < LiftStage.Lifted)
        {
            Move(speed, decision, snapshot.Tuning);
        }

        (float closure, _decidedAtS) = (_gate.Current.Positions[Limb.Hand], TimeS);
        _palm.Press((Limb.Hand, closure));
        _lifts.Advance(TimeS, closure, isDriven: speed != 0);
        (Progress, IsOver, double leftS) = (_lifts.Progress, _lifts.IsOver, _lifts.SecondsLeft(TimeS));
        Prompt = new(_lifts.Done, Motions.Rest, Now: leftS > 0, leftS, leftS);
    }

    private static SafetyGate OpenHand() => new(Limb.Joints.Length, default, startActive: true);

    private void Move(float speed, in Decision decision, Tuning tuning)
    {
        (LimbValues velocities, LimbValues opening, float closure) = (
            default,
            default,
            _gate.Current.Positions[Limb.Hand]
        );
        (velocities[Limb.Hand], opening[Limb.Hand]) = (speed, -1);
        var told = new JointFeedback
        {
            Position = closure,
            Sent = closure,
            ForceN = (float)_palm.ForceN,
        };
        var context = new StepContext(tuning, _gate.Current, TimeSpan.FromSeconds(TimeS - _decidedAtS))
        {
            Intent = _intent,
            Felt = Grasp.CanFeel(decision.Felt) ? new(Feedback.Of([(Limb.Hand, told)])) : default,
        };
        var asked = new Proposal(new(velocities, context.Period, atRest: false, GripNames.Power));
        Request request = _grasp.Apply(asked, velocities, opening, context).Request;
        _gate.Step(request, Limits, _grasp.Squeezes, Hazard.None, TimeSpan.Zero, TimeSpan.FromSeconds(TimeS));
    }
}
