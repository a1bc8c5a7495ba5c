using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ProstheticController.Devices.Trigno;

/// <summary>
/// The conversation with the utility. It also speaks unasked, so an answer is told by its form and not by its turn.
/// Every question returns null if the server does not know it or will not answer it.
/// </summary>
/// <param name="owed">
/// For each setting that has been changed, the command that puts it back. It outlives a connection that is lost, so
/// that the next one does not take our settings for the laboratory's.
/// </param>
internal sealed class CommandPort(TrignoAddress address, Dictionary<string, string> owed, CancellationToken cancel)
    : IDisposable
{
    private const string Busy = "CANNOT COMPLETE";
    private const int MostTries = 5;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(500);

    private readonly TcpLink _link = new(address, offset: 0, cancel);
    private readonly LineReader _reader = new();
    private readonly Queue<string> _lines = [];
    private bool _started;
    private bool _isLeaving;

    public string ReadGreeting() => Await("greeting", _ => true);

    /// <summary>Changes a setting until the connection ends. Returns false if the server has no such setting.</summary>
    /// <param name="found">Its present value; null if the server will not say, and then it cannot be put back.</param>
    /// <exception cref="IOException">The utility is busy.</exception>
    public bool Set(string setting, string value, string? found)
    {
        if (found == value)
        {
            return true;
        }

        // It is noted first, since the order may be obeyed and its answer lost.
        if (found is not null)
        {
            owed.TryAdd(setting, $"{setting} {found}");
        }

        string reply = Order($"{setting} {value}");
        return reply == Busy ? throw InUse("is busy") : reply == "OK";
    }

    /// <summary>Only the client that connected first may change or start anything.</summary>
    /// <exception cref="IOException">Another is in control.</exception>
    public void RequireControl()
    {
        if (AskWhether("MASTER?") == false)
        {
            throw InUse("is controlled by another program");
        }
    }

    /// <summary>Returns the last word of the answer, if that is one of these.</summary>
    public string? AskWhich(string question, params string[] words) =>
        AskText(question)?.Split(' ')[^1].ToUpperInvariant() is { } word && words.Contains(word) ? word : null;

    public string? AskText(string question) =>
        Ask(question, line => line != "STOPPED" && !line.StartsWith("SENSOR ", StringComparison.Ordinal));

    public bool? AskWhether(string question) =>
        Ask(question, line => line is "YES" or "NO") is { } answer ? answer == "YES" : null;

    public double? AskNumber(string question) => NumberIn(Ask(question, line => NumberIn(line) is not null));

    public char? AskLetter(string question) => Ask(question, line => line.Length == 1)?[0];

    public void Start()
    {
        _started = Order("START") == "OK";
        if (!_started)
        {
            throw InUse("refuses to start");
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
            // QUIT would stop another client's stream too, so it is only for one that is ours.
            (bool wasStarted, _started, _isLeaving) = (_started, false, true);
            if (wasStarted)
            {
                Order("STOP");
            }

            PutSettingsBack();
            if (wasStarted)
            {
                Ask("QUIT", line => line == "BYE");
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

    private static bool IsRefusal(string line) => line is "INVALID COMMAND" or Busy;

    private IOException InUse(string how) =>
        new($"{address}: the utility {how}; close any other program that is using it");

    private string Order(string command)
    {
        Send(command);
        return Await($"answer to {command}", line => line == "OK" || IsRefusal(line));
    }

    /// <summary>A base that has just been stopped may be busy for a moment.</summary>
    private void PutSettingsBack()
    {
        for (int tries = 0; owed.Count > 0 && tries < MostTries; tries++)
        {
            Thread.Sleep(tries * Glance);
            foreach ((string setting, string command) in owed.ToArray())
            {
                if (Order(command) != Busy)
                {
                    owed.Remove(setting);
                }
            }
        }
    }

    private string? Ask(string command, Func<string, bool> isAnswer)
    {
        Send(command);
        string reply = Await($"answer to {command}", line => isAnswer(line) || IsRefusal(line));
        return IsRefusal(reply) ? null : reply;
    }

    private void Send(string command) => _link.Write(Encoding.ASCII.GetBytes($"{command}\r\n\r\n"));

    private string Await(string what, Func<string, bool> isWanted)
    {
        for (
            long since = Stopwatch.GetTimestamp();
            Stopwatch.GetElapsedTime(since) < (_isLeaving ? Farewell : Patience);

        )
        {
            (_isLeaving ? default : cancel).ThrowIfCancellationRequested();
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
