using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli.Verbs;

internal static class PairVerb
{
    public static Command Create()
    {
        Option<bool> wearer = new("--wearer") { Description = "For the wearer, who cannot change the tuning." };
        Command verb = PortOptions.Client(
            "pair",
            "Print the link, and its QR code, that logs a browser or a phone in.",
            async (parsed, client) =>
                PairingCode.Print(
                    await client.GetAsync<Pairing>(
                        $"api/pairing/{(parsed.GetValue(wearer) ? "wearer" : "prosthetist")}"
                    )
                )
        );
        verb.Add(wearer);
        return verb;
    }
}
