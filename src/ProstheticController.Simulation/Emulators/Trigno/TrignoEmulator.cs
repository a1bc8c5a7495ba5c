using System.Net.Sockets;
using System.Text;

namespace ProstheticController.Simulation.Emulators.Trigno;

/// <summary>A Trigno Control Utility on 127.0.0.1, with a sensor for each channel of the signal.</summary>
public sealed class TrignoEmulator : IEmulator
{
    private const string EndOfPacket = "\r\n\r\n";
    private const string Busy = "CANNOT COMPLETE";
    private const int LongestPacket = 4096;
    private const int TurnMs = 2;

    private readonly EmulatorOptions _options;
    private readonly BaseStation _station;
    private readonly PortBlock _ports;
    private readonly Thread _thread;

    /// <summary>For each command client that has been greeted, what it has sent of its next packet.</summary>
    private readonly Dictionary<Socket, string> _unfinished = [];
    private (Socket Starter, Acquisition Data)? _running;
    private volatile UtilitySettings _settings;
    private volatile TrignoFault _fault;
    private volatile bool _closing;

    /// <exception cref="InputException">There are too many channels, or the ports cannot be had.</exception>
    public TrignoEmulator(EmulatorOptions options)
        : this(
            options,
            new([.. Enumerable.Range(1, options.Emg.Layout.Channels)], OwnRateFor(options.Emg.Layout.RateHz))
        ) { }

    internal TrignoEmulator(EmulatorOptions options, BaseStation station)
    {
        if (station.Slots.Length > BaseStation.Columns)
        {
            throw new InputException(
                $"a Trigno cannot send {station.Slots.Length} channels",
                $"give it at most {BaseStation.Columns}"
            );
        }

        (_options, _station, _settings, _ports) = (options, station, station.Settings, new PortBlock(options.At));
        Source = $"trigno://127.0.0.1:{_ports.First}";
        _thread = new Thread(Serve) { Name = "trigno emulator", IsBackground = true };
        _thread.Start();
    }

    public string Source { get; }

    public string RunCommand => $"prosthetic run --source {Source}";

    internal UtilitySettings Settings => _settings;

    internal TrignoFault Fault
    {
        get => _fault;
        set => _fault = value;
    }

    public void Dispose()
    {
        _closing = true;
        _thread.Join();
        _ports.Dispose();
    }

    /// <summary>As on a real base, 2000 Hz is had only by upsampling.</summary>
    internal static double OwnRateFor(double rateHz) => rateHz == 2000 ? 26 / BaseStation.UsualFrameS : rateHz;

    private void Serve()
    {
        for (; !_closing; Thread.Sleep(TurnMs))
        {
            Array.ForEach(_ports.ClientsOf(0), Attend);

            // After the commands, so that a data client which connected before a START gets the very first row.
            _ports.Accept();
            if (Fault == TrignoFault.Disconnected)
            {
                _ports.DropAll();
            }

            ForgetThoseWhoLeft();
            if (Fault == TrignoFault.Stopped && _running is { Starter: var starter })
            {
                Say(starter, "STOPPED");
                Stop("by the trigger");
            }

            _running?.Data.SendWhatIsDue(Fault);
        }
    }

    private void Attend(Socket client)
    {
        if (_unfinished.TryAdd(client, ""))
        {
            Say(client, _station.Greeting);
        }

        Span<byte> bytes = stackalloc byte[LongestPacket];
        string text = _unfinished[client] + Encoding.ASCII.GetString(bytes[.._ports.Receive(client, bytes)]);
        string[] packets = text.Split(EndOfPacket);
        _unfinished[client] = packets[^1].Length > LongestPacket ? "" : packets[^1];
        foreach (string packet in packets[..^1])
        {
            foreach (string command in packet.Split("\r\n", StringSplitOptions.RemoveEmptyEntries))
            {
                Say(client, _station.Quirk(command) ?? Execute(command, client));
            }
        }
    }

    private string Execute(string command, Socket client)
    {
        bool isMaster = _ports.ClientsOf(0).FirstOrDefault() == client;
        switch (command)
        {
            case "MASTER?" when !_station.IsOld:
                return isMaster ? "YES" : "NO";
            case "START" when isMaster && _running is null:
                _running = (client, new Acquisition(_options.Emg, _station, _settings, _ports));
                _options.Log?.Invoke($"streaming {_options.Emg.Layout with { RateHz = _running.Value.Data.RateHz }}");
                return "OK";
            case "STOP" when isMaster:
                Stop("by the client");
                return "OK";
            case "START" or "STOP":
                return Busy;
            case "QUIT":
                Stop("by a client that quit");
                return "BYE";
            case var _ when !_station.IsOld && _settings.After(command) is { } changed:
                _settings = isMaster && _running is null ? changed : _settings;
                return isMaster && _running is null ? "OK" : Busy;
            default:
                return (_station.IsOld ? null : _settings.Answer(command)) ?? _station.Answer(command);
        }
    }

    private void ForgetThoseWhoLeft()
    {
        foreach (Socket client in _unfinished.Keys.Where(client => !_ports.Has(client)).ToArray())
        {
            _unfinished.Remove(client);
            if (_running?.Starter == client)
            {
                Stop("as the client has gone");
            }
        }
    }

    private void Stop(string how)
    {
        if (_running is not null)
        {
            _running = null;
            _options.Log?.Invoke($"stopped {how}");
        }
    }

    private void Say(Socket client, string line) => _ports.Send(client, Encoding.ASCII.GetBytes(line + EndOfPacket));
}
