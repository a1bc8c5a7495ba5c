using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Trigno;

public sealed class TrignoKind : ISourceKind
{
    public string Name => "trigno";

    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        throw new NotImplementedException();
}
