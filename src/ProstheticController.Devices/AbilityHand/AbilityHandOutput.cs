using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Devices.Hands;
using ProstheticController.Safety;

namespace ProstheticController.Devices.AbilityHand;

/// <summary>A PSYONIC Ability Hand in position mode. It has the hand and its digits, and ignores the other joints.</summary>
internal sealed class AbilityHandOutput(string path) : IActuator
{
    private readonly HandSense _sense = NewSense();
    private volatile HandLink? _link;
    private Fingers? _fingers;
    private Grip _grip;

    public string Description => $"Ability Hand on {path}";

    public string? Notice => _link?.Latest?.Notice;

    /// <summary>The current is a guess, since the maker gives none.</summary>
    public static HandSense NewSense() => new(lastingA: 1.5, mayLackSensors: true);

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        // An adapter that was unplugged may only fall silent, so the port is always opened anew.
        Dispose();
        _link = new HandLink(path, _sense);
        return _link.FindPose().Into(believed, Fingers.ShapeOf(_grip));
    }

    public void Write(in Command command)
    {
        HandLink link = _link ?? throw new InvalidOperationException("Connect comes before Write.");
        _fingers ??= new Fingers(link.FindPose(), command);
        _grip = command.Grip;
        (Pose present, int stalled) = _sense.Present ?? default;
        link.Send(_fingers.Follow(command, present, stalled));
    }

    public Feedback? Feel() => _sense.Feel(Uptime.Now);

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
