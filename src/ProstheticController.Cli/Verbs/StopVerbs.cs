using System.CommandLine;
using ProstheticController.Control;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class StopVerbs
{
    public static Command Stop() => Create("stop", "Stop a running controller's limb, until it is armed.", stops: true);

    public static Command Arm() =>
        Create("arm", "Let a stopped limb move again, once the wearer has rested.", stops: false);

    private static Command Create(string name, string description, bool stops) =>
        PortOptions.Client(name, description, async (_, client) =>
        {
            Status status = await client.PostAsync($"api/{name}");
            if (status.State == Safety.ControlState.Stopped.Name() != stops)
            {
                throw new InputException(
                    $"the limb is still {status.State}",
                    "try again, and check 'prosthetic status'"
                );
            }

            Console.WriteLine(status.Reason is [] ? status.State : $"{status.State}: {status.Reason}");
        });
}
