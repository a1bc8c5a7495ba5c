namespace ProstheticController.Control.Configuration;

/// <summary>The one declaration of a number that a prosthetist can tune.</summary>
public sealed record Parameter<T>(
    string Name,
    double Least,
    double Most,
    string Unit,
    string Help,
    Func<T, double> Get,
    Func<T, double, T> With
)
{
    internal Parameter(
        string name,
        string label,
        double least,
        double most,
        string unit,
        string help,
        Func<T, double> get,
        Func<T, double, T> with
    )
        : this(name, least, most, unit, help, get, with) => Label = label;

    /// <summary>What people read, without the unit. Unlike the name, it may be reworded.</summary>
    internal string Label { get; init; } = Name;

    /// <summary>The parameter whose value this one has until it is given its own, and how to tell that it has been.</summary>
    internal (string Name, Func<T, bool> IsOverruled)? Follows { get; init; }

    /// <summary>Null while it follows another.</summary>
    internal double? Own(T current) => Follows?.IsOverruled(current) == false ? null : Get(current);

    internal T Read(T current, Settings settings) =>
        settings.Number(Name, Least, Most) is { } value ? With(current, value) : current;
}
