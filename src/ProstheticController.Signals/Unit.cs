namespace ProstheticController.Signals;

public enum Unit
{
    Volt,
    Millivolt,
    Microvolt,
}

public static class Units
{
    public static double Volts(this Unit unit) =>
        unit switch
        {
            Unit.Volt => 1,
            Unit.Millivolt => 1e-3,
            _ => 1e-6,
        };

    public static string Symbol(this Unit unit) =>
        unit switch
        {
            Unit.Volt => "V",
            Unit.Millivolt => "mV",
            _ => "uV",
        };

    /// <summary>Returns null for no text.</summary>
    /// <exception cref="InputException">The text is no unit of voltage.</exception>
    public static Unit? Parse(ReadOnlySpan<char> text, string place) =>
        text.ToString().ToLowerInvariant() switch
        {
            "" => null,
            "v" => Unit.Volt,
            "mv" => Unit.Millivolt,
            "uv" or "µv" or "μv" => Unit.Microvolt,
            _ => throw new InputException(
                $"{place}: the unit is {InputException.Quote(text)}; give V, mV or uV, or nothing for a sensor's own counts"
            ),
        };
}
