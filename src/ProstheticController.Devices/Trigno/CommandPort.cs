using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ProstheticController.Devices.Trigno;

/// <summary>
/// The conversation with the utility. It also speaks unasked, so an answer is told by its form and not by its turn.
/// Every question returns null if the server does not know it or will not answer it.
/// </summary>
internal sealed class CommandPort(TrignoAddress address, CancellationToken cancel) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(250);

    private readonly TcpLink _link = new(address, offset: 0, cancel);
    private readonly LineReader _reader = new();
    private readonly Queue<string> _lines = [];
    private bool _started;

    public string ReadGreeting() => Await("greeting", _ => true);

    /// <summary>Returns whether the server complied.</summary>
    public bool Order(string command) => Ask(command, line => line == "OK") is not null;

    public bool? AskWhether(string question) =>
        Ask(question, line => line is "YES" or "NO") is { } answer ? answer == "YES" : null;

    public double? AskNumber(string question) => NumberIn(Ask(question, line => NumberIn(line) is not null));

    public char? AskLetter(string question) => Ask(question, line => line.Length == 1)?[0];

    public void Start()
    {
        _started = Order("START");
        if (!_started)
        {
            throw new IOException($"{address}: refuses to start; close any other program that is using the utility");
        }
    }

    /// <summary>Attends, without waiting, to what the server has said unasked.</summary>
    public void Overhear()
    {
        Receive(TimeSpan.Zero);
        _lines.Clear();
    }

    public void Dispose()
    {
        try
        {
            // A stream that another client started is not ours to stop.
            Send(_started ? "STOP\r\nQUIT" : "QUIT");

            // Closing on an unread reply resets the connection, and the server might then never read the STOP.
            long since = Stopwatch.GetTimestamp();
            while (!_lines.Contains("BYE") && Stopwatch.GetElapsedTime(since) < Farewell)
            {
                Receive(Glance);
            }
        }
        catch (IOException)
        {
            // The server has hung up first.
        }

        _link.Dispose();
    }

    /// <summary>A server on a PC with a decimal comma may write one.</summary>
    private static double? NumberIn(string? line) =>
        double.TryParse(line?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    private static bool IsRefusal(string line) => line is "INVALID COMMAND" or "CANNOT COMPLETE";

    private string? Ask(string command, Func<string, bool> isAnswer)
    {
        Send(command);
        string reply = Await($"answer to {command}", line => isAnswer(line) || IsRefusal(line));
        return IsRefusal(reply) ? null : reply;
    }

    private void Send(string command) => _link.Write(Encoding.ASCII.GetBytes($"{command}\r\n\r\n"));

    private string Await(string what, Func<string, bool> isWanted)
    {
        for (long since = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(since) < Patience; )
        {
            cancel.ThrowIfCancellationRequested();
            Receive(_lines.Count == 0 ? Glance : TimeSpan.Zero);
            while (_lines.TryDequeue(out string? line))
            {
                if (isWanted(line))
                {
                    return line;
                }
            }
        }

        throw new IOException(
            $"{address}: sent no {what}; check that this is the utility's command port, or restart it"
        );
    }

    private void Receive(TimeSpan timeout)
    {
        foreach (byte next in _link.Read(timeout))
        {
            if (_reader.Push(next) is not { } line)
            {
                continue;
            }

            // Before our START, it can only be about somebody else's stream.
            if (line == "STOPPED" && _started)
            {
                throw new IOException(
                    $"{address}: the utility stopped the stream; check its stop trigger and its base"
                );
            }

            _lines.Enqueue(line);
        }
    }
}
