namespace ProstheticController.Simulation.Emulators.GForce;

public sealed class GForceEmulator : IEmulator
{
    public GForceEmulator(EmulatorOptions options) => throw new NotImplementedException();

    public string RunCommand => throw new NotImplementedException();

    public void Dispose() => throw new NotImplementedException();
}
