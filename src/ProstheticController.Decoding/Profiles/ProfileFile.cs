using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Profiles;

/// <summary>A profile on disk: a ZIP archive of the entries named here.</summary>
public static class ProfileFile
{
    public const int Version = 1;

    private const string VersionEntry = "VERSION";
    private const string ProfileEntry = "profile.json";
    private const string OnnxEntry = "network.onnx";
    private const string VirtualChannelEntry = "virtual-channel.onnx";
    private const string CheckpointEntry = "network.npz";
    private const string CompositeOnnxEntry = "composite.onnx";
    private const string CompositeCheckpointEntry = "composite.npz";
    private const string ChecksumEntry = "SHA256SUMS";

    private const int MostEntries = 64;
    private const long MostBytes = 256 << 20;

    /// <summary>Of its JSON, which takes several times its size in memory.</summary>
    private const long MostJsonBytes = 32 << 20;

    /// <summary>In a checkpoint, which is itself a ZIP archive.</summary>
    private const int MostArrays = 4096;

    /// <summary>So that equal profiles make equal files.</summary>
    private static readonly DateTimeOffset EntryTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static void Save(Profile profile, string path) => UserFile.Save(path, stream => Write(profile, stream));

    public static void Write(Profile profile, Stream stream) => Pack(Entries(profile), stream);

    /// <summary>Sixteen hexadecimal digits that stand for all that it holds.</summary>
    public static string IdOf(Profile profile) => Sha256.Of(Entries(profile)[ChecksumEntry].Span)[..16];

    private static Dictionary<string, ReadOnlyMemory<byte>> Entries(Profile profile)
    {
        ProfileCheck.Validate(profile);
        Dictionary<string, ReadOnlyMemory<byte>> entries = new()
        {
            [VersionEntry] = Encoding.ASCII.GetBytes($"{Version}\n"),
            [ProfileEntry] = JsonSerializer.SerializeToUtf8Bytes(profile, ProfileJson.Default.Profile),
        };
        if (profile.Network is { } network)
        {
            entries[OnnxEntry] = network.Onnx;
            if (network.Binding is null)
            {
                entries[VirtualChannelEntry] = network.VirtualChannel;
                entries[CheckpointEntry] = network.Checkpoint;
            }
        }

        if (profile.Composite is { } composite)
        {
            entries[CompositeOnnxEntry] = composite.Onnx;
            entries[CompositeCheckpointEntry] = composite.Checkpoint;
        }

        entries[ChecksumEntry] = Checksums(entries);
        return entries;
    }

    /// <exception cref="InputException">The file is missing, damaged or newer than this program.</exception>
    public static Profile Load(string path)
    {
        using Stream stream = UserFile.OpenRead(path, "profile");
        return Read(stream, path);
    }

    /// <param name="path">What to call it in an error.</param>
    /// <exception cref="InputException">It is damaged or newer than this program.</exception>
    public static Profile Read(Stream stream, string path)
    {
        try
        {
            Dictionary<string, ReadOnlyMemory<byte>> entries = Unpack(stream, path);
            ReadOnlyMemory<byte> Entry(string name) =>
                entries.TryGetValue(name, out ReadOnlyMemory<byte> bytes)
                    ? bytes
                    : throw new InvalidDataException(
                        name == VersionEntry ? "it is another kind of file" : "a part of it is missing"
                    );

            // The version comes first: a newer format may check itself in another way.
            if (!int.TryParse(Entry(VersionEntry).Span, out int version) || version < 1)
            {
                throw new InvalidDataException("its version is unreadable");
            }

            if (version > Version)
            {
                throw new InputException(
                    $"{path}: is a version {version} profile, newer than the version {Version} that this program reads",
                    "update ProstheticController, or fit again"
                )
                {
                    IsTooNew = true,
                };
            }

            if (!Entry(ChecksumEntry).Span.SequenceEqual(Checksums(entries)))
            {
                throw new InvalidDataException("its checksums do not match");
            }

            Profile profile = JsonSerializer.Deserialize(Entry(ProfileEntry).Span, ProfileJson.Default.Profile)
                ?? throw new InvalidDataException("it is empty");
            ProfileCheck.Validate(profile);
            return profile with
            {
                Network = profile.Network is not { } network
                    ? null
                    : network with
                    {
                        Onnx = Entry(OnnxEntry),
                        VirtualChannel = network.Binding is null ? Entry(VirtualChannelEntry) : default,
                        Checkpoint = network.Binding is null ? Entry(CheckpointEntry) : default,
                    },
                Composite = profile.Composite is not { } composite
                    ? null
                    : composite with
                    {
                        Onnx = Entry(CompositeOnnxEntry),
                        Checkpoint = Entry(CompositeCheckpointEntry),
                    },
            };
        }
        catch (Exception error)
            when (error is InvalidDataException or JsonException or IOException or NotSupportedException)
        {
            throw new InputException(
                $"{path}: is damaged or not a profile ({error.Message.TrimEnd('.')})",
                "copy it again, or have it made again",
                error
            );
        }
    }

    internal static void Pack(Dictionary<string, ReadOnlyMemory<byte>> entries, Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, ReadOnlyMemory<byte> bytes) in entries)
        {
            ZipArchiveEntry entry = archive.CreateEntry(name);
            entry.LastWriteTime = EntryTime;
            using Stream content = entry.Open();
            content.Write(bytes.Span);
        }
    }

    internal static Dictionary<string, ReadOnlyMemory<byte>> Unpack(Stream stream, string path = "the profile")
    {
        using ZipArchive archive = OpenArchive(stream, path);
        Dictionary<string, ReadOnlyMemory<byte>> entries = [];
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            byte[] bytes = new byte[entry.Length];
            Archive.Extract(entry, new MemoryStream(bytes));
            entries[entry.FullName] = bytes;
            if (entry.FullName is CheckpointEntry or CompositeCheckpointEntry)
            {
                Archive.RequireWithinLimits(
                    new MemoryStream(bytes),
                    $"{path}: its {entry.FullName}",
                    MostArrays,
                    MostBytes
                );
            }
        }

        return entries;
    }

    /// <summary>In the form that <c>sha256sum --check</c> reads.</summary>
    internal static byte[] Checksums(Dictionary<string, ReadOnlyMemory<byte>> entries) =>
        Encoding.UTF8.GetBytes(
            string.Concat(
                entries
                    .Where(entry => entry.Key != ChecksumEntry)
                    .OrderBy(entry => entry.Key, StringComparer.Ordinal)
                    .Select(entry => $"{Sha256.Of(entry.Value.Span)}  {entry.Key}\n")
            )
        );

    private static ZipArchive OpenArchive(Stream stream, string path)
    {
        try
        {
            return Archive.Open(stream, path, MostEntries, MostBytes, entry =>
                Limits.RequireBytes(
                    entry.FullName == ProfileEntry ? entry.Length : 0,
                    MostJsonBytes,
                    path,
                    $"in {ProfileEntry}"
                )
            );
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("it is cut short, or another kind of file", error);
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Profile))]
internal sealed partial class ProfileJson : JsonSerializerContext;
