using System.CommandLine;
using System.Text;
using ProstheticController.Service;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli.Verbs;

internal static class StatusVerb
{
    public static Command Create()
    {
        Option<bool> json = new("--json") { Description = "Print it as the port gives it." };
        Command verb = PortOptions.Client("status", "Show the state of a running controller.", async (parsed, client) =>
            Console.WriteLine(
                parsed.GetValue(json)
                    ? Encoding.UTF8.GetString(await client.DownloadAsync("api/status"))
                    : string.Join('\n', StatusLines.Of(await client.GetAsync<Status>("api/status")))
            )
        );
        verb.Add(json);
        return verb;
    }
}
