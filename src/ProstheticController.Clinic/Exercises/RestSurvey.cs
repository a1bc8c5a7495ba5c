using MathNet.Numerics.Statistics;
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

    private readonly List<JointValues> _intents = [];

    public Dictionary<string, double> Thresholds =>
        Limb
            .Joints.Index()
            .ToDictionary(
                joint => joint.Item,
                joint =>
                    Math.Round(
                        Math.Min(
                            Highest,
                            Margin
                                + (
                                    Factor
                                    * _intents
                                        .Select(intent => (double)Math.Abs(intent[joint.Index]))
                                        .DefaultIfEmpty()
                                        .Quantile(0.99)
                                )
                        ),
                        2
                    )
            );

    internal override ExerciseDisplay Display => new("rest");

    internal override void HandIn(IExerciseResults results) => results.Suggest(Thresholds);

    protected override void Advance(in Snapshot snapshot)
    {
        if (TimeS > RelaxS && snapshot.Decision is { } decision)
        {
            _intents.Add(decision.Intent);
        }

        Prompt = new(0, Motions.Rest, Now: true, RelaxS + RecordS, RelaxS + RecordS - TimeS);
        (Progress, IsOver) = (TimeS / (RelaxS + RecordS), TimeS >= RelaxS + RecordS);
    }
}
