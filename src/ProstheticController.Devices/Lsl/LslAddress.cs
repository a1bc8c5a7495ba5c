using ProstheticController.Signals;

namespace ProstheticController.Devices.Lsl;

/// <param name="Channels">From 1; null for those that the stream calls EMG, or else all.</param>
/// <param name="Unit">For a stream that does not say.</param>
internal sealed record LslAddress(string Name, int[]? Channels, Unit? Unit)
{
    private const int MostChannels = 4096;

    /// <exception cref="InputException">It is wrong.</exception>
    public static LslAddress From(Address address)
    {
        address.Expect("lsl://NAME?channels=1-8&unit=uV", hasTarget: true, "channels", "unit");
        return new(
            Uri.UnescapeDataString(address.Target) is var name && IsName(name)
                ? name
                : throw address.Error("name a stream that has no apostrophe in its name"),
            address.List("channels", "channel", MostChannels),
            address.Text("unit") is { } unit ? UnitOf(unit) ?? throw address.Error("give V, mV or uV for unit") : null
        );
    }

    /// <summary>The library puts a name between apostrophes, in a query that it sends to every machine.</summary>
    public static bool IsName(string name) =>
        name.Trim().Length is > 0 and <= 200 && !name.Any(sign => sign == '\'' || char.IsControl(sign));

    /// <summary>Streams spell their units out, or abbreviate them.</summary>
    public static Unit? UnitOf(string text) =>
        text.Trim().ToLowerInvariant().TrimEnd('s') switch
        {
            "v" or "volt" => Signals.Unit.Volt,
            "mv" or "millivolt" => Signals.Unit.Millivolt,
            "uv" or "µv" or "μv" or "microvolt" => Signals.Unit.Microvolt,
            _ => null,
        };

    public override string ToString() => $"LSL stream {InputException.Quote(Name)}";
}
