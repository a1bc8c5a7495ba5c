using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators.Bluetooth;

namespace ProstheticController.Simulation.Emulators.GForce;

/// <summary>An armband behind BlueZ, on a bus of its own.</summary>
public sealed class GForceEmulator : IEmulator
{
    internal const string DeviceAddress = "02:00:00:00:6F:CE";

    private readonly EmulatedRadio _radio;

    /// <exception cref="InputException">No armband could send this signal, or the bus cannot be started.</exception>
    public GForceEmulator(EmulatorOptions options)
    {
        SensorLayout layout = options.Emg.Layout;
        if (layout is not { Channels: ArmbandConverter.Channels, RateHz: 200 or 250 or 400 or 500 or 650 or 1000 })
        {
            throw new InputException(
                $"a gForce cannot send {layout}",
                "give it 8 channels at 200, 250, 400, 500, 650 or 1000 Hz"
            );
        }

        _radio = new(
            options.At,
            new EmulatedArmband(DeviceAddress, options, new()),
            $"--source gforce://{DeviceAddress}"
        );
    }

    public string RunCommand => _radio.RunCommand;

    public void Dispose() => _radio.Dispose();
}
