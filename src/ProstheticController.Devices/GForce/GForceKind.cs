using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.Checking;
using ProstheticController.Devices.GForce.Wire;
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
        string? wanted = address is null ? null : BandDoctor.DeviceAddressIn(address);
        List<Finding> survey = Survey(wanted);
        return wanted is null || profile is null ? survey : survey.Concat(ExamineProfile(wanted, profile));
    }

    /// <remarks>It does not list its rates, so the wanted one is tried, and then the others from the fastest down.</remarks>
    SensorLayout ISourceKind.AskLayout(Address address, SensorLayout wanted)
    {
        if (Survey(BandDoctor.RequireDeviceAddress(address)).Exists(finding => finding.IsProblem || finding.IsInUse))
        {
            return wanted;
        }

        return EmgFormat
            .RatesHz.OrderByDescending(rateHz => rateHz == wanted.RateHz ? int.MaxValue : rateHz)
            .Select(rateHz => new SensorLayout(EmgFormat.Channels, rateHz))
            .FirstOrDefault(layout => SendsAsync(address, layout).GetAwaiter().GetResult(), wanted);
    }

    SensorRange? ISourceKind.RangeOf(Address address, Settings? settings, Profile profile) =>
        new(0, 1 << new GForceSetup(address, profile).DeliveredBits);

    IEnumerable<Finding> ISourceKind.ExamineLink(Address address, Listening heard) =>
        [PacketSpacing.Judge(heard, BandDoctor.RequireDeviceAddress(address))];

    /// <summary>For <c>safe-off</c>, which must not wait long.</summary>
    /// <exception cref="IOException">The armband cannot be told.</exception>
    internal async Task StopMotorAsync(Address address)
    {
        var setup = new GForceSetup(address, Profile.Blank(((ISourceKind)this).UsualLayout));
        await using var link = new BlueZLink(BusAddress, TimeSpan.FromSeconds(5));
        await link.ConnectAsync(setup.DeviceAddress, CancellationToken.None);
        await using var armband = new Armband(link, setup, Timing.Reply);
        if (!await armband.TrySetMotorAsync(isOn: false))
        {
            throw new IOException($"{setup.Name}: does not answer; switch it off");
        }
    }

    private List<Finding> Survey(string? wanted) =>
        new BandDoctor(Name, GForceModels.IsOfTheFamily, name => GForceModels.Objection(name)?.Message)
            .TakeAsync(BusAddress, wanted, Timing.Scan)
            .GetAwaiter()
            .GetResult();

    private async Task<bool> SendsAsync(Address address, SensorLayout layout)
    {
        try
        {
            var setup = new GForceSetup(address, Profile.Blank(layout));
            await using var link = new BlueZLink(BusAddress, Timing.Connect);
            await link.ConnectAsync(setup.DeviceAddress, CancellationToken.None);
            await using var armband = new Armband(link, setup, Timing.Reply);
            await armband.StartAsync(CancellationToken.None);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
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
