using System.Numerics.Tensors;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Exercises;

/// <summary>
/// The wearer brings a drawn hand into one posture after another. Every joint that they can steer counts, so a wrong
/// motion must be undone. This is Simon's Target Achievement Control (TAC) test, and with gentler rules a game. Both
/// know what the wearer wants, and so teach the learner.
/// </summary>
internal sealed class PostureTask : Exercise
{
    public const int MostPostures = 48;
    public const int UsualPostures = 8;

    private const double PauseS = 2;

    /// <summary>Of a joint's range, from its middle.</summary>
    private const double Distance = 0.35;

    // The test's rules are MiniVIE's.
    private static readonly Rules Test = new("tac", Tolerance: 0.05, DwellS: 2, LimitPerJointS: 15);
    private static readonly Rules Game = new("practice", Tolerance: 0.08, DwellS: 0.7, LimitPerJointS: 8);

    private readonly Rules _rules;
    private readonly Scheme _scheme;
    private readonly int[] _joints;
    private readonly int _jointsAtOnce;
    private readonly double[][] _targets;
    private readonly double[] _positions;
    private readonly List<PostureTrial> _trials = [];

    /// <summary>When the target appears, or appeared.</summary>
    private double _shownAtS = PauseS;
    private double _decidedAtS;
    private double? _enteredAtS;
    private double _path;

    private PostureTask(Profile profile, Tuning tuning, Rules rules, int jointsAtOnce, int postures, int seed)
        : base(profile)
    {
        (_rules, _scheme, _joints, _jointsAtOnce) = (
            rules,
            Scheme.Of(profile),
            JointsOf(profile, tuning),
            jointsAtOnce
        );
        if (Obstacle(profile, tuning) is { } obstacle)
        {
            throw obstacle;
        }

        if (jointsAtOnce < 1 || jointsAtOnce > _joints.Length || postures is < 1 or > MostPostures)
        {
            throw new InputException(
                $"the TAC test has 1 to {MostPostures} postures, and with this profile and limb each moves 1 to {_joints.Length} joints",
                "give numbers in those ranges"
            );
        }

        _positions = [.. _joints.Select(_ => (double)Limb.Midway)];
        _targets = [.. Rounds(new Random(seed)).Take(postures)];
    }

    public PostureResult Result => new(_jointsAtOnce, [.. _trials]);

    internal override ExerciseDisplay Display =>
        new(_rules.Kind)
        {
            Posture = new(
                Named(_positions),
                Target is { } target ? Named(target) : null,
                _rules.Tolerance,
                (TimeS - _enteredAtS) / _rules.DwellS,
                Result.Completed.Count()
            ),
        };

    private double[]? Target => TimeS < _shownAtS || IsOver ? null : _targets[_trials.Count];

    private double LimitS => _rules.LimitPerJointS * _jointsAtOnce;

    /// <exception cref="InputException">The profile cannot steer that many joints.</exception>
    public static PostureTask Tac(Profile profile, Tuning tuning, int joints, int postures, int seed) =>
        new(profile, tuning, Test, joints, postures, seed);

    /// <exception cref="InputException">The profile cannot steer any joint.</exception>
    public static PostureTask Practice(Profile profile, Tuning tuning, int seed) =>
        new(profile, tuning, Game, jointsAtOnce: 1, UsualPostures, seed);

    public static int[] JointsOf(Profile profile, Tuning tuning) =>
        VirtualLimb.Steerable(profile, tuning, [.. Limb.HandFirst]) is [_, ..] joints
            ? joints
            : VirtualLimb.Steerable(profile, tuning, [.. Limb.Digits]);

    /// <summary>Why neither the test nor the game can be had; null if they can.</summary>
    public static InputException? Obstacle(Profile profile, Tuning tuning) =>
        JointsOf(profile, tuning) is []
            ? new(
                "steering the drawn hand needs a joint that moves both ways",
                "calibrate both its motions, or assign them in the tuning"
            )
            : null;

    internal override void HandIn(IExerciseResults results)
    {
        if (_rules == Test)
        {
            results.Keep(tac: Result);
        }
        else
        {
            results.Count(Result);
        }
    }

    protected override void Advance(in Snapshot snapshot)
    {
        if (snapshot.Decision is not { } decision)
        {
            return;
        }

        (double stepS, _decidedAtS) = (TimeS - _decidedAtS, TimeS);
        if (Target is { } target)
        {
            double[] before = [.. _positions];
            foreach ((int at, int joint) in _joints.Index())
            {
                double speed = VirtualLimb.Speed(_scheme, decision, snapshot.Tuning, joint);
                _positions[at] = Math.Clamp(_positions[at] + (stepS * speed), 0, 1);
            }

            _path += TensorPrimitives.Distance<double>(before, _positions);
            Judge(target);
        }

        Supervision = new() { Goal = Target is { } next ? WaysTo(next) : default(Ways) };
        double leftS = _shownAtS - TimeS + (Target is null ? 0 : LimitS);
        Prompt = new(_trials.Count, Motions.Rest, Now: Target is not null, LimitS, leftS);
    }

    /// <summary>Every posture once in a random order, and then again.</summary>
    private IEnumerable<double[]> Rounds(Random random)
    {
        IEnumerable<int[]> ways =
        [
            [],
        ];
        ways = _joints.Aggregate(ways, (all, _) =>
            from some in all
            from way in (int[])[-1, 0, 1]
            select (int[])[.. some, way]
        );
        double[][] postures =
        [
            .. from each in ways
            where each.Count(way => way != 0) == _jointsAtOnce
            select each.Select(way => Limb.Midway + (way * Distance)).ToArray(),
        ];
        while (true)
        {
            random.Shuffle(postures);
            foreach (double[] posture in postures)
            {
                yield return posture;
            }
        }
    }

    private Ways WaysTo(double[] target) =>
        Enumerable
            .Range(0, _joints.Length)
            .Where(at => Math.Abs(target[at] - _positions[at]) > _rules.Tolerance / 2)
            .Aggregate(default(Ways), (ways, at) =>
                ways.With(Ways.Number(_joints[at], (float)(target[at] - _positions[at])))
            );

    private void Judge(double[] target)
    {
        bool isInside = target.Zip(_positions).All(joint => Math.Abs(joint.First - joint.Second) <= _rules.Tolerance);
        _enteredAtS = isInside ? _enteredAtS ?? TimeS : null;
        bool isReached = TimeS - _enteredAtS >= _rules.DwellS;
        if (!isReached && TimeS - _shownAtS < LimitS)
        {
            return;
        }

        double straight = Math.Sqrt(_positions.Sum(position => Math.Pow(position - Limb.Midway, 2)));
        _trials.Add(
            new(Named(target), isReached ? _enteredAtS - _shownAtS : null, _path > 0 ? 100 * straight / _path : 0)
        );
        Array.Fill(_positions, Limb.Midway);
        (_shownAtS, _enteredAtS, _path) = (TimeS + PauseS, null, 0);
        (Progress, IsOver) = ((double)_trials.Count / _targets.Length, _trials.Count == _targets.Length);
    }

    private Dictionary<string, double> Named(double[] positions) =>
        _joints.Zip(positions).ToDictionary(joint => Limb.Names[joint.First], joint => Math.Round(joint.Second, 4));

    private sealed record Rules(string Kind, double Tolerance, double DwellS, double LimitPerJointS);
}
