using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Files;

public sealed class FileKind : ISourceKind
{
    public string Name => "file";

    public ISensor OpenSource(Address address, Settings? settings, Profile profile)
    {
        address.Expect(
            "file:PATH or file:PATH?rate=HZ&unit=mV&channels=1-8",
            hasTarget: true,
            "rate",
            "unit",
            "channels"
        );
        var options = new ReadOptions
        {
            RateHz = address.Number<double>("rate"),
            Unit = Units.Parse(address.Text("unit"), $"{address}"),
            Channels = address.Text("channels"),
        };

        // The feed converts the unit, since the profile may change.
        return new FileSensor(RecordingReader.OpenFor(profile.Layout, null, address.Target, options), profile);
    }
}
