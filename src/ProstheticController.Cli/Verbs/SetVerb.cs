using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class SetVerb
{
    public static Command Create()
    {
        Argument<string[]> words = new("NAME VALUE")
        {
            Description =
                "Such as joints.hand.gain 1.2, or joints.hand.gain=1.2. Several are changed together. The value 'default' puts one back.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<int?> seen = Usage.Number(
            "--if-revision",
            "N",
            0,
            int.MaxValue,
            "Refuse if the tuning has changed since this revision, which status shows."
        );
        Command verb = PortOptions.Client("set", "Change the tuning of a running controller.", async (parsed, client) =>
        {
            string[][] pairs = Pairs(parsed.GetRequiredValue(words));
            (JsonObject before, string revision) = await client.ReadTuningAsync();
            (string[] Path, JsonNode? Value)[] settings =
            [
                .. pairs.Select(pair => MergePatch.Typed(before, pair[0], pair[1])),
            ];
            JsonObject patch = MergePatch.Setting(settings);
            (JsonObject after, _) = await client.TuneAsync(
                patch,
                parsed.GetValue(seen) is { } given ? $"{given}" : revision
            );
            foreach ((string[] path, _) in settings)
            {
                // A new grip was not there before, and one that has been removed is not there afterwards.
                Console.WriteLine(
                    $"{MergePatch.Line((path, At(after, path)))} (was {MergePatch.Shown(At(before, path))})"
                );
            }

            Status status = await client.GetAsync<Status>("api/status");
            foreach (
                string joint in (patch["joints"]?.AsObject() ?? [])
                    .Select(each => each.Key)
                    .Where(joint => !status.Has(joint))
            )
            {
                Terminal.Say($"the limb has no {joint}, so that is kept but changes nothing");
            }
        });
        verb.Add(words);
        verb.Add(seen);
        return verb;
    }

    private static JsonNode? At(JsonNode tuning, string[] path) =>
        path.Aggregate((JsonNode?)tuning, (node, name) => node?[name]);

    private static string[][] Pairs(string[] words) =>
        words.All(word => word.Contains('='))
            ? [.. words.Select(word => (string[])[word[..word.LastIndexOf('=')], word[(word.LastIndexOf('=') + 1)..]])]
        : words.Length % 2 == 0 ? [.. words.Chunk(2)]
        : throw new InputException(
            $"{InputException.Quote(words[^1])} has no value",
            "give a name and a value, such as joints.hand.gain 1.2"
        );
}
