namespace ProstheticController.Simulation.Emulators.Bluetooth;

/// <summary>One armband behind BlueZ, on a bus of its own.</summary>
internal sealed class EmulatedRadio : IEmulator
{
    private readonly PrivateBus _bus;
    private readonly EmulatedBlueZ _blueZ;

    /// <param name="options">Of <c>run</c>, that reach the armband.</param>
    /// <exception cref="InputException">The bus cannot be started.</exception>
    public EmulatedRadio(string? socket, IPeripheral armband, string options)
    {
        _bus = new PrivateBus(socket);
        _blueZ = new EmulatedBlueZ(_bus.Address, armband);
        RunCommand = $"DBUS_SYSTEM_BUS_ADDRESS={_bus.Address} prosthetic run {options}";
    }

    public string RunCommand { get; }

    public string BusAddress => _bus.Address;

    public void Dispose()
    {
        _blueZ.Dispose();
        _bus.Dispose();
    }
}
