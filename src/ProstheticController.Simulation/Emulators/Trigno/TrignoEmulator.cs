namespace ProstheticController.Simulation.Emulators.Trigno;

public sealed class TrignoEmulator : IEmulator
{
    public TrignoEmulator(EmulatorOptions options) => throw new NotImplementedException();

    public string RunCommand => throw new NotImplementedException();

    public void Dispose() => throw new NotImplementedException();
}
