using MathNet.Numerics.Statistics;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Clinic.Exercises;

/// <summary>Records the intent that is decoded while the wearer rests, and suggests thresholds that lie clear of it.</summary>
public sealed class RestSurvey(Profile profile) : Exercise(profile)
{
    private const double RelaxS = 1.5;
    private const double RecordS = 5;

    // Half as much again as nearly all of the rest, and a little more for a joint that was silent.
    private const double Factor = 1.5;
    private const double Margin = 0.05;
    private const double Highest = 0.95;

    private readonly List<LimbValues> _intents = [];
    private JointSet _limb;

    /// <summary>For each joint that the limb has, one that serves both ways.</summary>
    public Dictionary<string, double> Thresholds =>
        _limb.Numbers.ToDictionary(joint => Limb.Names[joint], joint => ClearOf(intent => Math.Abs(intent[joint])));

    /// <summary>Likewise one for each way, by the name of its setting.</summary>
    internal Dictionary<string, Dictionary<string, double>> WayThresholds =>
        _limb.Numbers.ToDictionary(
            joint => Limb.Names[joint],
            joint =>
                ((int[])[-1, 1]).ToDictionary(
                    way => WayTuning.ThresholdOf(joint, way).Name,
                    way => ClearOf(intent => Math.Max(0, way * intent[joint]))
                )
        );

    internal override ExerciseDisplay Display => new("rest");

    internal override void HandIn(IExerciseResults results) => results.Suggest(Thresholds, WayThresholds);

    protected override void Advance(in Snapshot snapshot)
    {
        _limb = snapshot.Tuning.LimbJoints;
        if (TimeS > RelaxS && snapshot.Decision is { } decision)
        {
            _intents.Add(decision.LimbIntent);
        }

        Prompt = new(0, Motions.Rest, Now: true, RelaxS + RecordS, RelaxS + RecordS - TimeS);
        (Progress, IsOver) = (TimeS / (RelaxS + RecordS), TimeS >= RelaxS + RecordS);
    }

    private double ClearOf(Func<LimbValues, double> strength) =>
        Math.Round(Math.Min(Highest, Margin + (Factor * _intents.Select(strength).DefaultIfEmpty().Quantile(0.99))), 2);
}
