using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>A section of the tuning that gives each of a profile's names a meaning.</summary>
internal abstract class Binding(
    string section,
    string label,
    string help,
    IReadOnlyList<string> names,
    IReadOnlyList<string> choices
)
{
    public string Section => section;

    public string Label => label;

    public string Help => help;

    public IReadOnlyList<string> Names => names;

    public IReadOnlyList<string> Choices => choices;

    public static Binding[] AllOf(Profile profile) => [.. Scheme.AllOf(profile).SelectMany(scheme => scheme.Bindings)];

    /// <summary>Null if the name has no meaning.</summary>
    public abstract string? MeaningOf(string name, Tuning tuning);

    /// <param name="settings">This section.</param>
    /// <exception cref="InputException">Any of them is wrong.</exception>
    public abstract Tuning Read(Settings settings, Tuning tuning);
}
