using System.CommandLine;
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
            {
                Pairing pairing = await client.GetAsync<Pairing>(
                    $"api/pairing/{(parsed.GetValue(wearer) ? "wearer" : "prosthetist")}"
                );
                Console.WriteLine(pairing.Link);
                if (pairing.Fingerprint is null)
                {
                    Terminal.Say("only this machine can open it; for a phone, run with --listen 0.0.0.0:8750");
                    return;
                }

                // Two rows to a line, black on white whatever the terminal's own colours.
                (string start, string end) = Console.IsOutputRedirected ? ("", "") : ("\e[30;107m", "\e[0m");
                foreach (string[] rows in pairing.QrCode.Chunk(2))
                {
                    Console.WriteLine(
                        start
                            + string.Concat(
                                rows[0]
                                    .Select(
                                        (upper, at) =>
                                            " ▄▀█"[
                                                (upper == '1' ? 2 : 0)
                                                    + (rows is [_, string lower] && lower[at] == '1' ? 1 : 0)
                                            ]
                                    )
                            )
                            + end
                    );
                }

                Console.WriteLine(
                    $"The browser will warn of a self-signed certificate. Its SHA-256 must be\n{pairing.Fingerprint}"
                );
            }
        );
        verb.Add(wearer);
        return verb;
    }
}
