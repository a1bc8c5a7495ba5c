using System.Runtime.InteropServices;

namespace ProstheticController.Devices.SerialText;

/// <summary>
/// A serial port on Linux, 8N1, that is only read. It does without System.IO.Ports, which wakes every millisecond
/// while it waits, and lowers DTR, whereupon a board with USB of its own prints nothing.
/// </summary>
internal sealed partial class Tty : IDisposable
{
    // These numbers are the same on x64 and on ARM.
    private const int ReadOnlyNoControlNoWait = 0x100 | 0x800;
    private const int CloseOnExec = 0x80000;
    private const int LockAloneNoWait = 2 | 4;
    private const nuint Tcsetsf2 = 0x402C542D;
    private const nuint Tiocexcl = 0x540C;
    private const nuint Tiocnxcl = 0x540D;
    private const uint Cs8CreadHupclClocalBother = 0x30 | 0x80 | 0x400 | 0x800 | 0x1000;
    private const short PollIn = 1;
    private const int Eintr = 4;
    private const int Eagain = 11;
    private const int Enotty = 25;

    private readonly string _path;
    private readonly int _port;
    private readonly int _cancelled;
    private readonly CancellationToken _cancel;
    private readonly CancellationTokenRegistration _onCancel;
    private readonly byte[] _bytes = new byte[4096];

    /// <summary>Whatever was waiting in the port is thrown away.</summary>
    /// <exception cref="IOException">The port is missing, busy or forbidden.</exception>
    public Tty(string path, int baud, CancellationToken cancel)
    {
        if (!File.Exists(path))
        {
            throw new IOException($"{path}: there is no such port; plug the board in, and look in /dev/serial/by-id");
        }

        // A second reader would take bytes out of the middle of lines. Only the lock keeps root out.
        var raw = new Termios2
        {
            ControlFlags = Cs8CreadHupclClocalBother,
            InputBaud = baud,
            OutputBaud = baud,
        };
        (_path, _port) = (path, open(path, ReadOnlyNoControlNoWait | CloseOnExec));
        if (
            _port < 0
            || flock(_port, LockAloneNoWait) != 0
            || ioctl(_port, Tcsetsf2, raw) != 0
            || ioctl(_port, Tiocexcl, raw) != 0
            || (_cancelled = eventfd(0, CloseOnExec)) < 0
        )
        {
            IOException refusal = Refusal(Marshal.GetLastPInvokeError());
            _ = close(_port);
            throw refusal;
        }

        (_cancel, _onCancel) = (cancel, cancel.Register(() => _ = eventfd_write(_cancelled, 1)));
    }

    /// <summary>Sleeps until bytes come, and returns none if the time runs out. They last until the next call.</summary>
    /// <exception cref="IOException">The port has gone.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ReadOnlySpan<byte> Read(TimeSpan timeout)
    {
        Span<PollRequest> wanted = [new(_port, PollIn), new(_cancelled, PollIn)];
        int ready;
        do
        {
            ready = poll(wanted, (nuint)wanted.Length, (int)timeout.TotalMilliseconds);
        } while (ready < 0 && Marshal.GetLastPInvokeError() == Eintr);

        _cancel.ThrowIfCancellationRequested();
        nint count = ready == 0 ? 0 : read(_port, _bytes, (nuint)_bytes.Length);
        return ready == 0 || count > 0
            ? _bytes.AsSpan(0, (int)count)
            : throw new IOException($"{_path}: the port was lost; check the cable, and that no other program reads it");
    }

    public void Dispose()
    {
        _onCancel.Dispose();
        _ = ioctl(_port, Tiocnxcl, default);
        _ = close(_port);
        _ = close(_cancelled);
    }

    private IOException Refusal(int error) =>
        new(
            error == Enotty
                ? $"{_path}: is no serial port; look in /dev/serial/by-id, or write file: before a recording's path"
                : $"{_path}: cannot be opened ({(error == Eagain ? "it is in use" : Marshal.GetPInvokeErrorMessage(error))}); "
                    + "close the serial monitor or whatever else has it open, and add this user to the dialout group"
        );

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int flock(int descriptor, int operation);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int ioctl(int descriptor, nuint request, in Termios2 settings);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int eventfd(uint count, int flags);

    [LibraryImport("libc")]
    private static partial int eventfd_write(int descriptor, ulong count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int poll(Span<PollRequest> requests, nuint count, int timeoutMs);

    [LibraryImport("libc")]
    private static partial nint read(int descriptor, Span<byte> buffer, nuint count);

    [LibraryImport("libc")]
    private static partial int close(int descriptor);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct PollRequest(int Descriptor, short Events, short Returned = 0);

    /// <summary>The kernel's settings, which take any baud rate. The fields left at zero ask for bytes as they are.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct Termios2
    {
        [FieldOffset(8)]
        public uint ControlFlags;

        [FieldOffset(36)]
        public int InputBaud;

        [FieldOffset(40)]
        public int OutputBaud;
    }
}
