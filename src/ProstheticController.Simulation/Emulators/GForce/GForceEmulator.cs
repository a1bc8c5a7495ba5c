using ProstheticController.Signals;

namespace ProstheticController.Simulation.Emulators.GForce;

/// <summary>An armband behind BlueZ, on a bus of its own.</summary>
public sealed class GForceEmulator : IEmulator
{
    private const string DeviceAddress = "02:00:00:00:6F:CE";

    private readonly PrivateBus _bus;
    private readonly EmulatedBlueZ _blueZ;

    /// <exception cref="InputException">No armband could send this signal, or the bus cannot be started.</exception>
    public GForceEmulator(EmulatorOptions options)
    {
        SensorLayout layout = options.Emg.Layout;
        if (layout is not { Channels: ArmbandConverter.Channels, RateHz: 200 or 250 or 400 or 500 or 650 or 1000 })
        {
            throw new InputException(
                $"a gForce cannot send {layout}; give it 8 channels at 200, 250, 400, 500, 650 or 1000 Hz"
            );
        }

        _bus = new PrivateBus(options.At);
        _blueZ = new EmulatedBlueZ(_bus.Address, new EmulatedArmband(DeviceAddress, options, new ArmbandQuirks()));
    }

    public string RunCommand =>
        $"DBUS_SYSTEM_BUS_ADDRESS={_bus.Address} prosthetic run --source gforce://{DeviceAddress}";

    public void Dispose()
    {
        _blueZ.Dispose();
        _bus.Dispose();
    }
}
