using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.GForce;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bluetooth;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.GForce;

/// <summary>What the user is told of a wrong address, and by <c>doctor</c>.</summary>
public sealed class SetupTests : IDisposable
{
    private static readonly Address Configured = new($"gforce://{Room.Ours}");

    private readonly Room _room = new(new EmulatedEmg(Wearers.Layout));

    public void Dispose() => _room.Dispose();

    [Theory]
    [InlineData("gforce", "write it as gforce://AA:BB:CC:DD:EE:FF")]
    [InlineData("gforce://gForcePro", "'prosthetic doctor' lists")]
    [InlineData($"gforce://{Room.Ours}?rate=500", "write it as")]
    [InlineData($"gforce://{Room.Ours}?bits=16", "8 or 12")]
    [InlineData($"gforce://{Room.Ours}?bits=12", "12 bits go up to 500 Hz")]
    [InlineData($"gforce://{Room.Ours}?microvolts=0.5", "2 to 40")]
    [InlineData($"gforce://{Room.Ours}?microvolts=NaN", "2 to 40")]
    public void A_wrong_address_is_refused_with_its_remedy(string address, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => _room.Kind.OpenSource(new(address), null, Wearers.Network)).Message
        );

    [Theory]
    [InlineData(nameof(BlueZFault.NoAdapter), "plug one in")]
    [InlineData(nameof(BlueZFault.AdapterOff), "bluetoothctl power on")]
    [InlineData(nameof(BlueZFault.AccessDenied), "usermod -aG bluetooth")]
    public void Trouble_with_the_adapter_has_a_remedy(string fault, string remedy)
    {
        _room.BlueZ.Fault = Enum.Parse<BlueZFault>(fault);
        AssertIsAProblemOnlyIfConfigured(_room.Kind, remedy);
    }

    [Fact]
    public void A_bus_without_BlueZ_has_a_remedy()
    {
        using var empty = new PrivateBus(null);
        AssertIsAProblemOnlyIfConfigured(new GForceKind { BusAddress = empty.Address }, "install bluez");
    }

    [Theory]
    [InlineData("unix:path=")]
    [InlineData("")]
    public void A_bus_that_is_missing_or_misspelt_has_a_remedy(string prefix)
    {
        using var scratch = new Scratch();
        AssertIsAProblemOnlyIfConfigured(new GForceKind { BusAddress = prefix + scratch["bus"] }, "start dbus");
    }

    [Fact]
    public void Armbands_in_range_are_listed_and_none_is_connected_to()
    {
        Finding[] findings = Examine(Wearers.Network);
        Assert.Equal(
            [
                "adapter hci0 is on, and this user may use it",
                $"gforce://{Room.Theirs}  gForcePro+(0001), in range at -58 dBm",
                $"gforce://{Room.Ours}  gForcePro+(0002), in range at -58 dBm",
            ],
            findings.Select(finding => finding.Text)
        );
        Assert.DoesNotContain(findings, finding => finding.IsProblem);
        Assert.Empty(_room.News);
    }

    [Fact]
    public void An_armband_that_is_only_remembered_is_missing()
    {
        Examine(Wearers.Network);
        _room.Armband.IsInRange = false;
        Finding problem = Assert.Single(Examine(Wearers.Network), finding => finding.IsProblem);
        Assert.StartsWith($"{Room.Ours} was not found; switch it on", problem.Text);
    }

    [Fact]
    public void There_is_no_scan_while_an_armband_is_in_use()
    {
        using SensorTap tap = _room.Tap(Wearers.Network);
        tap.Take(16);
        Finding armband = Assert.Single(Examine(Wearers.Network), finding => finding.Subject == "gforce");
        Assert.Contains("connected, so no scan", armband.Text);
    }

    [Fact]
    public void A_profile_that_was_not_fitted_on_an_armband_is_pointed_out()
    {
        Assert.Contains("gets 8-bit counts", Examine(Room.InCounts(1000, offset: 0))[^1].Text);
        Assert.DoesNotContain("counts", Examine(Room.InCounts(1000, offset: 120))[^1].Text);
        Assert.Contains("2000 Hz", Assert.Throws<InputException>(() => Examine(Room.InCounts(2000))).Message);
    }

    private Finding[] Examine(Profile profile) => [.. _room.Kind.Examine(Configured, null, profile)];

    private static void AssertIsAProblemOnlyIfConfigured(GForceKind kind, string remedy)
    {
        Finding finding = Assert.Single(kind.Examine(Configured, null, Wearers.Network));
        Assert.Contains(remedy, finding.Text);
        Assert.True(finding.IsProblem);
        Assert.False(Assert.Single(kind.Examine(null, null, Wearers.Network)).IsProblem);
    }
}
