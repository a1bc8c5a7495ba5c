using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.GForce;

public sealed class GForceKind : ISourceKind
{
    public string Name => "gforce";

    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        throw new NotImplementedException();
}
