using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Signals;
using Tmds.DBus.Protocol;

namespace ProstheticController.Devices.GForce;

public sealed class GForceKind : IRawSourceKind
{
    public string Name => "gforce";

    SensorLayout ISourceKind.UsualLayout => new(8, 500);

    internal string BusAddress { get; init; } = DBusAddress.System ?? "";

    internal BandTiming Timing { get; init; } = new();

    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        new GForceSensor(new GForceSetup(address, profile), () => new BlueZLink(BusAddress, Timing.Connect), Timing);

    /// <remarks>A wrong address is reported by opening the source. Here it only gets the list to choose from.</remarks>
    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile)
    {
        string? wanted = address is null ? null : BandSurvey.DeviceAddressIn(address);
        List<Finding> survey = new BandSurvey(Name, GForceModels.IsOfTheFamily, GForceModels.Objection)
            .TakeAsync(BusAddress, wanted, Timing.Scan)
            .GetAwaiter()
            .GetResult();
        return wanted is null || profile is null ? survey : survey.Concat(ExamineProfile(wanted, profile));
    }

    private IEnumerable<Finding> ExamineProfile(string deviceAddress, Profile profile)
    {
        var setup = new GForceSetup(new Address($"{Name}://{deviceAddress}"), profile);
        setup.Layout.RequireMatch(profile.Layout, setup.Name);
        if (profile is { Unit: null, IsBlank: false } && setup.FittedBits is null)
        {
            yield return new(
                Name,
                "the profile has no unit and does not look like an armband's, so it gets 8-bit counts; "
                    + "if its trials were in volts, fit it again with their unit"
            );
        }
    }
}
