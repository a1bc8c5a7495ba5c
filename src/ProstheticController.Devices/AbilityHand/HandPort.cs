using System.Diagnostics;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Devices.AbilityHand;

/// <summary>The hand's serial line: one request and then its reply, as a half-duplex RS-485 line needs.</summary>
internal sealed class HandPort(string path) : IDisposable
{
    /// <summary>How long a hand that has just been opened has to answer.</summary>
    public static readonly TimeSpan FirstAnswer = TimeSpan.FromMilliseconds(750);

    private const int Baud = 460_800;

    /// <summary>An exchange takes under 2 ms, but an FTDI adapter may sit on the reply for 16 ms.</summary>
    private static readonly TimeSpan ReplyTime = TimeSpan.FromMilliseconds(25);

    /// <summary>A hand that is being driven replies at least this often, or it would time out.</summary>
    private static readonly TimeSpan Eavesdrop = TimeSpan.FromMilliseconds(300);

    private readonly SerialLink _link = new(path, Baud);
    private readonly ReplyReader _reader = new();
    private readonly byte[] _buffer = new byte[4096];

    /// <summary>Returns the newest reply, or null if none came in time.</summary>
    public Reply? Exchange(byte[] request)
    {
        try
        {
            _link.Write(request);
            return Listen(ReplyTime);
        }
        catch (IOException)
        {
            // A busy machine can fail one write. A port that has really gone shows as lasting silence.
            return null;
        }
    }

    /// <summary>Repeats a request until it is answered, provided that nobody else is talking to the hand.</summary>
    /// <exception cref="IOException">Somebody is, or the hand does not answer.</exception>
    public Reply Insist(byte[] request)
    {
        // Root can open a port that is in use. The first replies may only be left over from a program that has ended.
        if (Listen(Eavesdrop) is not null && Listen(Eavesdrop) is not null)
        {
            throw new IOException($"{path}: another program is driving the hand; stop it, or switch the hand off");
        }

        for (long since = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(since) < FirstAnswer; )
        {
            if (Exchange(request) is { } reply)
            {
                return reply;
            }
        }

        throw NoAnswer();
    }

    public IOException NoAnswer() =>
        new(
            $"{path}: the hand does not answer; check its power and wiring, that We16, We46 and We47 have been set in the PSYONIC app, and that its firmware is recent, since older firmware ignores a request to read"
        );

    public void Dispose() => _link.Dispose();

    private Reply? Listen(TimeSpan patience)
    {
        Reply? reply = null;
        for (long since = Stopwatch.GetTimestamp(); reply is null && Stopwatch.GetElapsedTime(since) < patience; )
        {
            foreach (byte next in _buffer.AsSpan(0, _link.Read(_buffer, ReplyTime)))
            {
                reply = _reader.Push(next) ?? reply;
            }
        }

        return reply;
    }
}
