using ProstheticController.Service.Port;

namespace ProstheticController.Cli.Display;

internal static class PairingCode
{
    /// <summary>Prints the link, and its QR code if a phone could use it.</summary>
    /// <param name="endsWithCode">Otherwise the certificate's fingerprint is the last line, where scripts find it.</param>
    public static void Print(Pairing pairing, bool endsWithCode = false)
    {
        Console.WriteLine(pairing.Link);
        if (pairing.Fingerprint is null)
        {
            Terminal.Say("only this machine can open it; for a phone, run with --listen 0.0.0.0:8750");
            return;
        }

        string warning =
            $"The browser will warn of a self-signed certificate. Its SHA-256 must be\n{pairing.Fingerprint}\n";
        Console.Write(endsWithCode ? warning : "");

        // Two rows to a line, black on white whatever the terminal's own colours.
        (string start, string end) = Console.IsOutputRedirected ? ("", "") : ("\e[30;107m", "\e[0m");
        foreach (string[] rows in pairing.QrCode.Chunk(2))
        {
            int Dark(int row, int at) => row < rows.Length && rows[row][at] == '1' ? 1 : 0;
            Console.WriteLine(
                start + string.Concat(rows[0].Select((_, at) => " ▄▀█"[(2 * Dark(0, at)) + Dark(1, at)])) + end
            );
        }

        Console.Write(endsWithCode ? "" : warning);
    }
}
