using System.IO.Compression;

namespace ProstheticController.Recordings;

/// <summary>
/// Opens ZIP files whose directory is within limits. That bounds the content too, as long as no entry is read beyond the
/// size that the directory gives it.
/// </summary>
internal static class Archive
{
    /// <summary>Twice what the names and fields of an entry take in any archive of this program's.</summary>
    private const int DirectoryBytesPerEntry = 256;

    /// <summary>The search for the directory may read this much, since a comment can follow it.</summary>
    private const int SearchBytes = 1 << 17;

    /// <param name="place">What to call it in an error.</param>
    /// <param name="check">Throws for an entry that is past a limit of its own.</param>
    /// <exception cref="InputException">It is past a limit.</exception>
    /// <exception cref="InvalidDataException">It is no ZIP file.</exception>
    public static ZipArchive Open(
        Stream stream,
        string place,
        int mostEntries,
        long mostBytes,
        Action<ZipArchiveEntry> check
    )
    {
        // The library lists every entry before it says how many there are.
        (bool isListed, long listedBytes) = (false, 0);
        void Watch(int bytes)
        {
            listedBytes += isListed ? 0 : bytes;
            Limits.Require((listedBytes - SearchBytes) / DirectoryBytesPerEntry, mostEntries, place, "files");
        }

        stream = stream.CanSeek ? stream : InMemory(stream);
        ZipArchive archive;
        try
        {
            archive = new(new WatchedStream(stream, Watch, leaveOpen: true), ZipArchiveMode.Read);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("it is another kind of file, or its end is missing", error);
        }

        try
        {
            Limits.Require(archive.Entries.Count, mostEntries, place, "files");
            isListed = true;
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                check(entry);
            }

            double bytes = archive.Entries.Sum(entry => (double)(ulong)entry.Length);
            Limits.RequireBytes(bytes, mostBytes, place, "once unpacked");
            Limits.RequireCompression(bytes, stream.Length, Limits.FreeArchiveBytes, place);
            return archive;
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    /// <summary>A recording that is a ZIP file, whose stream stays the caller's. Null if it is of another kind.</summary>
    /// <exception cref="InputException">It is past a limit, or is named as an archive and damaged.</exception>
    public static ZipArchive? OfRecording(InputFile file, Stream stream)
    {
        try
        {
            return file.Head().AsSpan().StartsWith("PK\u0003\u0004"u8)
                ? Open(stream, file.Name, Limits.Columns, long.MaxValue, _ => { })
                : null;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return Path.GetExtension(file.Name).ToLowerInvariant() is ".xlsx" or ".npz"
                ? throw new InputException($"{file.Name}: is damaged or cut short", "copy it again", error)
                : null;
        }
    }

    /// <inheritdoc cref="OfRecording" path="/exception"/>
    public static bool Holds(InputFile file, Func<ZipArchiveEntry, bool> wanted)
    {
        using Stream stream = file.Open();
        using ZipArchive? archive = OfRecording(file, stream);
        return archive?.Entries.Any(wanted) == true;
    }

    /// <summary>Copies an entry's content, and stops at once if there is more than it claims.</summary>
    /// <exception cref="InvalidDataException">There is more, or less.</exception>
    public static void Extract(ZipArchiveEntry entry, Stream into)
    {
        using Stream content = entry.Open();
        (byte[] buffer, long left) = (new byte[1 << 16], entry.Length);
        for (int count; (count = content.Read(buffer)) > 0 && (left -= count) >= 0; )
        {
            into.Write(buffer, 0, count);
        }

        if (left != 0)
        {
            throw new InvalidDataException($"{InputException.Printable(entry.Name)} is not of the size that it claims");
        }
    }

    /// <summary>For an archive that is only passed on, for another program to unpack and to find any damage in.</summary>
    /// <exception cref="InputException">It is past a limit.</exception>
    public static void RequireWithinLimits(Stream stream, string place, int mostEntries, long mostBytes)
    {
        try
        {
            Open(stream, place, mostEntries, mostBytes, _ => { }).Dispose();
        }
        catch (InvalidDataException) { }
    }

    private static MemoryStream InMemory(Stream stream)
    {
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy;
    }
}
