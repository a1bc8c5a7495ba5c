using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Schemes;

namespace ProstheticController.Tests.Soaking;

/// <summary>Makes up a limb's joints and hardware limits, and tunings that often ask for more than those.</summary>
internal sealed class Tuner
{
    private readonly Random _random;
    private readonly Bounds[] _hardware;
    private readonly HardwareLimits _configured;
    private readonly double _misplacedSpeed;
    private readonly int[] _joints;

    public Tuner(Random random)
    {
        (_random, _misplacedSpeed) = (random, random.OneIn(4) ? random.NextDouble() : 0);
        _hardware = [.. Limb.Names.Select(_ => random.OneIn(2) ? new Bounds(5, 100, 0, 1) : Workable())];
        var config = new JsonObject();
        foreach ((string joint, Bounds bounds) in Limb.Names.Zip(_hardware))
        {
            config[joint] = new JsonObject
            {
                ["max_speed"] = bounds.Speed,
                ["max_acceleration"] = bounds.Acceleration,
                ["min_position"] = bounds.Low,
                ["max_position"] = bounds.High,
            };
        }

        // Every limb has a hand, since that is what shows a recovery.
        (bool lacksSome, bool hasMore) = (random.OneIn(4), random.OneIn(2));
        _joints =
        [
            .. Enumerable
                .Range(0, Limb.Names.Length)
                .Where(joint =>
                    joint > Limb.Hand
                        ? hasMore && !random.OneIn(3)
                        : !lacksSome || joint == Limb.Hand || random.OneIn(3)
                ),
        ];
        if (random.OneIn(3))
        {
            bool Feels(int joint) =>
                _joints.Contains(joint)
                && joint != Limb.ThumbTurn
                && (HasFingers ? Limb.Digits.Contains(joint) : joint == Limb.Hand);
            Ways =
            [
                .. Limb.Names.Select(
                    (_, joint) =>
                        !Feels(joint) ? 0
                        : random.OneIn(4) ? -1
                        : 1
                ),
            ];
            config["max_force_n"] = LimitN = random.OneIn(4) ? null : random.Scale(2, 20);
        }

        _configured = new HardwareLimits(Settings.Parse(config.ToJsonString(), "soak"))
        {
            LimbJoints = JointSet.Of(_joints),
        };
    }

    /// <summary>For each joint that feels, the way that closes it, which no tuning changes. Null if the limb can tell nothing.</summary>
    public int[]? Ways { get; }

    public double? LimitN { get; }

    public bool LacksJoints => _joints.Count(joint => joint <= Limb.Hand) < Limb.Joints.Length;

    public bool HasFingers => _joints.Intersect(Limb.Digits).Any();

    /// <param name="isWild">Any value in range will do, even one that leaves the limb useless.</param>
    /// <returns>The tuning for the controller, and the limits that the oracle holds it to.</returns>
    public (Tuning Tuning, Bounds[] Limits) Next(Profile profile, bool isWild)
    {
        Bounds[] asked = [.. Limb.Names.Select(_ => isWild ? Wild() : Workable())];
        bool byPosition = profile.Regression is not null && _random.OneIn(2);
        Tuning usual = Tuning.For(profile);
        Tuning tuning = usual with
        {
            Rejection = isWild ? _random.NextDouble() : usual.Rejection,
            Responsiveness = isWild ? _random.NextDouble() : usual.Responsiveness,
            RampMs = _random.OneIn(2) ? 0 : _random.Between(0, isWild ? 2000 : 400),
            LongestContractionS = _random.Scale(2, 12),
            MaxFailedElectrodes = _random.Next(9),
            DegradedSpeed = _random.Between(0.1, 1),
            MisplacedSpeed = _misplacedSpeed,
            UnfamiliarMargin = isWild ? _random.Between(0, 5) : usual.UnfamiliarMargin,
            Adaptation = !_random.OneIn(4),
            Grasp = new(IsGentle: _random.OneIn(4), StopsAtContact: !_random.OneIn(3)),
            Substitution = _random.Pick(Enum.GetValues<Substitution>()),
            TwoSite = profile.Sites is null ? usual.TwoSite : Switching(usual.TwoSite, isWild),
            AllJoints = [.. usual.AllJoints.Zip(asked, (joint, bounds) => new JointTuning(
                        _random.Between(isWild ? 0 : 0.5, 5),
                        isWild ? _random.Between(0, 0.95) : joint.Threshold,
                        _random.OneIn(4) ? -1 : 1,
                        bounds.Speed,
                        bounds.Acceleration,
                        bounds.Low,
                        bounds.High
                    )
                    {
                        IsLocked = isWild && _random.OneIn(8),
                        ByPosition = byPosition && !_random.OneIn(4),
                        Falling = NextWay(joint, isWild),
                        Rising = NextWay(joint, isWild),
                    })],
        };

        tuning = tuning with
        {
            AllJoints =
            [
                .. tuning.AllJoints.Select(
                    (own, joint) => Ways?[joint] is not (null or 0) ? own with { Direction = Ways[joint] } : own
                ),
            ],
        };

        // No lock of the tuning keeps the wearer from opening the hand.
        bool IsKept(int joint) => tuning.AllJoints[joint].IsLocked && !JointSet.FingeredHand.Has(joint);
        Bounds[] limits = [.. asked.Zip(_hardware, (bounds, hardware) => bounds.Within(hardware))];
        return (
            _configured.Clamp(tuning),
            [.. limits.Select((own, joint) => _joints.Contains(joint) && !IsKept(joint) ? own : own with { Speed = 0 })]
        );
    }

    private WayTuning NextWay(JointTuning usual, bool isWild) =>
        new(
            _random.OneIn(3) ? _random.Between(isWild ? 0 : 0.5, 5) : null,
            !_random.OneIn(3) ? null
                : isWild ? _random.Between(0, 0.95)
                : usual.Threshold * _random.Between(1, 1.2)
        );

    private TwoSiteTuning Switching(TwoSiteTuning usual, bool isWild) =>
        usual with
        {
            Wins = _random.Pick(Enum.GetValues<WinRule>()),
            Switching = _random.Pick(Enum.GetValues<SwitchMethod>()),
            OneSite = isWild ? _random.Pick(Enum.GetValues<OneSiteRule>()) : usual.OneSite,
            TimeoutS = _random.OneIn(3) ? 0 : _random.Scale(0.5, 10),
            LongOpen = _random.Pick(
                (string[])[GripShape.None, GripShape.Next, .. GripShape.Shipped.Select(grip => grip.Name)]
            ),
            LongOpenMs = 500,
            Levels = isWild
                ?
                [
                    .. usual.Levels.Select(_ => new SiteLevels(
                        _random.Scale(0.02, 2),
                        _random.Scale(0.02, 2),
                        _random.Scale(0.02, 2)
                    )),
                ]
                : usual.Levels,
        };

    /// <summary>Half have the whole travel, since only then may a joint that stops itself be driven on at its end.</summary>
    private Bounds Workable()
    {
        (double low, double high) = _random.OneIn(2) ? (0, 1) : (_random.Between(0, 0.3), _random.Between(0.7, 1));
        return new(_random.Scale(0.1, 5), _random.Scale(0.5, 100), low, high);
    }

    private Bounds Wild()
    {
        double low = _random.NextDouble();
        return new(
            _random.OneIn(8) ? 0 : _random.Scale(0.01, 5),
            _random.Scale(0.1, 100),
            low,
            _random.OneIn(8) ? low : _random.Between(low, 1)
        );
    }
}
