using System.Numerics;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Exercises;

/// <summary>
/// Ameri's Fitts test: two joints steer a cursor into targets, at the speeds that they would give the limb. A limb that
/// has only one joint steers it along a line.
/// </summary>
public sealed class FittsTest : Exercise
{
    private const double DwellS = 1;
    private const double LimitS = 15;
    private const double PauseS = 1.5;

    // The paper's blocks, between which the wearer rests for longer.
    private const int BlockTargets = 12;
    private const double BlockPauseS = 6;

    private const float Edge = 1.25f;
    private const double TracePeriodS = 0.1;

    private readonly Scheme _scheme;
    private readonly FittsTarget[] _targets;
    private readonly List<FittsTrial> _trials = [];
    private readonly double _stepS;
    private List<float[]> _trace = [];

    /// <summary>Since the target appeared; negative in the pause before.</summary>
    private double _elapsedS = -PauseS;
    private double? _enteredS;
    private double _path;
    private int _overshoots;

    /// <exception cref="InputException">The profile cannot move enough joints both ways.</exception>
    public FittsTest(Profile profile, Tuning tuning, int targets, int seed)
        : base(profile)
    {
        if (Obstacle(profile, tuning) is { } obstacle)
        {
            throw obstacle;
        }

        (_scheme, Joints) = (Scheme.Of(profile), SteeringJoints(profile, tuning));
        FittsTarget[] shuffled = [.. Joints.Count == 1 ? FittsTarget.AlongALine : FittsTarget.All];
        new Random(seed).Shuffle(shuffled);
        (_targets, _stepS) = (
            shuffled[..targets],
            profile.Layout.FramesIn(profile.FrontEnd.StepMs) / profile.Layout.RateHz
        );
    }

    public IReadOnlyList<int> Joints { get; }

    public Vector2 Cursor { get; private set; }

    /// <summary>Null during a pause.</summary>
    public FittsTarget? Target => _elapsedS < 0 || IsOver ? null : _targets[_trials.Count];

    /// <summary>How much of the dwell has passed; null outside the target.</summary>
    public double? Dwelt => (_elapsedS - _enteredS) / DwellS;

    public FittsResult Result => new([.. Joints.Select(joint => Limb.Names[joint])], [.. _trials]);

    internal override ExerciseDisplay Display => new("fitts") { Cursor = new(Joints, Cursor, Target, Dwelt) };

    /// <summary>Why the test cannot be taken; null if it can.</summary>
    internal static InputException? Obstacle(Profile profile, Tuning tuning) =>
        (tuning.LimbJoints.Names, SteeringJoints(profile, tuning).Length) switch
        {
            ([string only], 0) => new(
                $"the Fitts test needs the {only} to move both ways",
                "calibrate both its motions, or assign them in the tuning"
            ),
            ([_, _, ..], < 2) => new(
                "the Fitts test needs two joints that move both ways",
                "calibrate more motions, or assign them in the tuning"
            ),
            _ => null,
        };

    internal override void HandIn(IExerciseResults results) => results.Keep(fitts: Result);

    protected override void Advance(in Snapshot snapshot)
    {
        if (snapshot.Decision is not { } decision)
        {
            return;
        }

        FittsTarget? shown = Target;
        _elapsedS = shown is null ? Math.Min(0, _elapsedS + _stepS) : _elapsedS + _stepS;
        Prompt = new(
            _trials.Count,
            Motions.Rest,
            Target is not null,
            LimitS,
            Target is null ? -_elapsedS : LimitS - _elapsedS
        );
        if (shown is not null)
        {
            float up = Joints is [_, int second] ? VirtualLimb.Speed(_scheme, decision, snapshot.Tuning, second) : 0;
            Move(new Vector2(VirtualLimb.Speed(_scheme, decision, snapshot.Tuning, Joints[0]), up), shown);
        }
    }

    private static int[] SteeringJoints(Profile profile, Tuning tuning) =>
        [
            .. VirtualLimb
                .Steerable(
                    profile,
                    tuning,
                    [.. ((int[])[Limb.Wrist, Limb.Forearm, Limb.Hand]).Union(JointSet.Every.Numbers)]
                )
                .Take(2),
        ];

    private void Move(Vector2 velocity, FittsTarget target)
    {
        Vector2 next = Vector2.Clamp(Cursor + ((float)_stepS * velocity), new(-Edge), new(Edge));
        (_path, Cursor) = (_path + Vector2.Distance(Cursor, next), next);
        if (_elapsedS >= _trace.Count * TracePeriodS)
        {
            _trace.Add([MathF.Round(Cursor.X, 3), MathF.Round(Cursor.Y, 3)]);
        }

        bool isInside = Vector2.Distance(Cursor, target.Centre) <= target.Width / 2;
        _overshoots += !isInside && _enteredS is not null ? 1 : 0;
        _enteredS = isInside ? _enteredS ?? _elapsedS : null;

        // Half a step allows for the rounding of a sum of steps.
        bool reached = _elapsedS - _enteredS > DwellS - (_stepS / 2);
        if (reached || _elapsedS > LimitS - (_stepS / 2))
        {
            _trials.Add(
                new(
                    target,
                    reached ? _enteredS : null,
                    _overshoots,
                    _path > 0 ? 100 * Cursor.Length() / _path : 0,
                    _trace
                )
            );
            (Cursor, _trace, _enteredS, _path, _overshoots) = (default, [], null, 0, 0);
            _elapsedS = _trials.Count % BlockTargets == 0 ? -BlockPauseS : -PauseS;
            (Progress, IsOver) = ((double)_trials.Count / _targets.Length, _trials.Count == _targets.Length);
        }
    }
}
