using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Devices.Hands;
using ProstheticController.Safety;

namespace ProstheticController.Devices.RoHand;

/// <summary>
/// An OYMotion ROHand. It has no time-out, and goes on to its last target whatever becomes of the link. So no target is
/// beyond what the gate allows, or far from where its fingers are.
/// </summary>
internal sealed class RoHandOutput(string path, byte node) : IActuator
{
    /// <summary>A guess: a little under half of the current at which the hand cuts a motor off.</summary>
    public const double LastingA = 0.5;

    private readonly HandSense _sense = new(LastingA);
    private volatile RoHandLink? _link;

    /// <summary>It outlasts the link that it ended, so that the wearer can read it.</summary>
    private volatile string? _refusal;
    private Grip _grip;

    public string Description => $"ROHand on {path}";

    public string? Notice => _refusal ?? _link?.Talk.Notice;

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        Dispose();
        _link = new RoHandLink(path, node, _sense, refusal => _refusal = refusal);
        return _link.Talk.Found.Into(believed, Fingers.ShapeOf(_grip));
    }

    public void Write(in Command command)
    {
        RoHandLink link = _link ?? throw new InvalidOperationException("Connect comes before Write.");
        _grip = command.Grip;
        link.Talk.Follow(command);
    }

    public Feedback? Feel() => _sense.Feel(Uptime.Now);

    /// <summary>Only falls silent, and the hand keeps its grasp.</summary>
    public void Dispose()
    {
        _link?.Dispose();
        _link = null;
    }
}
