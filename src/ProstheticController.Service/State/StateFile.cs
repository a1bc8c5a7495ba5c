using System.Text.Json;
using System.Text.Json.Nodes;
using ProstheticController.Recordings;

namespace ProstheticController.Service.State;

/// <summary>The versioned JSON of a <see cref="StateFolder"/>, wherever the file lies.</summary>
internal static class StateFile
{
    /// <exception cref="InputException">It is missing, damaged or from a later release.</exception>
    public static T? Read<T>(string path)
        where T : class
    {
        try
        {
            using Stream stream = UserFile.OpenRead(path, "state file");
            JsonNode? json = JsonNode.Parse(stream);
            return json?["version"]?.GetValue<int>() switch
            {
                StateFolder.Version => json.Deserialize(ServiceJson.Of<T>()),
                > StateFolder.Version and int newer => throw new InputException(
                    $"{path}: is of version {newer}, newer than the {StateFolder.Version} that this program reads",
                    "update ProstheticController"
                )
                {
                    IsTooNew = true,
                },
                _ => throw new JsonException("it has no version"),
            };
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"{path}: is damaged", "restore it, or move it away to start afresh", error);
        }
    }

    public static string TextOf<T>(T value)
    {
        JsonObject json = JsonSerializer.SerializeToNode(value, ServiceJson.Of<T>())!.AsObject();
        json.Insert(0, "version", StateFolder.Version);
        return json.ToJsonString();
    }
}
