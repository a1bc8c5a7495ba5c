namespace ProstheticController.Devices.Serial;

/// <summary>
/// An open serial port, 8N1, whose every failure is an <see cref="IOException"/>. One thread may read while another
/// writes. An unplugged adapter may just fall silent, so its user must keep a no-data timer, and then open it anew.
/// </summary>
/// <exception cref="IOException">The port is missing, busy or forbidden.</exception>
public sealed class SerialLink(string path, int baud, int writeTimeoutMs = 50) : IDisposable
{
    private readonly Tty _port = new(path, baud, CancellationToken.None, PortUse.Talking);

    /// <summary>Returns the number of bytes read, which may end in mid-frame, or 0 if none came in time.</summary>
    public int Read(byte[] buffer, TimeSpan timeout) =>
        _port.Read(buffer, timeout > TimeSpan.Zero ? timeout : TimeSpan.FromMilliseconds(1));

    public void Write(ReadOnlySpan<byte> bytes) =>
        _port.Write(bytes, writeTimeoutMs < 0 ? TimeSpan.FromDays(1) : TimeSpan.FromMilliseconds(writeTimeoutMs));

    public void Dispose() => _port.Dispose();
}
