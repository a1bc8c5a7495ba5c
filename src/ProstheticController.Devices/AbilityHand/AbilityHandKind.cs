using ProstheticController.Control;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices.AbilityHand;

public sealed class AbilityHandKind : IOutputKind
{
    public string Name => "abilityhand";

    public IActuator OpenOutput(Address address, Settings? settings) => throw new NotImplementedException();

    public void SafeOff(Address address, Settings? settings) => throw new NotImplementedException();
}
