using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Exercises;

public sealed record MotionTestResult(MotionTest Overall, Dictionary<string, MotionTest> Motions);

/// <summary>Kuiken's Motion Test, live: each motion is cued in a random order, until it is completed or times out.</summary>
public sealed class CuedMotionTest : Exercise
{
    private const double RelaxS = 2;

    /// <summary>For a wearer who never leaves rest.</summary>
    private const double LongestS = 8;

    private readonly string[] _cues;
    private readonly List<ReplayedTrial> _trials = [];
    private List<Decision> _decisions = [];
    private double _cueAtS = RelaxS;

    /// <exception cref="InputException">The profile has no classes that the limb can make.</exception>
    public CuedMotionTest(Profile profile, Tuning tuning, int repetitions, int seed)
        : base(profile)
    {
        if (Obstacle(profile, tuning) is { } obstacle)
        {
            throw obstacle;
        }

        _cues =
        [
            .. Enumerable
                .Repeat(MotionsOf(profile, tuning).Where(tuning.SuitsLimb), repetitions)
                .SelectMany(round => round),
        ];
        new Random(seed).Shuffle(_cues);
    }

    public MotionTestResult Result =>
        new(
            MotionTest.Of(_trials, Profile.Labels),
            Profile
                .Labels.Intersect(_cues)
                .ToDictionary(
                    label => label,
                    label => MotionTest.Of(_trials.Where(each => each.Trial.Label == label), Profile.Labels)
                )
        );

    internal override ExerciseDisplay Display => new("motion");

    /// <summary>Why the test cannot be taken; null if it can.</summary>
    internal static InputException? Obstacle(Profile profile, Tuning tuning) =>
        MotionsOf(profile, tuning) switch
        {
            [] => new(
                "the Motion Test needs a profile that decides between motions",
                "use the Fitts test for this one"
            ),
            var motions when !motions.Any(tuning.SuitsLimb) => new(
                "the Motion Test needs a motion that the limb can make",
                "calibrate one, or assign one in the tuning"
            ),
            _ => null,
        };

    internal override void HandIn(IExerciseResults results) => results.Keep(motion: Result);

    protected override void Advance(in Snapshot snapshot)
    {
        (string cue, double sinceS) = (_cues[_trials.Count], TimeS - _cueAtS);
        Prompt =
            sinceS < 0
                ? new(2 * _trials.Count, cue, Now: false, RelaxS, -sinceS)
                : new((2 * _trials.Count) + 1, cue, Now: true, LongestS, LongestS - sinceS);
        if (sinceS >= 0 && snapshot.Decision is { Accepted: not null } decision)
        {
            _decisions.Add(decision with { Motion = decision.Accepted });
        }

        bool timedOut = _decisions is [var first, ..]
            ? snapshot.Decision?.TimeS - first.TimeS > MotionTest.LimitS
            : sinceS >= LongestS;
        if (
            timedOut
            || _decisions.Count(each => Profile.Labels[each.Motion!.Value] == cue) == MotionTest.DecisionsToComplete
        )
        {
            _trials.Add(new ReplayedTrial(new Trial(cue, []), _decisions));
            (_decisions, _cueAtS) = ([], TimeS + RelaxS);
            (Progress, IsOver) = ((double)_trials.Count / _cues.Length, _trials.Count == _cues.Length);
        }
    }

    private static string[] MotionsOf(Profile profile, Tuning tuning) =>
        [.. Scheme.Of(profile).Classes.Where(label => tuning.MotionOf(label) != Motions.Rest)];
}
