using System.Text;
using System.Text.Unicode;

namespace ProstheticController.Recordings;

/// <summary>Opens and saves files that users name, and turns the ways in which that fails into clear errors.</summary>
public static class UserFile
{
    private const int SniffBytes = 64 * 1024;

    /// <summary>Returns a stream that can seek.</summary>
    /// <param name="kind">What the file should be, such as "profile".</param>
    public static FileStream OpenRead(string path, string kind) => OpenRead(path, kind, CancellationToken.None);

    /// <param name="cancel">Ends the wait for what comes through a pipe.</param>
    internal static FileStream OpenRead(string path, string kind, CancellationToken cancel)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: is a folder", $"name a {kind} file");
        }

        try
        {
            FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return file.CanSeek ? file : Buffered(file, cancel);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: there is no such {kind}", "check the path", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read ({error.Message})", "check its permissions", error);
        }
    }

    /// <summary>Reads UTF-8, UTF-16 or UTF-32; text that is none of them is taken as Windows-1252.</summary>
    /// <param name="head">The start of the text, for working out its dialect.</param>
    public static StreamReader OpenText(string path, string kind, out string head) =>
        ReadText(OpenRead(path, kind), path, kind, out head);

    /// <summary>Takes over a stream that can seek.</summary>
    internal static StreamReader ReadText(Stream stream, string path, string kind, out string head)
    {
        byte[] bytes = new byte[SniffBytes];
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        stream.Position = 0;

        Encoding encoding = GuessEncoding(bytes.AsSpan(0, count));
        using var start = new StreamReader(new MemoryStream(bytes, 0, count), encoding);
        head = start.ReadToEnd();
        if (head.Contains('\0'))
        {
            stream.Dispose();
            throw new InputException($"{path}: is not text", $"give a {kind}");
        }

        return new StreamReader(stream, encoding);
    }

    /// <summary>Fails now if <see cref="Save"/> could not write there, before long work is spent.</summary>
    public static void RequireWritable(string path) => WriteBeside(path, _ => { }, commit: false);

    /// <summary>Replaces the file in one step, so that a failure or a power cut leaves the old one whole.</summary>
    /// <param name="ownerOnly">For secrets and health data.</param>
    public static void Save(string path, Action<Stream> write, bool ownerOnly = false) =>
        WriteBeside(path, write, commit: true, ownerOnly);

    /// <summary>Whether a file is one that <see cref="Save"/> had not finished.</summary>
    public static bool IsDraft(string name) =>
        name.Split('.') is [_, .., string process, "tmp"] && process.All(char.IsAsciiDigit);

    private static void WriteBeside(string path, Action<Stream> write, bool commit, bool ownerOnly = false)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.GetDirectoryName(Path.GetFullPath(path)) == "/dev")
        {
            throw new InputException($"{InputException.Quote(path)} is not a file name", "name the file to write");
        }

        // A link keeps pointing where it did.
        path = File.Exists(path)
            ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path
            : path;
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (var file = Disk.Create(draft, ownerOnly))
            {
                write(file);
                file.Flush(flushToDisk: commit);
            }

            if (commit)
            {
                File.Move(draft, path, overwrite: true);
                Disk.FlushFolderOf(path);
            }
        }
        catch (DirectoryNotFoundException error)
        {
            throw new InputException($"{path}: its folder does not exist", "create the folder first", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: cannot be written ({error.Message})",
                "check permissions and free space",
                error
            );
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>A byte-order mark, which the reader finds for itself, overrules this.</summary>
    private static Encoding GuessEncoding(ReadOnlySpan<byte> head) =>
        head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,

            // The end of a full sample may cut a character in two.
            _ when Utf8.IsValid(
                    head.Length < SniffBytes ? head : head[..(head.LastIndexOfAnyInRange<byte>(0, 127) + 1)]
                ) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    /// <summary>A pipe's content goes to the disk, since it may be far larger than the memory.</summary>
    private static FileStream Buffered(Stream pipe, CancellationToken cancel)
    {
        using (pipe)
        {
            FileStream copy = Disk.CreateScratch();
            try
            {
                // A read of a silent pipe cannot itself be cancelled.
                Task.Run(() => pipe.CopyTo(copy), cancel).WaitAsync(cancel).GetAwaiter().GetResult();
                copy.Position = 0;
                return copy;
            }
            catch
            {
                copy.Dispose();
                throw;
            }
        }
    }
}
