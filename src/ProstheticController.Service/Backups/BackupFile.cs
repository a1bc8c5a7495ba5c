using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using ProstheticController.Recordings;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Backups;

/// <param name="Files">Each one's SHA-256, by name.</param>
/// <param name="WearerIds">Every id that its wearer has had, on any board. A backup of release 515cf58 has none.</param>
internal sealed record BackupContents(int Version, Dictionary<string, string> Files, string[]? WearerIds = null);

/// <summary>A wearer's <see cref="WearerFiles"/> in one ZIP file.</summary>
internal static class BackupFile
{
    /// <summary>A hundred profiles with long calibrations are far less.</summary>
    public const long LargestBytes = 2L << 30;

    private const int Version = 1;
    private const string ContentsName = "backup.json";

    /// <summary>Nearly all of so many would be test results.</summary>
    private const int MostFiles = 20_000;

    /// <param name="note">Is told of each file that is left out, since a backup with it could not be restored.</param>
    public static void Write(
        StateFolder folder,
        Stream stream,
        Action<string> note,
        bool isExport = false,
        CancellationToken cancel = default
    )
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        Dictionary<string, string> sums = [];
        foreach (string name in WearerFiles.In(folder, isExport))
        {
            try
            {
                WearerFiles.Check(folder, name);
            }
            catch (InputException error)
            {
                note($"{error.Cause}, so it is not in the backup");
                continue;
            }

            using Stream file = WatchedStream.Until(File.OpenRead(folder[name]), cancel);
            using Stream entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
            file.CopyTo(entry);
            sums[name] = SumOf(file);
        }

        using Stream contents = archive.CreateEntry(ContentsName).Open();
        JsonSerializer.Serialize(
            contents,
            new BackupContents(Version, sums, WearerMatch.IdsOf(folder)),
            ServiceJson.Of<BackupContents>()
        );
    }

    /// <summary>Unpacks it into an empty folder, and checks every file.</summary>
    /// <returns>The ids of its wearer.</returns>
    /// <exception cref="InputException">It is no backup, is damaged or past a limit, or is newer than this program.</exception>
    public static string[] Unpack(Stream stream, string source, StateFolder into, CancellationToken cancel)
    {
        try
        {
            using Stream watched = WatchedStream.Until(stream, cancel, leaveOpen: true);
            using ZipArchive archive = Open(watched, source);
            (_, Dictionary<string, string> sums, string[]? ids) = ReadContents(archive, source);
            string[] names = [.. archive.Entries.Select(entry => entry.FullName).Where(name => name != ContentsName)];
            if (names.FirstOrDefault(name => !WearerFiles.Has(name)) is { } stray)
            {
                throw new InvalidDataException($"it holds {InputException.Quote(stray)}, which no backup has");
            }

            if (!names.Order().SequenceEqual(sums.Keys.Order()))
            {
                throw new InvalidDataException("its files are not those that it lists");
            }

            foreach (string name in names)
            {
                cancel.ThrowIfCancellationRequested();
                Extract(archive.GetEntry(name)!, sums[name], into[name]);
                Check(into, name, source);
            }

            return [.. (ids ?? []).OfType<string>()];
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or EndOfStreamException)
        {
            string cause = error is JsonException ? "its list of files cannot be read" : error.Message.TrimEnd('.');
            throw new InputException(
                $"{source}: is damaged or not a backup ({cause})",
                "nothing has changed, so copy it again",
                error
            );
        }
    }

    /// <summary>Checks every size before anything is unpacked.</summary>
    private static ZipArchive Open(Stream stream, string source)
    {
        try
        {
            return Archive.Open(stream, source, MostFiles, LargestBytes, entry =>
                WearerFiles.RequireSize(entry.FullName, entry.Length, source)
            );
        }
        catch (InputException error)
        {
            throw new InputException(error.Cause, "nothing has changed, so make the backup again", error);
        }
    }

    private static BackupContents ReadContents(ZipArchive archive, string source)
    {
        ZipArchiveEntry entry = archive.GetEntry(ContentsName)
            ?? throw new InvalidDataException("it is another kind of file");
        using var text = new MemoryStream();
        Archive.Extract(entry, text);
        text.Position = 0;
        using var json = JsonDocument.Parse(text);

        // A later version may have another shape.
        if (
            json.RootElement is { ValueKind: JsonValueKind.Object } root
            && root.TryGetProperty("version", out JsonElement version)
            && version.ValueKind == JsonValueKind.Number
            && version.GetDouble() > Version
        )
        {
            throw new InputException(
                $"{source}: is of version {version}, newer than the {Version} that this program reads",
                "nothing has changed, so update ProstheticController"
            );
        }

        return json.Deserialize(ServiceJson.Of<BackupContents>()) is { Version: Version } contents
            ? contents
            : throw new JsonException();
    }

    private static void Extract(ZipArchiveEntry entry, string sum, string path)
    {
        using FileStream file = Disk.Create(path, ownerOnly: true, FileMode.CreateNew);
        Archive.Extract(entry, file);
        file.Flush(flushToDisk: true);
        if (SumOf(file) != sum)
        {
            throw new InvalidDataException($"the checksum of {entry.Name} is wrong");
        }
    }

    private static void Check(StateFolder folder, string name, string source)
    {
        try
        {
            WearerFiles.Check(folder, name);
        }
        catch (InputException error)
        {
            // The folder is a scratch one, whose path would mean nothing to the user.
            string cause = error.Cause.Replace($"{folder[name]}:", name, StringComparison.Ordinal);
            string remedy = error.IsTooNew ? "update ProstheticController" : "make the backup again";
            throw new InputException($"{source}: its {cause}", $"nothing has changed, so {remedy}", error);
        }
    }

    private static string SumOf(Stream file)
    {
        file.Position = 0;
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
