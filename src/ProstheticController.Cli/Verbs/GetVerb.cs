using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Cli.Verbs;

internal static class GetVerb
{
    public static Command Create()
    {
        Argument<string> name = new("NAME")
        {
            Description = "A setting such as joints.hand.gain, or a group of them. Default: all.",
            DefaultValueFactory = _ => "",
        };
        Option<bool> json = new("--json") { Description = "Print JSON." };
        Command verb = PortOptions.Client("get", "Show the tuning of a running controller.", async (parsed, client) =>
        {
            string wanted = parsed.GetRequiredValue(name);
            (string[] Path, JsonNode? Value)[] found = MergePatch.Select(
                (await client.ReadTuningAsync()).Settings,
                wanted
            );
            Console.WriteLine(
                parsed.GetValue(json) ? MergePatch.Setting(found).ToJsonString()
                : found is [var only] && MergePatch.Dotted(only.Path) == wanted ? MergePatch.Shown(only.Value)
                : string.Join('\n', found.Select(MergePatch.Line))
            );
        });
        verb.Add(name);
        verb.Add(json);
        return verb;
    }
}
