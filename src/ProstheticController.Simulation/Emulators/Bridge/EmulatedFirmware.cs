using ProstheticController.Devices.Bridge;

namespace ProstheticController.Simulation.Emulators.Bridge;

/// <summary>The states and the time-outs of firmware-bridge/core. Its outputs have no slew, ramp or dead time.</summary>
internal sealed class EmulatedFirmware
{
    private static readonly TimeSpan CommandTimeout = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan AnalogueTimeout = TimeSpan.FromMilliseconds(70);

    private TimeSpan _drivenAt;

    public BridgeState State { get; private set; }

    public ushort Acknowledged { get; private set; }

    /// <summary>What the acknowledged frame asked; 0 if nothing.</summary>
    public byte Question { get; private set; }

    /// <summary>The servos beyond the first outputs.</summary>
    public OutputSetting[] Further { get; private set; } =
        new OutputSetting[OutputSetting.Servos - OutputSetting.Outputs];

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
                (State, Outputs, _drivenAt) = (BridgeState.Driving, [.. settings.Select(AsReported)], now);
                break;
            case BridgeMessage.Drive
                when mayDrive && OutputSetting.Unpack(frame.Payload, OutputSetting.Servos) is { } all:
                (State, Outputs, Further, _drivenAt) = (
                    BridgeState.Driving,
                    [.. all[..OutputSetting.Outputs].Select(AsReported)],
                    all[OutputSetting.Outputs..],
                    now
                );
                break;
            case BridgeMessage.Cut:
                Further = new OutputSetting[Further.Length];
                (State, Outputs) = (BridgeState.Cut, new OutputSetting[OutputSetting.Outputs]);
                break;
            default:
                return;
        }

        Acknowledged = frame.Sequence;
        Question = frame is { Message: BridgeMessage.Hello, Payload: [byte asked] } ? asked : default;
    }

    public void Tick(TimeSpan now)
    {
        if (State == BridgeState.Driving && now - _drivenAt >= CommandTimeout)
        {
            Hold(BridgeState.Locked);
        }
        else if (State == BridgeState.Driving && now - _drivenAt >= AnalogueTimeout)
        {
            Stop(OutputMode.Analogue);
        }
    }

    private static OutputSetting AsReported(OutputSetting output) =>
        output is { Mode: OutputMode.Analogue, Value: 0 } ? default : output;

    private void Hold(BridgeState state)
    {
        Stop(OutputMode.Motor);
        Stop(OutputMode.Analogue);
        State = state;
    }

    private void Stop(OutputMode mode) =>
        Outputs = [.. Outputs.Select(output => output.Mode == mode ? AsReported(output with { Value = 0 }) : output)];
}
