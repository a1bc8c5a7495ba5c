using System.Diagnostics;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Devices.Bridge;

/// <summary>
/// One opening of a bridge's port, with a thread that collects its reports. Once it has failed, every use throws
/// <see cref="IOException"/>. Any thread may use it.
/// </summary>
internal sealed class BridgeLink : IDisposable
{
    /// <summary>Outlasts <see cref="BootPatience"/>, whose failure tells the user more.</summary>
    public static readonly TimeSpan FirstAnswerPatience = TimeSpan.FromSeconds(6);

    private const int Baud = 500_000;
    private const int KeptReports = 256;

    /// <summary>Losing more reports would take longer than we wait, so the count must have begun anew.</summary>
    private const int LongestLeap = 2000;

    /// <summary>Opening the port resets a Nano, whose bootloader then waits for up to two seconds.</summary>
    private static readonly TimeSpan BootPatience = TimeSpan.FromSeconds(4);

    /// <summary>Long, since opening the port again resets the Nano and lets its servos go slack.</summary>
    private static readonly TimeSpan SilencePatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReadTimeout = TimeSpan.FromMilliseconds(20);

    private readonly string _path;
    private readonly SerialLink _port;
    private readonly Thread _listener;
    private readonly Lock _sending = new();
    private readonly Queue<BridgeReport> _reports = new(KeptReports);
    private readonly Lock _following = new();
    private readonly TaskCompletionSource _ended = new();
    private Action<BridgeReport>? _follower;
    private volatile BridgeReport? _latest;
    private volatile string? _failure;
    private TimeSpan _keptAt;

    /// <summary>Starts anywhere, so that an acknowledgement left over from another run is not taken for ours.</summary>
    private ushort _sequence = (ushort)Random.Shared.Next(1, ushort.MaxValue);

    /// <exception cref="IOException">The port is missing, busy or forbidden.</exception>
    public BridgeLink(string path)
    {
        (_path, _port, Pace) = (path, new SerialLink(path, Baud), new BridgePace(path));
        _listener = new Thread(Listen) { Name = "bridge", IsBackground = true };
        _listener.Start();
    }

    public BridgePace Pace { get; }

    public bool HasFailed => _failure is not null;

    /// <summary>Waits for the bridge to answer, if it has yet to.</summary>
    public BridgeReport Latest(TimeSpan patience)
    {
        // The output thread asks before each write, and should not have to wait for the lock.
        ThrowIfFailed();
        return _latest ?? (Await(_ => true, patience) is null ? throw NoAnswer() : _latest!);
    }

    /// <summary>The latest reports, and how long ago the last of them came. It never fails.</summary>
    /// <param name="count">Is given the very latest.</param>
    public (BridgeReport[] Reports, TimeSpan Age) Recent(Func<BridgeReport, int> count)
    {
        lock (_reports)
        {
            return (
                _latest is { } latest ? [.. _reports.Skip(_reports.Count - count(latest))] : [],
                Uptime.Now - _keptAt
            );
        }
    }

    /// <summary>Returns the oldest recent report that is as wanted, or null if none comes in time.</summary>
    public BridgeReport? Await(Func<BridgeReport, bool> wanted, TimeSpan patience)
    {
        long start = Stopwatch.GetTimestamp();
        lock (_reports)
        {
            while (true)
            {
                ThrowIfFailed();
                BridgeReport? found = _reports.FirstOrDefault(wanted);
                TimeSpan left = patience - Stopwatch.GetElapsedTime(start);
                if (found is not null || left <= TimeSpan.Zero)
                {
                    return found;
                }

                Monitor.Wait(_reports, left);
            }
        }
    }

