using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.Checking;
using ProstheticController.Signals;
using Tmds.DBus.Protocol;

namespace ProstheticController.Devices.Myo;

/// <summary>What an address asks of a Myo.</summary>
internal sealed record MyoSetup(string DeviceAddress, bool Acceleration, bool Buzzes)
{
    public static SensorLayout Layout { get; } = new(MyoWire.Channels, MyoWire.RateHz);

    public string Name => $"Myo {DeviceAddress}";
}

internal sealed class MyoKind : IRawSourceKind
{
    public string Name => "myo";

    public string BusAddress { get; init; } = DBusAddress.System ?? "";

    public BandTiming Timing { get; init; } = new();

    SensorLayout ISourceKind.UsualLayout => MyoSetup.Layout;

    public ISensor OpenSource(Address address, Settings? settings, Profile profile)
    {
        address.Expect("myo://AA:BB:CC:DD:EE:FF[?acceleration=on&buzz=off]", hasTarget: true, "acceleration", "buzz");
        var setup = new MyoSetup(
            BandDoctor.RequireDeviceAddress(address),
            address.Switch("acceleration") ?? profile.NeedsAcceleration,
            address.Switch("buzz") ?? true
        );
        MyoSetup.Layout.RequireMatch(profile.Layout, setup.Name);
        return new MyoSensor(setup, () => new BlueZLink(BusAddress, Timing.Connect), Timing);
    }

    SensorLayout ISourceKind.AskLayout(Address address, SensorLayout wanted) => MyoSetup.Layout;

    SensorRange? ISourceKind.RangeOf(Address address, Settings? settings, Profile profile) =>
        new(sbyte.MinValue, sbyte.MaxValue);

    IEnumerable<Finding> ISourceKind.ExamineLink(Address address, Listening heard) =>
        [PacketSpacing.Judge(heard, BandDoctor.RequireDeviceAddress(address))];

    /// <remarks>A Myo's name is its owner's choice, so it is known by its service.</remarks>
    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile) =>
        [
            .. new BandDoctor(Name, device => device.Texts("UUIDs").Contains($"{MyoWire.Service}"), _ => null)
                .TakeAsync(BusAddress, address is null ? null : BandDoctor.DeviceAddressIn(address), Timing.Scan)
                .GetAwaiter()
                .GetResult(),
            .. profile?.Unit is null
                ? (Finding[])[]
                :
                [
                    new(
                        Name,
                        "the profile has a unit, but a Myo's counts have no known size, so they are passed on as they are"
                    ),
                ],
        ];
}
