using Org.BouncyCastle.Crypto.Digests;

namespace ProstheticController.Recordings;

/// <summary>The runtime's own needs the system's OpenSSL, and aborts without it. Fitting and replaying should not.</summary>
public static class Sha256
{
    /// <summary>In lower-case hexadecimal digits.</summary>
    public static string Of(ReadOnlySpan<byte> bytes)
    {
        var digest = new Sha256Digest();
        Span<byte> hash = stackalloc byte[digest.GetDigestSize()];
        digest.BlockUpdate(bytes);
        digest.DoFinal(hash);
        return Convert.ToHexStringLower(hash);
    }
}
