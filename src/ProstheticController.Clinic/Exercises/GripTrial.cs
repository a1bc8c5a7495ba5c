using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Clinic.Exercises;

/// <summary>Has the hand show a grip slowly: it opens in that shape, closes, opens again, and takes back the grip that it had.</summary>
internal sealed class GripTrial(Profile profile, string grip, string earlier) : Exercise(profile)
{
    /// <summary>Each shape is shown for this long once the hand has stopped.</summary>
    private const double ShownS = 0.8;

    /// <summary>A limb that has not become ready to be led by then never will.</summary>
    private const double PatienceS = 3;

    private readonly (string Grip, float Closure)[] _steps = [(grip, 0), (grip, 1), (grip, 0), (earlier, 0)];
    private int _step;
    private double _movedAtS;
    private bool _hasBegun;

    internal override ExerciseDisplay Display => new("grip");

    internal override bool LeadsLimb => true;

    internal override void HandIn(IExerciseResults results) => results.Finish();

    protected override void Advance(in Snapshot snapshot)
    {
        Command command = snapshot.Command;
        if (!command.IsDriving && (_hasBegun || TimeS > PatienceS))
        {
            Abort("the limb was held");
            return;
        }

        // The limb holds for a moment as it changes hands.
        _hasBegun |= command.IsDriving && TimeS > SafetyGate.RestToResume.TotalSeconds;
        _movedAtS = !command.IsDriving || command.LimbVelocities != default ? TimeS : _movedAtS;
        (_step, _movedAtS) = TimeS - _movedAtS > ShownS ? (_step + 1, TimeS) : (_step, _movedAtS);
        (Progress, IsOver) = ((double)_step / _steps.Length, _step == _steps.Length);
        (string shape, float closure) = _steps[Math.Min(_step, _steps.Length - 1)];
        LimbValues pose = LimbValues.All(float.NaN);
        pose[Limb.Hand] = closure;
        Supervision = new() { LimbPose = pose, GripName = shape };
        Prompt = new(_step, Motions.Rest, Now: false, 0, 0);
    }
}
