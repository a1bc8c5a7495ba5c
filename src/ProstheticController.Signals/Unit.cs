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

    /// <summary>Returns null for anything but a unit of voltage.</summary>
    public static Unit? Named(string text) =>
        text.Trim().ToLowerInvariant().TrimEnd('s') switch
        {
            "v" or "volt" => Unit.Volt,
            "mv" or "millivolt" => Unit.Millivolt,
            "uv" or "µv" or "μv" or "microvolt" => Unit.Microvolt,
            _ => null,
        };

    /// <summary>Returns null for no text.</summary>
    /// <exception cref="InputException">The text is no unit of voltage.</exception>
    public static Unit? Parse(ReadOnlySpan<char> text, string place) =>
        text.IsEmpty
            ? null
            : Named(text.ToString())
                ?? throw new InputException(
                    $"{place}: the unit is {InputException.Quote(text)}",
                    "give V, mV or uV, or nothing for a sensor's own counts"
                );

    /// <summary>Null for a sensor's own counts.</summary>
    public static Unit? Of(double? volts) =>
        Enum.GetValues<Unit>().Cast<Unit?>().FirstOrDefault(unit => unit?.Volts() == volts);

    /// <summary>What the user must be told if only one of a recording and a profile has a unit; else null.</summary>
    public static string? Doubt(string path, Unit? recording, Unit? profile) =>
        (recording, profile) switch
        {
            ({ } own, null) =>
                $"{path}: is in {own.Symbol()}, and the profile does not know its unit, so nothing is converted; fit it with --unit",
            (null, { } assumed) =>
                $"{path}: does not give its unit, so it is taken to be the profile's {assumed.Symbol()}; --unit settles it",
            _ => null,
        };

    /// <summary>What takes a value from one unit to another; 1 unless both are known.</summary>
    public static double Factor(Unit? from, Unit? to) => from?.Volts() / to?.Volts() ?? 1;
}
