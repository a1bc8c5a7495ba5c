using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Adapting;

/// <summary>A <see cref="WearMemory"/> as text that loses no bit, for the state folder and the black box.</summary>
/// <param name="Contractions">Each is an excerpt's seconds and its two forms of features: little-endian halves, in base64.</param>
/// <param name="Checksum">Of the other fields.</param>
internal sealed record WearMemoryText(
    string[] Contractions,
    string? Rest,
    float Doubt,
    bool IsUnfamiliar,
    string Checksum
)
{
    /// <summary>Far more than a learner keeps, and few enough to study at start-up.</summary>
    private const int MostContractions = 256;
    private const int ChecksumDigits = 16;
    private const int HalfBytes = 2;

    public static WearMemoryText Of(WearMemory memory) =>
        new WearMemoryText(
            [.. memory.Contractions.Select(Encode)],
            memory.Rest is { } rest ? Encode(rest) : null,
            memory.Doubt,
            memory.IsUnfamiliar,
            ""
        ).Summed();

    /// <summary>A copy whose checksum is right.</summary>
    public WearMemoryText Summed()
    {
        string content = string.Create(
            CultureInfo.InvariantCulture,
            $"{Doubt:R} {IsUnfamiliar} {Rest} {string.Join(' ', Contractions)}"
        );
        return this with { Checksum = Sha256.Of(Encoding.UTF8.GetBytes(content))[..ChecksumDigits] };
    }

    /// <exception cref="FormatException">It is damaged, or for another sensor. The message says how, as a clause.</exception>
    public WearMemory Read(int features)
    {
        Require(Checksum == Summed().Checksum, "its checksum is wrong");
        Require(Contractions.Length <= MostContractions, $"it has more than {MostContractions} contractions");
        Require(float.IsFinite(Doubt) && Doubt >= 0, "its doubt is out of range");
        return new(
            [.. Contractions.Select(each => Decode(each, features))],
            Rest is null ? null : Decode(Rest, features),
            Doubt,
            IsUnfamiliar
        );
    }

    private static string Encode(Excerpt excerpt)
    {
        Half[] values = [excerpt.Seconds, .. excerpt.Logarithm, .. excerpt.Pairwise];
        byte[] bytes = new byte[HalfBytes * values.Length];
        for (int at = 0; at < values.Length; at++)
        {
            BinaryPrimitives.WriteHalfLittleEndian(bytes.AsSpan(HalfBytes * at), values[at]);
        }

        return Convert.ToBase64String(bytes);
    }

    private static Excerpt Decode(string text, int features)
    {
        byte[] bytes = new byte[HalfBytes * (1 + (2 * features))];
        Require(
            Convert.TryFromBase64Chars(text, bytes, out int length) && length == bytes.Length,
            "its features are not those of this sensor"
        );
        Half[] values = [.. bytes.Chunk(HalfBytes).Select(pair => BinaryPrimitives.ReadHalfLittleEndian(pair))];
        Require(values.All(Half.IsFinite) && values[0] > Half.Zero, "one of its numbers is out of range");
        return new(values[0], values[1..^features], values[^features..]);
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new FormatException(otherwise);
        }
    }
}
