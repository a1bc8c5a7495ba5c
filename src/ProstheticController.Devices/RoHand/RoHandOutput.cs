using ProstheticController.Control;
using ProstheticController.Devices.Hands;
using ProstheticController.Safety;

namespace ProstheticController.Devices.RoHand;

/// <summary>
/// An OYMotion ROHand. It has no time-out, and goes on to its last target whatever becomes of the link. So no target is
/// beyond where the gate has put the hand, or far from where its fingers are.
/// </summary>
internal sealed class RoHandOutput(string path, byte node) : IActuator
{
    private volatile RoHandLink? _link;

    /// <summary>It outlasts the link that it ended, so that the wearer can read it.</summary>
    private volatile string? _refusal;
    private Fingers? _fingers;
    private Grip _grip;

    public string Description => $"ROHand on {path}";

    public string? Notice => _refusal ?? _link?.Notice;

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        Dispose();
        _link = new RoHandLink(path, node, refusal => _refusal = refusal);
        return _link.Found.Into(believed, Fingers.ShapeOf(_grip));
    }

    public void Write(in Command command)
    {
        RoHandLink link = _link ?? throw new InvalidOperationException("Connect comes before Write.");
        (Command now, Fingers fingers) = (command, _fingers ??= new Fingers(link.Found, command));
        _grip = command.Grip;
        link.Send(present => fingers.Follow(now, present));
    }

    /// <summary>Only falls silent, and the hand keeps its grasp.</summary>
    public void Dispose()
    {
        _link?.Dispose();
        (_link, _fingers) = (null, null);
    }
}
