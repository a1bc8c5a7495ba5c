using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.GForce.Wire;
using ProstheticController.Signals;

namespace ProstheticController.Devices.GForce;

/// <summary>What an address and a profile, between them, ask of an armband.</summary>
internal sealed class GForceSetup
{
    private const string Form = "gforce://AA:BB:CC:DD:EE:FF[?bits=8|12&acceleration=on&microvolts=N&buzz=on]";

    /// <summary>2.5 V over 256 counts at a gain of 1200. The vendor also uses 9.02 and 16.4; this errs small.</summary>
    private const double DefaultMicrovolts = 2.5e6 / 256 / 1200;

    private readonly double _microvoltsPer8BitCount;

    /// <exception cref="InputException">The address is wrong.</exception>
    public GForceSetup(Address address, Profile profile)
    {
        address.Expect(Form, hasTarget: true, "bits", "acceleration", "microvolts", "buzz");
        Buzzes = address.Switch("buzz") ?? false;
        DeviceAddress = BandDoctor.RequireDeviceAddress(address);
        Acceleration = address.Switch("acceleration") ?? profile.NeedsAcceleration;
        _microvoltsPer8BitCount = address.Number<double>("microvolts") ?? DefaultMicrovolts;
        if (_microvoltsPer8BitCount is not (>= 2 and <= 40))
        {
            throw address.Error("give 2 to 40 for microvolts, the size of an 8-bit count in either mode");
        }

        int rateHz = EmgFormat.RatesHz.MinBy(offered => Math.Abs(offered - profile.Layout.RateHz));
        Layout = new SensorLayout(EmgFormat.Channels, rateHz);
        Formats = (address.Number<int>("bits"), rateHz) switch
        {
            (null, <= EmgFormat.Fastest12BitRateHz) => [new(rateHz, 12), new(rateHz, 8)],
            (12, <= EmgFormat.Fastest12BitRateHz) => [new(rateHz, 12)],
            (null or 8, _) => [new(rateHz, 8)],
            (12, _) => throw address.Error(
                $"12 bits go up to {EmgFormat.Fastest12BitRateHz} Hz and the profile is for {profile.Layout}, so give bits=8"
            ),
            _ => throw address.Error("give 8 or 12 for bits"),
        };
        FittedBits = profile.Unit is null ? BitsRestingAt(profile.Statistics.Offsets) : null;
    }

    public string DeviceAddress { get; }

    public string Name => $"gForce {DeviceAddress}";

    public bool Acceleration { get; }

    /// <summary>Only if it is asked for, since the motor does not stop by itself.</summary>
    public bool Buzzes { get; }

    /// <summary>As near to the profile's as an armband can come.</summary>
    public SensorLayout Layout { get; }

    /// <summary>To be tried in this order.</summary>
    public IReadOnlyList<EmgFormat> Formats { get; }

    /// <summary>The mode whose counts the profile was fitted on. Null if it has a unit, or looks like neither.</summary>
    public int? FittedBits { get; }

    /// <summary>Of the counts that are delivered.</summary>
    public double VoltsPerCount => _microvoltsPer8BitCount * Unit.Microvolt.Volts() * Math.Pow(2, 8 - DeliveredBits);

    /// <summary>In doubt the smaller numbers: too weak a signal passes for rest, and too strong a one for effort.</summary>
    public int DeliveredBits => FittedBits ?? 8;

    /// <summary>Turns the counts of a format into those that are delivered.</summary>
    public float GainFor(EmgFormat format) => MathF.Pow(2, DeliveredBits - format.Bits);

    /// <summary>Every channel rests near the middle of its range.</summary>
    private static int? BitsRestingAt(float[] offsets) =>
        offsets.All(offset => offset is > 1024 and < 3072) ? 12
        : offsets.All(offset => offset is > 64 and < 192) ? 8
        : null;
}
