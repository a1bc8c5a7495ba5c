using System.Text.Json;
using System.Text.Json.Nodes;
using ProstheticController.Recordings;

namespace ProstheticController.Control.Configuration;

/// <summary>
/// One JSON object of settings that a person wrote. Nothing in it is silently ignored, and every error names the
/// file and the setting.
/// </summary>
public sealed class Settings
{
    private const int MostCharacters = 1 << 20;
    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly string _source;
    private readonly string _prefix;

    private Settings(JsonElement element, string source, string path)
    {
        (_source, _prefix) = (source, path.Length == 0 ? "" : $"{path}.");
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new InputException(
                $"{source}: {(path.Length == 0 ? "the file" : path)} must hold named settings",
                "put them inside { }"
            );
        }

        foreach (JsonProperty property in element.EnumerateObject())
        {
            string name = Decoded(() => property.Name);
            if (!_values.TryAdd(name, property.Value))
            {
                throw Error(name, "is given twice", "keep one");
            }
        }
    }

    public IEnumerable<string> Names => _values.Keys;

    public static Settings Load(string path)
    {
        using TextReader reader = UserFile.OpenText(path, "config file", out _);
        char[] text = new char[MostCharacters + 1];
        int length = reader.ReadBlock(text);
        return length <= MostCharacters
            ? Parse(new string(text, 0, length), path)
            : throw new InputException($"{path}: is larger than 1 MB", "give a config file");
    }

    /// <summary>Comments and trailing commas are allowed.</summary>
    public static Settings Parse(string json, string source)
    {
        try
        {
            return new Settings(JsonElement.Parse(json.ReplaceLineEndings("\n"), Lenient), source, "");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{source}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: is not JSON",
                "look there for a missing comma, bracket or straight double quote",
                error
            );
        }
    }

    /// <summary>Refuses any other setting, since a misspelt limit would be no limit.</summary>
    public Settings Allow(params IReadOnlyCollection<string> names) =>
        Names.Except(names).FirstOrDefault() is { } unknown
            ? throw Error(unknown, "is unknown", Spelling.Remedy(unknown, names))
            : this;

    public double? Number(string name, double least, double most) =>
        Find(name) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Number } value
                when value.TryGetDouble(out double number) && number >= least && number <= most => number,
            { } value => throw Wrong(name, value, $"a number from {least} to {most}"),
        };

    public int? Whole(string name, int least, int most) =>
        Find(name) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Number } value
                when value.TryGetDouble(out double number)
                    && double.IsInteger(number)
                    && number >= least
                    && number <= most => (int)number,
            { } value => throw Wrong(name, value, $"a whole number from {least} to {most}"),
        };

    public string? Text(string name) =>
        Find(name) switch
        {
            null => null,
            { ValueKind: JsonValueKind.String } value => Decoded(() => value.GetString()!),
            { } value => throw Wrong(name, value, "text in double quotes"),
        };

    public bool? Flag(string name) =>
        Find(name) switch
        {
            null => null,
            { ValueKind: JsonValueKind.True or JsonValueKind.False } value => value.GetBoolean(),
            { } value => throw Wrong(name, value, "true or false"),
        };

    public Settings? Section(string name) =>
        Find(name) is { } value ? new Settings(value, _source, _prefix + name) : null;

    /// <summary>Every setting here, each taken as a section.</summary>
    public IEnumerable<(string Name, Settings Section)> Sections() =>
        _values.Select(setting => (setting.Key, new Settings(setting.Value, _source, _prefix + setting.Key)));

    /// <summary>A copy of these settings.</summary>
    public JsonObject ToJson() =>
        new(
            _values.Select(setting =>
                KeyValuePair.Create(setting.Key, JsonNode.Parse(setting.Value.GetRawText(), documentOptions: Lenient))
            )
        );

    /// <param name="problem">Continues a sentence that begins with the setting's name, and ends with the remedy.</param>
    public InputException Error(string name, string problem) => Error(name, problem, remedy: null);

    public InputException Error(string name, string problem, string? remedy) =>
        new($"{_source}: {InputException.Printable(_prefix + name)} {problem}", remedy);

    private JsonElement? Find(string name) =>
        _values.TryGetValue(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private InputException Wrong(string name, JsonElement value, string wanted) =>
        Error(name, $"is {InputException.Quote(value.GetRawText())}", $"give {wanted}");

    /// <summary>JSON can spell half a character, which no string can be read from.</summary>
    private string Decoded(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(
                $"{_source}: has a \\u escape that is not a whole character",
                "mend or remove it",
                error
            );
        }
    }
}
