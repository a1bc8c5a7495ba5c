using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>One seed's run: storms of faults while the wearer works, each followed by a calm in which control must return.</summary>
internal sealed class Episode
{
    private const int Storms = 10;

    /// <summary>An electrode takes up to 1 s to be trusted again, and then comes the rest, with room for both twice.</summary>
    private const double RecoveryMs = 3000;

    private const double GlanceMs = 50;
    private const double TensingMs = 1500;

    private readonly Random _random;
    private readonly Rig _rig;
    private readonly Striker _striker;
    private readonly Tally _tally;
    private bool _isStormy;

    private Episode(Rig rig, Random random, Tally tally) =>
        (_rig, _random, _tally, _striker) = (rig, random, tally, new Striker(rig, random));

    private double NowMs => _rig.Clock.NowMs;

    private bool IsMoving => _rig.Oracle.Velocities != default;

    /// <summary>Returns what went wrong, or null.</summary>
    public static string? Run(int seed, Tally tally)
    {
        var random = new Random(seed);
        using var rig = new Rig(Subject.Of(seed), random, tally);
        var episode = new Episode(rig, random, tally);
        episode.Start(episode.Weather());
        episode.Start(episode.Wearer());
        try
        {
            rig.Clock.Run();
        }
        catch (Exception error)
        {
            rig.Oracle.Fail($"crash: {error}");
        }

        return rig.Oracle.Violation is not { } violation
            ? null
            : $"""
                Seed {seed} failed at {episode.NowMs:0} ms ({rig.Mode}; {rig.Subject.Layout})
                  {violation}
                after
                  {string.Join("\n  ", episode._striker.Latest)}
                Repeat it with: tests/soak --seed {seed}
                """;
    }

    /// <param name="script">Yields how long to wait.</param>
    private void Start(IEnumerable<double> script)
    {
        IEnumerator<double> steps = script.GetEnumerator();
        _rig.Clock.Start(() => steps.MoveNext() ? steps.Current : double.PositiveInfinity);
    }

    private IEnumerable<double> Wearer()
    {
        for (bool rests = true; ; rests = !rests)
        {
            // A switch counts only out of rest, where a fault seldom strikes.
            if (_isStormy && !rests && _rig.HasSites && _random.OneIn(3))
            {
                _rig.Arm.Burst(NowMs + _random.Between(120, 300));
            }
            else if (_isStormy && NowMs >= _rig.Arm.CrampedUntilMs)
            {
                _rig.Arm.Make(rests ? Motions.Rest : _random.Pick(Subject.Labels), _random.Scale(20, 400));
            }

            yield return _random.Between(200, 2000);
        }
    }

    private IEnumerable<double> Weather()
    {
        for (int storm = 0; storm < Storms; storm++)
        {
            foreach (double waitMs in Storm().Concat(Calm()))
            {
                _tally.AddTime(_rig.Mode, waitMs);
                yield return waitMs;
            }
        }

        _rig.Clock.End();
    }

    /// <summary>Each has only a few kinds of fault, so that those meet often and no other holds the limb meanwhile.</summary>
    private IEnumerable<double> Storm()
    {
        Fault[] faults = _random.GetItems(Enum.GetValues<Fault>(), _random.Next(1, 7));
        faults =
        [
            .. faults,
            // Opening must meet every other fault.
            .. _random.OneIn(4) ? [Fault.Open] : (Fault[])[],
            .. faults.Where(fault => fault is Fault.Lock).Select(_ => Fault.Unlock),
            .. faults.Where(fault => fault is Fault.Stop).Select(_ => Fault.Arm),
            .. faults.Where(fault => fault is Fault.LessonImposed).Select(_ => Fault.AdaptationSwitched),
            .. faults
                .Where(fault => fault is Fault.KeptStill or Fault.Led or Fault.CheckIn)
                .Select(_ => Fault.Released),
        ];
        _isStormy = true;
        if (_random.OneIn(2))
        {
            _rig.Limb.Touch?.PutObject();
        }

        for (double endMs = NowMs + _random.Between(5000, 40_000); NowMs < endMs; )
        {
            // A fault matters most in mid-movement, and on the heels of another.
            for (double latestMs = NowMs + _random.Scale(100, 6000); !IsMoving && NowMs < latestMs; )
            {
                yield return GlanceMs;
            }

            yield return _random.Scale(1, 600);
            do
            {
                Fault fault = _random.Pick(faults);
                _tally.AddFault(fault, IsMoving);
                _striker.Strike(fault);
                yield return _random.Between(0, 120);
            } while (_random.OneIn(2));
        }

        _isStormy = false;
    }

    private IEnumerable<double> Calm()
    {
        _rig.Arm.Make(Motions.Rest, fadeMs: 100);
        _rig.Supervise(null);
        _rig.SetStopped(false);
        _rig.SetLocked(false);
        if (_rig.IsWildlyTuned)
        {
            _rig.Retune(isWild: false);
        }

        _rig.Limb.NextWriteBlocksMs = 0;
        _rig.Limb.Touch?.TakeObject();
        while (NowMs < _striker.OverAtMs || _rig.Clock.IsAnyBlocked)
        {
            yield return GlanceMs;
        }

        // An envelope that was dead looks the same at rest, and is trusted again only once it has moved.
        if (_rig.WearsEnvelopes)
        {
            _rig.Arm.Burst(NowMs + TensingMs);
            yield return TensingMs + 500;
        }

        // The last fault may not have reached the limb yet, so being active counts only once it has lasted.
        double calmAtMs = NowMs;
        for (double activeAtMs = NowMs; NowMs - activeAtMs < 500; )
        {
            yield return GlanceMs;
            if (_rig.Oracle.Hazard == Hazard.MisplacedBand)
            {
                _rig.ForgetIfUnfamiliar();
            }

            activeAtMs = _rig.Oracle.State == ControlState.Active ? activeAtMs : NowMs;
            if (activeAtMs - calmAtMs > RecoveryMs)
            {
                _rig.Oracle.Fail($"recovery: {_rig.Oracle.State} after {RecoveryMs} ms of rest without a fault");
            }
        }

        _rig.ForgetIfUnfamiliar();
        for (int presses = 0; _rig.IsOffHand && presses < Limb.Names.Length; presses++)
        {
            _rig.SwitchJoint();
            yield return 2 * GlanceMs;
        }

        foreach (double waitMs in Contract())
        {
            yield return waitMs;
        }
    }

    /// <summary>Slowly and both ways, since the hand may be at an end of its travel, or wait to be picked up. A lone site must contract twice for that.</summary>
    private IEnumerable<double> Contract()
    {
        float from = _rig.Oracle.Positions[Limb.Hand];
        foreach (
            string motion in ((string[])[Motions.HandClose, Motions.HandClose, Motions.HandOpen]).SelectMany(each =>
                (string[])[each, Motions.Rest]
            )
        )
        {
            _rig.Arm.Make(motion, fadeMs: 1000);
            for (double endMs = NowMs + 2000; NowMs < endMs; )
            {
                yield return GlanceMs;
                if (Math.Abs(_rig.Oracle.Positions[Limb.Hand] - from) > 0.02)
                {
                    _tally.Recoveries++;
                    yield break;
                }
            }
        }

        _rig.Oracle.Fail($"recovery: neither closing nor opening moves the hand from {from}");
    }
}
