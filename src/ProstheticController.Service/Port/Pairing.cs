using QRCoder;

namespace ProstheticController.Service.Port;

/// <summary>What logs another device in.</summary>
/// <param name="Fingerprint">SHA-256 of the port's certificate, to compare with the one that the browser warns of.</param>
/// <param name="QrCode">The link, as rows of dark (1) and light (0) squares, with their margin.</param>
public sealed record Pairing(string Link, string? Fingerprint, string[] QrCode)
{
    internal static string LinkTo(Uri page, string token) => $"{page}?token={token}";

    internal static Pairing Of(string link, string? fingerprint)
    {
        using QRCodeData code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.L);
        return new(
            link,
            fingerprint,
            [
                .. code.ModuleMatrix.Select(row =>
                    string.Concat(Enumerable.Range(0, row.Length).Select(at => row[at] ? '1' : '0'))
                ),
            ]
        );
    }
}
