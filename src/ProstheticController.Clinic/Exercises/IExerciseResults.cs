using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Clinic.Exercises;

/// <summary>Takes what an exercise has come to.</summary>
internal interface IExerciseResults
{
    /// <summary>A calibration, whose fit takes seconds.</summary>
    void Fit(Func<Tuning, CancellationToken, Draft> fit);

    /// <summary>A threshold for each joint and for each of its ways, which the prosthetist may take or leave.</summary>
    void Suggest(Dictionary<string, double> thresholds, Dictionary<string, Dictionary<string, double>> wayThresholds);

    /// <summary>The result of a test, to be kept.</summary>
    void Keep(
        FittsResult? fitts = null,
        MotionTestResult? motion = null,
        PostureResult? tac = null,
        LiftResult? fragile = null
    );

    /// <summary>For one that has no result.</summary>
    void Finish(params string[] messages);

    /// <summary>The result of a game.</summary>
    void Count(PostureResult practice);
}
