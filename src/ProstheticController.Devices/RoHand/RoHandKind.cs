using System.Diagnostics;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.RoHand;

internal sealed class RoHandKind : IOutputKind
{
    private const int UsualNode = 2;

    /// <summary>A stalled motor tries again every 0.8 s, and this outlasts two of its turns.</summary>
    private static readonly TimeSpan SafeOffPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(50);

    public string Name => "rohand";

    public IActuator OpenOutput(Address address, Settings? settings) =>
        new RoHandOutput(address.Target, NodeOf(address));

    /// <summary>No register cuts its motors, so each finger's target becomes the place where it is.</summary>
    public void SafeOff(Address address, Settings? settings)
    {
        byte node = NodeOf(address);
        using var line = new ModbusLine(address.Target);
        var port = new RoHandPort(address.Target, node, line.Exchange);
        string? failure = null;
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < SafeOffPatience; )
        {
            try
            {
                if (port.ReadPose() is { } present && port.Send(present))
                {
                    return;
                }

                failure = port.Refusal is { } refusal ? $"{refusal}; switch it off" : failure;
            }
            catch (IOException error)
            {
                failure = error.Message;
                Thread.Sleep(RetryPause);
            }
        }

        throw new IOException(failure ?? $"{address.Target}: the hand does not answer; switch it off");
    }

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        if (address is null)
        {
            yield break;
        }

        byte node = NodeOf(address);
        using var line = new ModbusLine(address.Target);
        var port = new RoHandPort(address.Target, node, line.Exchange);
        yield return new(
            Name,
            $"answers as node {node}, and is {100 * port.FindPose().Into(default, GripShape.Shipped[0])[Limb.Hand]:0} % closed"
        );
        ushort[] states = [.. port.ReadStates(0) ?? [], .. port.ReadStates(RoHandPort.Digits) ?? []];
        if (states.Length == Pose.Motors && RoHandTalk.NoticeOf(states) is { } notice)
        {
            yield return new(Name, notice);
        }

        if (port.FindSelfTestOff() is { } warning)
        {
            yield return new(Name, warning);
        }
    }

    JointSet IOutputKind.JointsOf(Address address, Settings? settings) => JointSet.FingeredHand;

    internal static byte NodeOf(Address address)
    {
        address.Expect("rohand:///dev/serial/by-id/NAME[?node=2]", hasTarget: true, "node");
        return (address.Number<int>("node") ?? UsualNode) is >= 1 and <= 247 and int node
            ? (byte)node
            : throw address.Error("give 1 to 247 for node");
    }
}
