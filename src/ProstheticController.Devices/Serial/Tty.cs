using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ProstheticController.Devices.Serial;

internal enum PortUse
{
    /// <summary>Only reads, alone, and from now on. DTR stays up, since a board with USB of its own prints nothing otherwise.</summary>
    Listening,

    /// <summary>Reads and writes. DTR and RTS are lowered, since some RS-485 adapters would otherwise keep sending.</summary>
    Talking,
}

/// <summary>
/// A serial port on Linux, 8N1, that sleeps while it waits. System.IO.Ports would wake every millisecond. One thread may
/// read while another writes.
/// </summary>
internal sealed partial class Tty : IDisposable
{
    // These numbers are the same on x64 and on ARM.
    private const int NoControlNoWait = 0x100 | 0x800;
    private const int ReadWrite = 2;
    private const int CloseOnExec = 0x80000;
    private const int LockAloneNoWait = 2 | 4;
    private const nuint Tcsets2 = 0x402C542B;
    private const nuint Tcsetsf2 = 0x402C542D;
    private const nuint Tiocexcl = 0x540C;
    private const nuint Tiocnxcl = 0x540D;
    private const nuint Tiocmbic = 0x5417;
    private const int DtrRts = 2 | 4;
    private const uint Cs8CreadHupclClocalBother = 0x30 | 0x80 | 0x400 | 0x800 | 0x1000;
    private const short PollIn = 1;
    private const short PollOut = 4;
    private const int Eintr = 4;
    private const int Eagain = 11;
    private const int Enotty = 25;

    private readonly string _path;
    private readonly int _port;
    private readonly int _cancelled;
    private readonly CancellationToken _cancel;
    private readonly CancellationTokenRegistration _onCancel;
    private readonly byte[] _bytes = new byte[4096];
    private int _closings;

    /// <exception cref="IOException">The port is missing, busy or forbidden.</exception>
    public Tty(string path, int baud, CancellationToken cancel, PortUse use = PortUse.Listening)
    {
        if (!File.Exists(path))
        {
            throw new IOException(
                $"{path}: there is no such port; plug the {(use == PortUse.Listening ? "board" : "device")} in, and look in /dev/serial/by-id or by-path"
            );
        }

        // A second listener would take bytes out of the middle of lines. Only the lock keeps root out, and a port that
        // talks has none, so that root's safe-off can reach a limb that is being driven.
        bool listens = use == PortUse.Listening;
        var raw = new Termios2
        {
            ControlFlags = Cs8CreadHupclClocalBother,
            InputBaud = baud,
            OutputBaud = baud,
        };
        (_path, _port) = (path, open(path, NoControlNoWait | CloseOnExec | (listens ? 0 : ReadWrite)));
        if (
            _port < 0
            || (listens && flock(_port, LockAloneNoWait) != 0)
            || ioctl(_port, listens ? Tcsetsf2 : Tcsets2, raw) != 0
            || ioctl(_port, Tiocexcl, raw) != 0
            || (_cancelled = eventfd(0, CloseOnExec)) < 0
        )
        {
            IOException refusal = Refusal(Marshal.GetLastPInvokeError());
            _ = close(_port);
            throw refusal;
        }

        // A pty has no such lines.
        _ = listens ? 0 : ioctl(_port, Tiocmbic, DtrRts);
        (_cancel, _onCancel) = (cancel, cancel.Register(() => _ = eventfd_write(_cancelled, 1)));
    }

    /// <summary>Sleeps until bytes come, and returns none if the time runs out. They last until the next call.</summary>
    /// <exception cref="IOException">The port has gone.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public ReadOnlySpan<byte> Read(TimeSpan timeout) => _bytes.AsSpan(0, Read(_bytes, timeout));

    /// <inheritdoc cref="Read(TimeSpan)"/>
    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        short events = Await(PollIn, timeout);
        nint count = events == 0 ? 0 : read(_port, buffer, (nuint)buffer.Length);

        // Another reader may have been quicker. A port that is gone also reports a hang-up or an error.
        return count > 0 ? (int)count
            : events == 0 || (events == PollIn && (count == 0 || Marshal.GetLastPInvokeError() is Eagain or Eintr)) ? 0
            : throw Lost();
    }

    /// <exception cref="IOException">The port has gone, or did not take it all in time.</exception>
    public void Write(ReadOnlySpan<byte> bytes, TimeSpan timeout)
    {
        for (long start = Stopwatch.GetTimestamp(); !bytes.IsEmpty; )
        {
            nint count = Volatile.Read(ref _closings) == 0 ? write(_port, bytes, (nuint)bytes.Length) : throw Lost();
            bool mustWait = count == 0 || (count < 0 && Marshal.GetLastPInvokeError() is Eagain or Eintr);
            if (
                count <= 0
                && !(
                    mustWait
                    && timeout - Stopwatch.GetElapsedTime(start) is { Ticks: > 0 } left
                    && Await(PollOut, left) == PollOut
                )
            )
            {
                throw Lost();
            }

            bytes = bytes[(int)Math.Max(0, count)..];
        }
    }

    /// <summary>No read or write may be under way.</summary>
    public void Dispose()
    {
        if (Interlocked.Increment(ref _closings) == 1)
        {
            _onCancel.Dispose();
            _ = ioctl(_port, Tiocnxcl, 0);
            _ = close(_port);
            _ = close(_cancelled);
        }
    }

    /// <summary>Returns what has happened to the port, or 0 if nothing has in time.</summary>
    private short Await(short wanted, TimeSpan timeout)
    {
        Span<PollRequest> requests = [new(_port, wanted), new(_cancelled, PollIn)];
        int ready;
        do
        {
            ready =
                Volatile.Read(ref _closings) == 0
                    ? poll(requests, (nuint)requests.Length, (int)Math.Ceiling(timeout.TotalMilliseconds))
                    : throw Lost();
        } while (ready < 0 && Marshal.GetLastPInvokeError() == Eintr);

        _cancel.ThrowIfCancellationRequested();
        return ready >= 0 ? requests[0].Returned : throw Lost();
    }

    private IOException Lost() =>
        new($"{_path}: the port was lost; check the cable, and that no other program reads it");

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

    [LibraryImport("libc")]
    private static partial int ioctl(int descriptor, nuint request, in int lines);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int eventfd(uint count, int flags);

    [LibraryImport("libc")]
    private static partial int eventfd_write(int descriptor, ulong count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int poll(Span<PollRequest> requests, nuint count, int timeoutMs);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint read(int descriptor, Span<byte> buffer, nuint count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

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
