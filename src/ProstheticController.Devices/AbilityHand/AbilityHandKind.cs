using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.AbilityHand;

public sealed class AbilityHandKind : IOutputKind
{
    public string Name => "abilityhand";

    public IActuator OpenOutput(Address address, Settings? settings) => new AbilityHandOutput(PathOf(address));

    /// <summary>Zero duty, because it is the one command that needs no pose and can move nothing.</summary>
    public void SafeOff(Address address, Settings? settings) => Ask(address, Requests.ZeroDuty);

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        if (address is null)
        {
            yield break;
        }

        Reply reply = Ask(address, Requests.ReadOnly);
        Pose pose = reply.Pose;
        yield return new(
            Name,
            $"answers; fingers at {pose.Index:0}, {pose.Middle:0}, {pose.Ring:0} and {pose.Little:0} degrees, thumb at {pose.ThumbFlexor:0}, turned {pose.ThumbRotator:0}"
        );
        if (reply.Notice is { } notice)
        {
            yield return new(Name, notice);
        }
    }

    JointSet IOutputKind.JointsOf(Address address, Settings? settings) => JointSet.FingeredHand;

    private static Reply Ask(Address address, byte[] request)
    {
        using var port = new HandPort(PathOf(address));
        return port.Insist(request);
    }

    private static string PathOf(Address address)
    {
        address.Expect("abilityhand:///dev/serial/by-id/NAME", hasTarget: true);
        return address.Target;
    }
}
