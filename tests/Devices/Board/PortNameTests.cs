namespace ProstheticController.Tests.Devices.Board;

/// <summary>Two CH340s, which have no serial number, and an FTDI adapter, which has.</summary>
public sealed class PortNameTests : IDisposable
{
    private const string Shared = "/dev/serial/by-id/usb-1a86_USB_Serial-if00-port0";
    private const string Own = "/dev/serial/by-id/usb-FTDI_FT232R_USB_UART_A50285BI-if00-port0";

    private readonly EmulatedBoard _board = new();

    public PortNameTests()
    {
        _board.PlugIn(0, Shared, vendor: "1a86");
        _board.PlugIn(1, Own, vendor: "0403");
    }

    public void Dispose() => _board.Dispose();

    [SkippableFact]
    public void Doctor_notices_a_name_that_two_adapters_share_and_offers_their_paths()
    {
        string Doctor(string port) =>
            _board.Run("doctor", "{}", "--source", "sim", "--output", $"rohand://{port}").Output;
        Assert.DoesNotContain("by-path", Doctor(Shared));

        _board.PlugIn(2, Shared, vendor: "1a86");
        Assert.Matches($"PROBLEM port +{Shared}: 2 adapters .*{PathOf(0)} or {PathOf(2)}", Doctor(Shared));
        Assert.DoesNotContain("by-path", Doctor(Own));
        Assert.DoesNotContain("PROBLEM port", Doctor(PathOf(2)));
    }

    [SkippableFact]
    public void Doctor_notices_two_kinds_of_device_on_one_port() =>
        Assert.Matches(
            "PROBLEM port +bridge and rohand are both given /dev/ttyUSB0",
            _board.Run("doctor", "{}", "--source", $"bridge://{Shared}", "--output", $"rohand://{PathOf(0)}").Output
        );

    [SkippableFact]
    public void Setup_offers_adapters_that_share_a_name_by_their_paths()
    {
        _board.PlugIn(2, Shared, vendor: "1a86");
        string offered = _board.Run("setup", "{}", "--source", "sim", "--layout", "8@1000", "--limb", "rohand").Errors;
        Assert.Equal(
            [Own, PathOf(0), PathOf(2)],
            offered.Split(' ', '\n').Where(word => word.StartsWith("/dev/serial/", StringComparison.Ordinal))
        );
    }

    private static string PathOf(int socket) => $"/dev/serial/by-path/platform-xhci-hcd.0-usb-0:{socket}:1.0-port0";
}
