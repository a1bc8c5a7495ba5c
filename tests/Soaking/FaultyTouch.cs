using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>An object in the hand, and the reports of it, which may be late, frozen, noisy or absurd.</summary>
/// <param name="ways">For each joint that feels, the sign of the velocity that closes it; 0 for any other.</param>
internal sealed class FaultyTouch(Scheduler clock, Random random, int[] ways)
{
    public const double MostNoiseN = 1;

    private const double LatestMs = 400;

    private readonly List<(double AtMs, LimbValues Positions, double[] ForcesN)> _history = [];
    private readonly bool _tellsPosition = random.OneIn(2);
    private double[]? _surfaces;
    private double _stiffness;
    private LimbValues _positions;
    private Feedback? _told;

    public Spell Late { get; set; }

    public double FrozenUntilMs { get; set; }

    public double NoisyUntilMs { get; set; }

    public double AbsurdUntilMs { get; set; }

    public int[] Ways => ways;

    /// <summary>When the present object was put there; null if there is none.</summary>
    public double? PutAtMs { get; private set; }

    /// <summary>It lies a little way ahead of each finger, and stays.</summary>
    public void PutObject()
    {
        if (_surfaces is null)
        {
            _surfaces = [.. ways.Select((way, joint) => _positions[joint] + (way * random.Between(0, 0.2)))];
            (_stiffness, PutAtMs) = (random.Scale(5, 200), clock.NowMs);
        }
    }

    public void TakeObject() => (_surfaces, PutAtMs) = (null, null);

    public double ForceAt(int joint, float position) =>
        _surfaces is null ? 0 : _stiffness * Math.Max(0, ways[joint] * (position - _surfaces[joint]));

    public void Follow(LimbValues positions) => _positions = positions;

    public Feedback? Feel()
    {
        _history.RemoveAll(old => old.AtMs < clock.NowMs - LatestMs);
        _history.Add((clock.NowMs, _positions, [.. ways.Select((_, joint) => ForceAt(joint, _positions[joint]))]));
        (double atMs, LimbValues positions, double[] forcesN) = _history.Find(each =>
            each.AtMs >= clock.NowMs - Late.At(clock.NowMs, 0)
        );
        JointFeedback Told(int joint)
        {
            double noise = clock.NowMs < NoisyUntilMs ? 1 : 0.01;
            var told = new JointFeedback(TimeSpan.FromMilliseconds(clock.NowMs - atMs))
            {
                Position = _tellsPosition ? positions[joint] + (float)(noise * random.Between(-0.02, 0.02)) : null,
                ForceN = (float)Math.Abs(forcesN[joint] + (noise * random.Between(-MostNoiseN, MostNoiseN))),
            };
            return clock.NowMs >= AbsurdUntilMs
                ? told
                : random.Pick<JointFeedback>([
                    told with
                    {
                        ForceN = random.Pick<float>([float.NaN, -5, 1e9f, float.NegativeInfinity, 400]),
                    },
                    told with
                    {
                        Position = random.Pick<float>([float.NaN, -7, 7, 0, 1]),
                    },
                    told with
                    {
                        Heat = random.Pick<float>([float.NaN, -1, 0.9f, 1e6f]),
                        IsStalled = true,
                    },
                    told with
                    {
                        Age = TimeSpan.FromSeconds(random.Between(-9, 9)),
                        ForceN = 400,
                    },
                ]);
        }

        // A frozen report claims to be as new as it was.
        return _told =
            clock.NowMs < FrozenUntilMs && _told is not null
                ? _told
                : Feedback.Of(
                    Enumerable
                        .Range(0, Limb.Names.Length)
                        .Where(joint => ways[joint] != 0)
                        .Select(joint => (joint, Told(joint)))
                );
    }
}
