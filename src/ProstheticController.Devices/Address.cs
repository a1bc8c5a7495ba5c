using System.Globalization;

namespace ProstheticController.Devices;

/// <summary>A source or output as users write it: <c>kind[:[//]target][?name=value&amp;…]</c>.</summary>
public sealed class Address
{
    private readonly string _text;
    private readonly Dictionary<string, string> _options = [];

    public Address(string text)
    {
        _text = text;
        int query = text.LastIndexOf('?');
        bool hasOptions = query >= 0 && text.IndexOf('=', query) > 0;
        string[] parts = (hasOptions ? text[..query] : text).Split(':', 2);
        (Kind, Target) = (parts[0], parts.ElementAtOrDefault(1) ?? "");
        Target = Target.StartsWith("//", StringComparison.Ordinal) ? Target[2..] : Target;

        string[] options = hasOptions ? text[(query + 1)..].Split('&') : [];
        foreach (string[] option in options.Select(option => option.Split('=', 2)))
        {
            _options[option[0]] = option.ElementAtOrDefault(1) ?? "";
        }
    }

    private Address(Address other, string target)
    {
        (Kind, Target, _options) = (other.Kind, target, other._options);
        string options = string.Join('&', _options.Select(option => $"{option.Key}={option.Value}"));
        _text = options.Length == 0 ? Kind : $"{Kind}?{options}";
    }

    public string Kind { get; }

    public string Target { get; }

    /// <summary>Refuses what the kind does not take.</summary>
    /// <param name="form">How to write it.</param>
    public void Expect(string form, bool hasTarget, params string[] options)
    {
        if (hasTarget != Target.Length > 0 || _options.Keys.Except(options).Any())
        {
            throw Error($"write it as {form}");
        }
    }

    public string? Text(string option) => _options.GetValueOrDefault(option);

    /// <summary>An option written as <c>name=on</c> or <c>name=off</c>.</summary>
    public bool? Switch(string option) =>
        Text(option) switch
        {
            null => null,
            "on" => true,
            "off" => false,
            _ => throw Error($"give on or off for {option}"),
        };

    public T? Number<T>(string option)
        where T : struct, IParsable<T> =>
        !_options.TryGetValue(option, out string? text) ? null
        : T.TryParse(text, CultureInfo.InvariantCulture, out T number) ? number
        : throw Error($"give a {(typeof(T) == typeof(int) ? "whole " : "")}number for {option}");

    /// <summary>The same kind and options at another place. Nothing in it tells of the first place, not even its text.</summary>
    internal Address At(string target) => new(this, target);

    /// <summary>An option written as <c>name=1-4,7</c>, in its order. Each number may come once.</summary>
    /// <param name="thing">What one of the numbers stands for.</param>
    internal int[]? List(string option, string thing, int most)
    {
        int[]? numbers = Text(option)?.Split(',').SelectMany(Range).ToArray();
        return numbers?.Distinct().Count() == numbers?.Length ? numbers : throw Wrong();

        IEnumerable<int> Range(string text)
        {
            int[] ends = [.. text.Split('-', 2).Select(One)];
            return ends[0] <= ends[^1] ? Enumerable.Range(ends[0], ends[^1] - ends[0] + 1) : throw Wrong();
        }

        int One(string text) =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= most
                ? number
                : throw Wrong();

        InputException Wrong() => Error($"list each {thing} once, from 1 to {most}, as in {option}=1-4,7");
    }

    public InputException Error(string remedy) => new($"{InputException.Quote(_text)} is not understood", remedy);

    public override string ToString() => _text;
}
