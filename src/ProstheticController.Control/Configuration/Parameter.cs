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
    internal T Read(T current, Settings settings) =>
        settings.Number(Name, Least, Most) is { } value ? With(current, value) : current;
}
