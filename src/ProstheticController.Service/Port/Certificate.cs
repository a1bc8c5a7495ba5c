using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Port;

/// <summary>
/// The port's certificate, which is kept so that a phone can come to trust it. Phones install only authorities, so one is
/// made to sign it. That one's key is never stored, and so it can vouch for nothing else.
/// </summary>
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
        using var signingKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var signing = new CertificateRequest(
            $"CN=ProstheticController {Roster.NewId()}",
            signingKey,
            HashAlgorithmName.SHA256
        );
        signing.CertificateExtensions.Add(
            X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0)
        );
        signing.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        signing.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(signing.PublicKey, critical: false));
        (DateTimeOffset from, DateTimeOffset until) = (
            DateTimeOffset.Now.AddDays(-2),
            DateTimeOffset.Now.AddDays(ValidDays)
        );
        using X509Certificate2 authority = signing.CreateSelfSigned(from, until);
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
                authority,
                includeKeyIdentifier: true,
                includeIssuerAndSerial: false
            )
        );
        using X509Certificate2 made = request.Create(
            authority,
            from,
            until,
            [1, .. RandomNumberGenerator.GetBytes(15)]
        );
        folder.WriteText(
            FileName,
            $"{made.ExportCertificatePem()}\n{authority.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}"
        );
        return made.CopyWithPrivateKey(key);
    }

    /// <summary>Its authority's. A release's certificate has none, and stands for itself.</summary>
    public static byte[] ToInstall(StateFolder folder)
    {
        X509Certificate2Collection chain = [];
        chain.ImportFromPemFile(folder[FileName]);
        return chain[^1].RawData;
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
