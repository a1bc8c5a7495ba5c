using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Bridge;

public sealed class BridgeKind : ISourceKind, IOutputKind
{
    public string Name => "bridge";

    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        throw new NotImplementedException();

    public IActuator OpenOutput(Address address, Settings? settings) => throw new NotImplementedException();

    public void SafeOff(Address address, Settings? settings) => throw new NotImplementedException();
}
