using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Service;
using ProstheticController.Service.Port;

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
            Status status = await client.GetAsync<Status>("api/status");
            Console.WriteLine(
                parsed.GetValue(json) ? MergePatch.Setting(found).ToJsonString()
                : found is [var only] && MergePatch.Dotted(only.Path) == wanted ? MergePatch.Shown(only.Value)
                : string.Join('\n', StatusLines.OfSettings(found, status))
            );
        });
        verb.Add(name);
        verb.Add(json);
        return verb;
    }
}
