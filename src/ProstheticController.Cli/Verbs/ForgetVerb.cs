using System.CommandLine;

namespace ProstheticController.Cli.Verbs;

internal static class ForgetVerb
{
    public static Command Create() =>
        PortOptions.Client(
            "forget",
            "Have a running controller forget what it has learnt during wear. The calibration stays.",
            async (_, client) =>
                Console.WriteLine(
                    $"What was learnt during wear is forgotten. The limb goes by {InputException.Quote((await client.PostAsync("api/forget")).Profile)} as it was calibrated."
                )
        );
}
