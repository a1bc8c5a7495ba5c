using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Adapting;

/// <summary>A <see cref="Wearing"/> as text.</summary>
/// <param name="Motions">An excerpt for each label, or <see cref="Unknown"/>.</param>
internal sealed record WearingText(double Turn, bool IsMirrored, bool IsFamiliar, string[] Motions)
{
    public const string Unknown = "-";
}

/// <summary>A <see cref="WearMemory"/> as text that loses no bit, for the state folder and the black box.</summary>
/// <param name="Contractions">
/// Each is an excerpt's seconds and its two forms of features: little-endian halves, in base64. One at the standard effort
/// goes on with its size, its count, and any regrets.
/// </param>
/// <param name="Checksum">Of the other fields.</param>
internal sealed record WearMemoryText(
    string[] Contractions,
    string? Rest,
    float Doubt,
    bool IsUnfamiliar,
    string Checksum,
    WearingText[]? Earlier = null
)
{
    /// <summary>Far more than a learner keeps, and few enough to study at start-up.</summary>
    private const int MostContractions = 256;
    private const int MostWearings = 16;
    private const int ChecksumDigits = 16;
    private const int HalfBytes = 2;
    private const string OutOfRange = "one of its numbers is out of range";

    public static WearMemoryText Of(WearMemory memory) =>
        new WearMemoryText(
            [.. memory.Contractions.Select(Encode)],
            memory.Rest is { } rest ? Encode(rest) : null,
            memory.Doubt,
            memory.IsUnfamiliar,
            "",
            [
                .. from wearing in memory.Earlier
                select new WearingText(
                    wearing.Placement.Turn,
                    wearing.Placement.IsMirrored,
                    wearing.IsFamiliar,
                    [.. wearing.Motions.Select(each => each is null ? WearingText.Unknown : Encode(each))]
                ),
            ]
        ).Summed();

    /// <summary>A copy whose checksum is right.</summary>
    public WearMemoryText Summed()
    {
        var content = new StringBuilder();
        content.Append(
            CultureInfo.InvariantCulture,
            $"{Doubt:R} {IsUnfamiliar} {Rest} {string.Join(' ', Contractions)}"
        );
        foreach (WearingText? each in Earlier ?? [])
        {
            content.Append(
                CultureInfo.InvariantCulture,
                $"; {each?.Turn:R} {each?.IsMirrored} {each?.IsFamiliar} {string.Join(' ', each?.Motions ?? [])}"
            );
        }

        return this with
        {
            Checksum = Sha256.Of(Encoding.UTF8.GetBytes(content.ToString()))[..ChecksumDigits],
        };
    }

    /// <exception cref="FormatException">It is damaged, or for another sensor. The message says how, as a clause.</exception>
    public WearMemory Read(Profile profile)
    {
        (int features, int labels) = (profile.FeatureCount, profile.Labels.Length);
        Wearing WearingOf(WearingText? text)
        {
            Require(text?.Motions.Length == labels, "an earlier wearing does not have this profile's motions");
            Require(Math.Abs(text!.Turn) <= profile.Layout.Channels, OutOfRange);
            return new(
                new(text.Turn, text.IsMirrored),
                [.. text.Motions.Select(each => each == WearingText.Unknown ? null : Decode(each, features, labels))],
                text.IsFamiliar
            );
        }

        Require(Checksum == Summed().Checksum, "its checksum is wrong");
        Require(Contractions.Length <= MostContractions, $"it has more than {MostContractions} contractions");
        Require((Earlier ?? []).Length <= MostWearings, $"it has more than {MostWearings} earlier wearings");
        Require(float.IsFinite(Doubt) && Doubt >= 0, "its doubt is out of range");
        return new(
            [.. Contractions.Select(each => Decode(each, features, labels))],
            Rest is null ? null : Decode(Rest, features, labels),
            Doubt,
            IsUnfamiliar
        )
        {
            Earlier = [.. (Earlier ?? []).Select(WearingOf)],
        };
    }

    private static string Encode(Excerpt excerpt)
    {
        Half[] more = excerpt.Size is { } size ? [size, (Half)excerpt.Count, .. excerpt.Regrets] : [];
        Half[] values = [excerpt.Seconds, .. excerpt.Logarithm, .. excerpt.Pairwise, .. more];
        byte[] bytes = new byte[HalfBytes * values.Length];
        for (int at = 0; at < values.Length; at++)
        {
            BinaryPrimitives.WriteHalfLittleEndian(bytes.AsSpan(HalfBytes * at), values[at]);
        }

        return Convert.ToBase64String(bytes);
    }

    private static Excerpt Decode(string text, int features, int labels)
    {
        int plain = 1 + (2 * features);
        byte[] bytes = new byte[HalfBytes * (plain + 2 + labels)];
        Require(
            Convert.TryFromBase64Chars(text, bytes, out int length)
                && (length == bytes.Length || length == HalfBytes * plain || length == HalfBytes * (plain + 2)),
            "its features are not those of this sensor"
        );
        Half[] values =
        [
            .. bytes[..length].Chunk(HalfBytes).Select(pair => BinaryPrimitives.ReadHalfLittleEndian(pair)),
        ];
        Require(values.All(Half.IsFinite) && values[0] > Half.Zero, OutOfRange);
        var excerpt = new Excerpt(values[0], values[1..(1 + features)], values[(1 + features)..plain]);
        if (values[plain..] is not [Half size, Half count, .. Half[] regrets])
        {
            return excerpt;
        }

        Require(count >= Half.One && Half.IsInteger(count), OutOfRange);
        return excerpt with { Size = size, Count = (int)count, Regrets = regrets };
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new FormatException(otherwise);
        }
    }
}
