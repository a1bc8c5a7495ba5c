namespace ProstheticController.Simulation.Emulators.AbilityHand;

public sealed class AbilityHandEmulator : IEmulator
{
    public AbilityHandEmulator(EmulatorOptions options) => throw new NotImplementedException();

    public string RunCommand => throw new NotImplementedException();

    public void Dispose() => throw new NotImplementedException();
}
