using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Lsl;

internal sealed class LslKind : ILayoutFinder, IConfigurableKind
{
    public const string Section = "lsl";

    public string Name => Section;

    /// <summary>A stream declares its rate, which is the same each day.</summary>
    public double RateTolerance => 0.001;

    /// <summary>The name under which the decisions are to be sent, if any.</summary>
    /// <exception cref="InputException">The section is wrong.</exception>
    public static string? OutletIn(Settings? settings) =>
        settings?.Allow("outlet").Text("outlet") is not { } name ? null
        : LslAddress.IsName(name) ? name
        : throw settings.Error("outlet", $"is {InputException.Quote(name)}", "give one line with no apostrophe");

    public void Check(Settings settings) => OutletIn(settings);

    public ISensor OpenSource(Address address, Settings? settings, Profile profile)
    {
        var stream = LslAddress.From(address);
        LibLsl.Load();
        return new LslSensor(stream, TimeProvider.System);
    }

    public SensorLayout FindLayout(Address address, CancellationToken cancel)
    {
        try
        {
            using var inlet = new LslInlet(LslAddress.From(address));
            return SensorLayout.Parse(
                FormattableString.Invariant($"{inlet.Layout.Channels}@{inlet.Layout.RateHz}"),
                $"{address}"
            );
        }
        catch (IOException error)
        {
            throw new InputException(error.Message, error);
        }
    }
}
