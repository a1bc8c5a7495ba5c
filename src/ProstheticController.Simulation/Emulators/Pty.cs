using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;

namespace ProstheticController.Simulation.Emulators;

/// <summary>
/// The device's end of an emulated serial line, on Linux. Disposing it is like pulling the plug, and a new one at
/// the same <see cref="Path"/> is like plugging it back in. Whoever reads or writes must have finished by then.
/// </summary>
public sealed partial class Pty : IDisposable
{
    // O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000;
    private const short PollIn = 1;

    private readonly int _device;
    private bool _disposed;

    /// <param name="path">Where to put a link to the port. If null, among the temporary files.</param>
    /// <exception cref="InputException">Something else is there, or no link can be made.</exception>
    public Pty(string? path)
    {
        Path = System.IO.Path.GetFullPath(
            path ?? System.IO.Path.Combine(System.IO.Path.GetTempPath(), $"prosthetic-{Guid.NewGuid().ToString()[..8]}")
        );
        _device = posix_openpt(OpenFlags);
        Span<byte> name = stackalloc byte[64];
        Span<byte> termios = stackalloc byte[256];
        if (
            _device < 0
            || unlockpt(_device) != 0
            || ptsname_r(_device, name, (nuint)name.Length) != 0
            || tcgetattr(_device, termios) != 0
        )
        {
            throw new Win32Exception();
        }

        // Otherwise the line would echo the device's own bytes until the controller opens it.
        cfmakeraw(termios);
        _ = tcsetattr(_device, 0, termios);
        Link(Encoding.ASCII.GetString(name[..name.IndexOf((byte)0)]));
    }

    /// <summary>The port for the controller to open.</summary>
    public string Path { get; }

    /// <summary>Returns the number of bytes read, or 0 if none came in time.</summary>
    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        var wanted = new PollRequest { Descriptor = _device, Events = PollIn };
        if (poll(ref wanted, 1, (int)Math.Ceiling(timeout.TotalMilliseconds)) <= 0)
        {
            return 0;
        }

        nint count = read(_device, buffer, (nuint)buffer.Length);
        if (count <= 0)
        {
            // Once the controller has closed the port, polling returns at once until it is opened again.
            Thread.Sleep(timeout);
        }

        return (int)Math.Max(0, count);
    }

    /// <summary>Never waits: as on a wire, bytes that nobody takes are lost.</summary>
    public void Write(ReadOnlySpan<byte> bytes) => _ = write(_device, bytes, (nuint)bytes.Length);

    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            File.Delete(Path);
            _ = close(_device);
        }
    }

    private void Link(string port)
    {
        try
        {
            // Only what a killed emulator left behind is replaced.
            if (new FileInfo(Path).LinkTarget?.StartsWith("/dev/pts/", StringComparison.Ordinal) == true)
            {
                File.Delete(Path);
            }

            File.CreateSymbolicLink(Path, port);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _ = close(_device);
            throw new InputException(
                $"{Path}: cannot become a port ({error.Message})",
                "name a path that is free",
                error
            );
        }
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial int posix_openpt(int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int unlockpt(int descriptor);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int ptsname_r(int descriptor, Span<byte> name, nuint length);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int tcgetattr(int descriptor, Span<byte> termios);

    [LibraryImport("libc")]
    private static partial int tcsetattr(int descriptor, int when, ReadOnlySpan<byte> termios);

    [LibraryImport("libc")]
    private static partial void cfmakeraw(Span<byte> termios);

    [LibraryImport("libc")]
    private static partial int poll(ref PollRequest requests, nuint count, int timeoutMs);

    [LibraryImport("libc")]
    private static partial nint read(int descriptor, Span<byte> buffer, nuint count);

    [LibraryImport("libc")]
    private static partial nint write(int descriptor, ReadOnlySpan<byte> buffer, nuint count);

    [LibraryImport("libc")]
    private static partial int close(int descriptor);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }
}
