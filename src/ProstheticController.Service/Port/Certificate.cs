using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Port;

/// <summary>The port's self-signed certificate. It is kept, so that a phone is warned about it only once.</summary>
internal static class Certificate
{
    public const string FileName = "certificate.pem";

    /// <summary>The longest that Apple's browsers take.</summary>
    private const int ValidDays = 820;

    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <summary>Makes a new one if there is none, or it has run out, or it was made for another address.</summary>
    public static X509Certificate2 For(ListenAddress address, StateFolder folder)
    {
        X509Certificate2? kept = Read(folder[FileName]);
        if (
            kept is not null
            && kept.NotAfter > DateTime.Now
            && kept.NotBefore < DateTime.Now
            && kept.MatchesHostname(address.Reachable()[0].ToString())
        )
        {
            return kept;
        }

        kept?.Dispose();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        Array.ForEach(
            [.. address.Names.Where(name => Uri.CheckHostName(name) == UriHostNameType.Dns)],
            names.AddDnsName
        );
        Array.ForEach([.. address.Reachable().Union([IPAddress.Loopback])], names.AddIpAddress);
        var request = new CertificateRequest("CN=ProstheticController", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions =
            {
                names.Build(),
                new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication)], critical: false),
            },
        };
        X509Certificate2 made = request.CreateSelfSigned(
            DateTimeOffset.Now.AddDays(-2),
            DateTimeOffset.Now.AddDays(ValidDays)
        );
        folder.WriteText(FileName, $"{made.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        return made;
    }

    /// <summary>Returns null if it is missing or damaged.</summary>
    public static X509Certificate2? Read(string path)
    {
        try
        {
            return X509Certificate2.CreateFromPemFile(path);
        }
        catch (Exception error) when (error is IOException or CryptographicException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>As a browser shows it.</summary>
    public static string Fingerprint(this X509Certificate certificate) =>
        BitConverter.ToString(certificate.GetCertHash(HashAlgorithmName.SHA256)).Replace('-', ':');
}
