namespace ProstheticController.Simulation.Emulators.Bridge;

public sealed class BridgeEmulator : IEmulator
{
    public BridgeEmulator(EmulatorOptions options) => throw new NotImplementedException();

    public string RunCommand => throw new NotImplementedException();

    public void Dispose() => throw new NotImplementedException();
}
