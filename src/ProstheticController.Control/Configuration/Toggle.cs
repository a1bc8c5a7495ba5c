namespace ProstheticController.Control.Configuration;

/// <summary>The one declaration of a setting that is on or off.</summary>
internal sealed record Toggle<T>(string Name, string Label, string Help, Func<T, bool> Get, Func<T, bool, T> With);