    /// <summary>
    /// Hands over the recent reports and then each new one, until it is cancelled. That is done on the link's own thread,
    /// since waking another for each would double the cost. One report may come twice.
    /// </summary>
    public void Follow(Action<BridgeReport> take, CancellationToken cancel)
    {
        lock (_following)
        {
            lock (_reports)
            {
                _reports.ToList().ForEach(take);
            }

            _follower = take;
        }

        _ended.Task.WaitAsync(cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        lock (_following)
        {
            _follower = null;
        }

        if (!cancel.IsCancellationRequested)
        {
            ThrowIfFailed();
        }
    }

    /// <summary>Sends a message, and returns the report that acknowledges it.</summary>
    public BridgeReport Ask(BridgeMessage message, TimeSpan patience, params byte[] payload)
    {
        BridgeReport before = Latest(patience);
        ushort sequence = Send(message, payload);
        return Await(report => report.Acknowledged == sequence && report.StepsAfter(before) > 0, patience)
            ?? throw NoAnswer();
    }

    /// <exception cref="IOException">The firmware has no analogue lines, or does not answer.</exception>
    public void RequireAnalogue(TimeSpan patience)
    {
        if (!Ask(BridgeMessage.Hello, patience, BridgeReport.AnalogueQuestion).HasAnalogue)
        {
            throw new IOException(
                $"{_path}: the bridge's firmware is too old for analogue lines; flash it again with make -C firmware-bridge flash"
            );
        }
    }

    /// <summary>What the servos beyond the first outputs are doing.</summary>
    /// <exception cref="IOException">The firmware has none, or does not answer.</exception>
    public OutputSetting[] AskFurther(TimeSpan patience) =>
        Ask(BridgeMessage.Hello, patience, BridgeReport.FurtherQuestion) is { ShowsFurther: true } report
            ? report.Outputs[..(OutputSetting.Servos - OutputSetting.Outputs)]
            : throw new IOException(
                $"{_path}: the bridge's firmware is too old for channels above {OutputSetting.Outputs - 1}; flash it again with make -C firmware-bridge flash"
            );

    /// <summary>Holds every output, and returns what each of those that some wiring may use is doing.</summary>
    public OutputSetting[] Hold(IEnumerable<JointWiring> wiring, TimeSpan patience) =>
        [
            .. Ask(BridgeMessage.Hold, patience).Outputs,
            .. wiring.Any(joint => joint.Channel >= OutputSetting.Outputs) ? AskFurther(patience) : [],
        ];

    /// <summary>Returns the sequence number that it was given.</summary>
    public ushort Send(BridgeMessage message, byte[] payload)
    {
        lock (_sending)
        {
            ThrowIfFailed();
            _port.Write(new BridgeFrame(message, ++_sequence, payload).ToWire());
            return _sequence;
        }
    }

    public IOException NoAnswer() => new($"{_path}: the bridge does not answer; check its cable and power");

    /// <summary>Returns once the port is closed.</summary>
    public void Dispose()
    {
        Fail($"{_path}: the port was closed");
        _listener.Join();
    }

    private void Listen()
    {
        try
        {
            Collect();
        }
        catch (IOException error)
        {
            Fail(error.Message);
        }

        _port.Dispose();
    }

    private void Collect()
    {
        var reader = new BridgeFrameReader();
        byte[] bytes = new byte[4096];
        ushort? hello = null;
        byte? version = null;
        long heardAt = Stopwatch.GetTimestamp();
        while (!HasFailed)
        {
            List<BridgeFrame> frames = reader.Read(bytes.AsSpan(0, _port.Read(bytes, ReadTimeout)));
            foreach (BridgeReport report in frames.Select(BridgeReport.From).OfType<BridgeReport>())
            {
                // Reports may have lain in a buffer. Only those from our greeting on are known to be fresh.
                if (_latest is not null || report.Acknowledged == hello)
                {
                    Keep(report);
                    heardAt = Stopwatch.GetTimestamp();
                }
            }

            // Nothing is sent until the firmware has spoken, lest a bootloader or some other device act on it.
            version = frames.LastOrDefault()?.Version ?? version;
            if (_latest is null && frames is [.., { Version: BridgeFrame.OurVersion }])
            {
                hello = Greet();
            }

            if (Stopwatch.GetElapsedTime(heardAt) > (_latest is null ? BootPatience : SilencePatience))
            {
                throw Silence(version);
            }
        }
    }

    /// <summary>Every greeting has the same number, so that the answer to any of them will do.</summary>
    private ushort Greet()
    {
        lock (_sending)
        {
            _port.Write(new BridgeFrame(BridgeMessage.Hello, _sequence, []).ToWire());
            return _sequence;
        }
    }

    private void Keep(BridgeReport report)
    {
        if (_latest is { } last && (report.StepsAfter(last) is < 1 or > LongestLeap || report.Layout != last.Layout))
        {
            throw new IOException($"{_path}: the bridge restarted; check that the motors have a supply of their own");
        }

        Pace.Count(report);
        lock (_reports)
        {
            if (_reports.Count == KeptReports)
            {
                _reports.Dequeue();
            }

            _reports.Enqueue(_latest = report);
            _keptAt = Uptime.Now;
            Monitor.PulseAll(_reports);
        }

        lock (_following)
        {
            _follower?.Invoke(report);
        }
    }

    private IOException Silence(byte? version) =>
        version switch
        {
            null => new(
                $"{_path}: no bridge speaks here; check the port, and flash it with make -C firmware-bridge flash"
            ),
            BridgeFrame.OurVersion => NoAnswer(),
            _ => new(
                $"{_path}: the bridge speaks version {version} of the protocol, not {BridgeFrame.OurVersion}; "
                    + "flash it with make -C firmware-bridge flash"
            ),
        };

    private void Fail(string failure)
    {
        // Under the lock, so that the port is never closed in the middle of a write.
        lock (_sending)
        {
            _failure ??= failure;
        }

        lock (_reports)
        {
            Monitor.PulseAll(_reports);
        }

        _ended.TrySetResult();
    }

    private void ThrowIfFailed()
    {
        if (_failure is { } failure)
        {
            throw new IOException(failure);
        }
    }
}
