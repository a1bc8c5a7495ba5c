using ProstheticController.Control;
using ProstheticController.Recordings;

namespace ProstheticController.Simulation;

/// <summary>A simulated wearer who makes each motion in turn, and rests between them.</summary>
public sealed class SimulatedSensor(SimulatedWearer wearer, IEnumerable<string> labels) : PacedSensor(wearer.Layout)
{
    private const double RestMs = 1000;
    private const double MotionMs = 1000;

    private static readonly double[] Efforts = [1, 0.8];

    private readonly string[] _motions =
    [
        .. labels.Where(label => label != Motions.Rest && SimulatedWearer.CanMake(label)),
    ];
    private volatile string _cue = Motions.Rest;
    private int _framesUntilCue = wearer.Layout.FramesIn(RestMs);
    private int _motionsMade;

    public override string Description => "simulated wearer";

    /// <summary>What the wearer was last asked to do.</summary>
    public string Cue => _cue;

    protected override bool Next(Span<float> frame)
    {
        if (_motions.Length > 0 && _framesUntilCue-- == 0)
        {
            bool moves = _cue == Motions.Rest;
            (int round, int turn) = Math.DivRem(_motionsMade, _motions.Length);
            wearer.Cue(_cue = moves ? _motions[turn] : Motions.Rest, Efforts[round % Efforts.Length]);
            _framesUntilCue = wearer.Layout.FramesIn(moves ? MotionMs : RestMs);
            _motionsMade += moves ? 1 : 0;
        }

        wearer.Next(frame);
        return true;
    }
}
