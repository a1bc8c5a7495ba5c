using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Devices.Files;

public sealed class FileKind : ISourceKind
{
    public string Name => "file";

    public ISensor OpenSource(Address address, Settings? settings, Profile profile)
    {
        address.Expect("file:PATH or file:PATH?rate=HZ", hasTarget: true, "rate");
        return new FileSensor(address.Target, profile.Layout, address.Number<double>("rate"));
    }
}
