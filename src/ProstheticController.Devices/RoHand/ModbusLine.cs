using System.Diagnostics;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Devices.RoHand;

/// <summary>A ROHand's RS-485 line: one request and then its reply, no faster than the hand takes them.</summary>
/// <exception cref="IOException">The port cannot be opened.</exception>
internal sealed class ModbusLine(string path) : IDisposable
{
    /// <summary>The hand takes about 60 commands a second.</summary>
    public static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(17);

    private const int Baud = 115_200;

    private static readonly TimeSpan ReplyTime = TimeSpan.FromMilliseconds(60);

    private readonly SerialLink _link = new(path, Baud);
    private readonly byte[] _buffer = new byte[512];
    private long _askedAt;

    /// <summary>Null if it does not answer in time.</summary>
    /// <exception cref="IOException">The port is lost.</exception>
    public ModbusReply? Exchange(byte[] request)
    {
        if (Pace - Stopwatch.GetElapsedTime(_askedAt) is { Ticks: > 0 } early)
        {
            Thread.Sleep(early);
        }

        _link.Write(request);
        _askedAt = Stopwatch.GetTimestamp();
        List<byte> heard = [];
        ModbusReply? reply = null;
        while (reply is null && Stopwatch.GetElapsedTime(_askedAt) < ReplyTime)
        {
            heard.AddRange(_buffer.AsSpan(0, _link.Read(_buffer, ReplyTime)));
            reply = Modbus.FindReply(request, [.. heard]);
        }

        return reply;
    }

    public void Dispose() => _link.Dispose();
}
