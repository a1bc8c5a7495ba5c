using ProstheticController.Devices.Bridge;

namespace ProstheticController.Simulation.Emulators.Bridge;

/// <summary>The states and the time-out of firmware-bridge/core. Its outputs have no slew or ramp.</summary>
internal sealed class EmulatedFirmware
{
    private static readonly TimeSpan CommandTimeout = TimeSpan.FromMilliseconds(100);

    private TimeSpan _drivenAt;

    public BridgeState State { get; private set; }

    public ushort Acknowledged { get; private set; }

    /// <summary>Replaced, and never changed in place.</summary>
    public OutputSetting[] Outputs { get; private set; } = new OutputSetting[OutputSetting.Outputs];

    public void Receive(BridgeFrame frame, TimeSpan now)
    {
        bool mayDrive = State is BridgeState.Ready or BridgeState.Driving && frame.Sequence != Acknowledged;
        switch (frame.Version == BridgeFrame.OurVersion ? frame.Message : default)
        {
            case BridgeMessage.Hello:
                break;
            case BridgeMessage.Hold:
                Hold(BridgeState.Ready);
                break;
            case BridgeMessage.Drive when mayDrive && OutputSetting.Unpack(frame.Payload) is { } settings:
                (State, Outputs, _drivenAt) = (BridgeState.Driving, settings, now);
                break;
            case BridgeMessage.Cut:
                (State, Outputs) = (BridgeState.Cut, new OutputSetting[OutputSetting.Outputs]);
                break;
            default:
                return;
        }

        Acknowledged = frame.Sequence;
    }

    public void Tick(TimeSpan now)
    {
        if (State == BridgeState.Driving && now - _drivenAt >= CommandTimeout)
        {
            Hold(BridgeState.Locked);
        }
    }

    private void Hold(BridgeState state) =>
        (State, Outputs) = (
            state,
            [.. Outputs.Select(output => output.Mode == OutputMode.Motor ? output with { Value = 0 } : output)]
        );
}
