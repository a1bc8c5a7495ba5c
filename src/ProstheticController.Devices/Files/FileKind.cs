using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Files;

public sealed class FileKind : ISourceKind
{
    public string Name => "file";

    /// <remarks>The feed converts the unit, since the profile may change.</remarks>
    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        new FileSensor(RecordingReader.OpenFor(profile.Layout, null, address.Target, OptionsIn(address)), profile);

    SensorLayout ISourceKind.AskLayout(Address address, SensorLayout wanted)
    {
        using var recording = new RecordingReader(address.Target, OptionsIn(address));
        return new(recording.Channels, recording.Info.RateHz ?? wanted.RateHz);
    }

    private static ReadOptions OptionsIn(Address address)
    {
        address.Expect(
            "file:PATH or file:PATH?rate=HZ&unit=mV&channels=1-8",
            hasTarget: true,
            "rate",
            "unit",
            "channels"
        );
        return new ReadOptions
        {
            RateHz = address.Number<double>("rate"),
            Unit = Units.Parse(address.Text("unit"), $"{address}"),
            Channels = address.Text("channels"),
        };
    }
}
