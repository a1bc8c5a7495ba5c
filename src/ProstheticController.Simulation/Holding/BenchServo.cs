using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Devices.Current;
using ProstheticController.Safety;

namespace ProstheticController.Simulation.Holding;

/// <summary>A gripper with one hobby servo, which takes a pulse and gives the mean of its current once in each frame.</summary>
internal sealed class BenchServo : BenchLimb
{
    private const double SpeedPerS = 3;
    private const double MostN = 12;
    private const double NoiseA = 0.02;

    // What it draws when it stands, when it moves freely, and for its load.
    private const double StillA = 0.02;
    private const double MovingA = 0.13;
    private const double AmpsPerNewton = 0.1;

    private readonly Random _random = new(1);
    private (double Sent, double Pulsed, double Now) _position;
    private (double CurrentA, TimeSpan At) _read;
    private double _chargeAs;

    public override string Description => "servo with a current sensor";

    public override JointSet Joints => JointSet.Of(Limb.Hand);

    protected override TimeSpan Pace => TimeSpan.FromMilliseconds(20);

    public override LimbValues ConnectLimb(LimbValues believed)
    {
        believed[Limb.Hand] = (float)_position.Now;
        return believed;
    }

    public override void Write(in Command command) => _position.Sent = command.LimbPositions[Limb.Hand];

    protected override void Move(TimeSpan time)
    {
        double reach = SpeedPerS * time.TotalSeconds;
        double step = Math.Clamp(
            Math.Min(_position.Pulsed, Palm.ReachOf(Limb.Hand, MostN)) - _position.Now,
            -reach,
            reach
        );
        Palm.Press((Limb.Hand, _position.Now += step));
        _chargeAs += time.TotalSeconds * ((step == 0 ? StillA : MovingA) + (AmpsPerNewton * Palm.ForceN));
    }

    protected override void Exchange()
    {
        _read = ((_chargeAs / (Now - _read.At).TotalSeconds) + (NoiseA * ((2 * _random.NextDouble()) - 1)), Now);
        (_chargeAs, _position.Pulsed) = (0, _position.Sent);
    }

    protected override Feedback Told() =>
        Feedback.Of([(Limb.Hand, ForceScale.Usual.TellMean(_read.CurrentA, Now - _read.At))]);
}
