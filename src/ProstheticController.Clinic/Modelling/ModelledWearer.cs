using ProstheticController.Control.Movement;

namespace ProstheticController.Clinic.Modelling;

/// <summary>
/// Steers a drawn limb a joint at a time. They see it late, let go early to allow for that, push harder when it is slow,
/// and try again when it errs. With practice they learn how early to let go, and how hard each motion must be. They never
/// learn a better pattern, so they serve to compare controllers, and do not predict a person.
/// </summary>
internal sealed class ModelledWearer(RecordedMuscles muscles)
{
    /// <summary>From the limb's movement to the muscles' answer (Willett 2019).</summary>
    private const double ReactionS = 0.2;

    /// <summary>People need about this long between two tries (van de Kamp 2013).</summary>
    private const double PauseS = 0.35;

    /// <summary>They aim to close a gap in this long, at a speed between the next two, in ranges a second.</summary>
    private const double ApproachS = 0.8;
    private const double Slowest = 0.15;
    private const double Fastest = 0.7;

    /// <summary>By then they expect to see the limb move, and after the next they give up.</summary>
    private const double DueS = 0.55;
    private const double PatienceS = 3;

    /// <summary>They let go when they have seen this much travel that they did not want.</summary>
    private const double MostAstray = 0.04;

    /// <summary>How much of an error in timing or effort each try puts right.</summary>
    private const double LearningRate = 0.3;

    private readonly Queue<(double TimeS, Dictionary<string, double> Positions)> _unseen = [];
    private readonly Dictionary<string, double> _pushes = [];
    private Dictionary<string, double>? _seen;
    private double _leadS = ReactionS + 0.1;
    private Try? _try;
    private Try? _ended;
    private double _freeAtS;

    /// <param name="target">Null while there is none, and the limb has been put back.</param>
    public void Watch(
        double timeS,
        Dictionary<string, double> positions,
        Dictionary<string, double>? target,
        double tolerance
    )
    {
        _unseen.Enqueue((timeS, positions));
        while (_unseen.Peek().TimeS <= timeS - ReactionS)
        {
            _seen = _unseen.Dequeue().Positions;
        }

        if (target is null || _seen is null)
        {
            Relax(timeS);
            _ended = null;
        }
        else if (_try is not null)
        {
            GoOn(_try, timeS, _seen);
        }
        else if (timeS >= _freeAtS)
        {
            Learn(_seen);
            Begin(timeS, _seen, target, tolerance);
        }
    }

    private void Begin(
        double timeS,
        Dictionary<string, double> seen,
        Dictionary<string, double> target,
        double tolerance
    )
    {
        (string joint, double gap) = target
            .Select(each => (each.Key, Gap: each.Value - seen[each.Key]))
            .MaxBy(each => Math.Abs(each.Gap));
        if (Math.Abs(gap) > 0.9 * tolerance)
        {
            string motion = Limb.MotionOf(Limb.Names.IndexOf(joint), Math.Sign(gap));
            _try = new(motion, joint, gap, Math.Clamp(Math.Abs(gap) / ApproachS, Slowest, Fastest), timeS, seen)
            {
                LatestS = timeS,
            };
            muscles.Contract(motion);
            Exert(_try);
        }
    }

    private void GoOn(Try going, double timeS, Dictionary<string, double> seen)
    {
        (double lastedS, double done) = (timeS - going.StartS, going.DoneIn(seen));
        going.MovedAtS = done > 0 ? going.MovedAtS ?? timeS : null;

        // Until they have watched it move for a moment, they trust that it does as they meant.
        double watchedS = timeS - going.MovedAtS ?? 0;
        bool trusts = watchedS < ReactionS && (lastedS < DueS || done > 0);
        going.SeenSpeed = trusts ? going.Speed : done / Math.Max(watchedS, ReactionS);
        if (!trusts)
        {
            double shortfall = Math.Log(Math.Clamp(going.Speed / Math.Max(going.SeenSpeed, 1e-3), 0.5, 2));
            going.Extra += (timeS - going.LatestS) * shortfall / 2;
            Exert(going);
        }

        going.LatestS = timeS;
        double expected = trusts ? going.Speed * (lastedS + _leadS - DueS + 0.15) : done + (going.SeenSpeed * _leadS);
        double astray = seen.Sum(joint => Math.Abs(joint.Value - going.From[joint.Key])) - Math.Max(0, done);
        going.HasArrived = expected >= Math.Abs(going.Gap);
        if (going.HasArrived || astray > MostAstray || lastedS > PatienceS)
        {
            Relax(timeS);
        }
    }

    private void Relax(double timeS)
    {
        if (_try is not null)
        {
            (_ended, _try, _freeAtS) = (_try, null, timeS + ReactionS + PauseS);
            muscles.Relax();
        }
    }

    private void Learn(Dictionary<string, double> seen)
    {
        if (_ended is not { } ended)
        {
            return;
        }

        // A try that did nothing was too gentle. One that did something tells of the timing.
        double done = ended.DoneIn(seen);
        double push =
            _pushes.GetValueOrDefault(ended.Motion) + (LearningRate * (done > 0 ? ended.Extra : ended.Extra + 0.4));
        _pushes[ended.Motion] = Math.Clamp(push, -0.7, 0.9);
        double overS =
            ended.HasArrived && done > 0 ? (done - Math.Abs(ended.Gap)) / Math.Max(ended.Speed, ended.SeenSpeed) : 0;
        (_leadS, _ended) = (Math.Clamp(_leadS + (LearningRate * Math.Clamp(overS, -0.3, 0.3)), 0, 1), null);
    }

    /// <summary>They begin from the belief that speed rises with the square of effort.</summary>
    private void Exert(Try going) =>
        muscles.Effort = Math.Min(
            1.6,
            Math.Sqrt(going.Speed) * Math.Exp(_pushes.GetValueOrDefault(going.Motion) + going.Extra)
        );

    /// <param name="Gap">How far the joint was seen to be from its target, with its sign.</param>
    /// <param name="Speed">The one that they aim for.</param>
    private sealed record Try(
        string Motion,
        string Joint,
        double Gap,
        double Speed,
        double StartS,
        Dictionary<string, double> From
    )
    {
        public double LatestS { get; set; }

        public double? MovedAtS { get; set; }

        public double SeenSpeed { get; set; }

        /// <summary>The logarithm of how much harder they push than they began.</summary>
        public double Extra { get; set; }

        public bool HasArrived { get; set; }

        public double DoneIn(Dictionary<string, double> seen) => Math.Sign(Gap) * (seen[Joint] - From[Joint]);
    }
}
