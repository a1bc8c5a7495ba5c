using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Devices.Hands;
using ProstheticController.Safety;

namespace ProstheticController.Devices.AbilityHand;

/// <summary>A PSYONIC Ability Hand in position mode. It has the hand joint, and ignores the others.</summary>
internal sealed class AbilityHandOutput(string path) : IActuator
{
    private volatile HandLink? _link;
    private Fingers? _fingers;
    private Grip _grip;

    public string Description => $"Ability Hand on {path}";

    public string? Notice => _link?.Latest?.Notice;

    public JointValues Connect(JointValues believed)
    {
        // An adapter that was unplugged may only fall silent, so the port is always opened anew.
        Dispose();
        _link = new HandLink(path);
        believed[Limb.Hand] = _grip.ClosureOf(_link.FindPose());
        return believed;
    }

    public void Write(in Command command)
    {
        HandLink link = _link ?? throw new InvalidOperationException("Connect comes before Write.");
        _fingers ??= new Fingers(link.FindPose(), command);
        _grip = command.Grip;
        link.Send(_fingers.Follow(command));
    }

    /// <summary>
    /// Only falls silent. The held pose stays in force until the hand times out, whereas telling it to leave API mode
    /// would give up the grasp at once.
    /// </summary>
    public void Dispose()
    {
        _link?.Dispose();
        (_link, _fingers) = (null, null);
    }
}
