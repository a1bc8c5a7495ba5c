using System.IO.Ports;

namespace ProstheticController.Devices.Serial;

/// <summary>
/// An open serial port, 8N1, whose every failure is an <see cref="IOException"/>. One thread may read while another
/// writes. An unplugged adapter may just fall silent, so its user must keep a no-data timer, and then open it anew.
/// </summary>
public sealed class SerialLink : IDisposable
{
    private readonly SerialPort _port;
    private readonly Stream _stream;

    /// <exception cref="IOException">The port is missing, busy or forbidden.</exception>
    public SerialLink(string path, int baud, int writeTimeoutMs = 50)
    {
        if (!File.Exists(path))
        {
            throw new IOException($"{path}: there is no such port; plug the device in, and look in /dev/serial/by-id");
        }

        _port = new SerialPort(path, baud) { WriteTimeout = writeTimeoutMs };
        try
        {
            _port.Open();
            _stream = _port.BaseStream;
        }
        catch (Exception error) when (IsFailure(error) || error is ArgumentException)
        {
            _port.Dispose();
            throw new IOException(
                $"{path}: cannot be opened ({error.GetBaseException().Message}); add this user to the dialout group, and stop any other program that has it open",
                error
            );
        }
    }

    /// <summary>Returns the number of bytes read, which may end in mid-frame, or 0 if none came in time.</summary>
    public int Read(byte[] buffer, TimeSpan timeout)
    {
        try
        {
            _port.ReadTimeout = Math.Max(1, (int)timeout.TotalMilliseconds);
            return _port.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Lost(error);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _port.Write(bytes.ToArray(), 0, bytes.Length);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Lost(error);
        }
    }

    /// <summary>The stream goes first: the port would wait for ever to flush a write made after the device vanished.</summary>
    public void Dispose() => BestEffort.Run(_stream.Dispose, _port.Dispose);

    private static bool IsFailure(Exception error) =>
        error
            is IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or TimeoutException
                or OperationCanceledException;

    private IOException Lost(Exception cause) => new($"{_port.PortName}: the port was lost; check the cable", cause);
}
