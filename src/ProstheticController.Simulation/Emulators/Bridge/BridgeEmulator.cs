using System.Diagnostics;
using ProstheticController.Devices.Bridge;

namespace ProstheticController.Simulation.Emulators.Bridge;

/// <summary>A bridge on a pty. A recording is taken to be in counts from mid-scale.</summary>
public sealed class BridgeEmulator : IEmulator
{
    private const int MidScaleCounts = BridgeReport.MidScaleCounts;
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan LogPeriod = TimeSpan.FromMilliseconds(500);

    private readonly EmulatorOptions _options;
    private readonly EmulatedFirmware _firmware = new();
    private readonly Pty _pty;
    private readonly Thread _thread;
    private volatile bool _ending;
    private long _reports;
    private (string Text, TimeSpan At) _logged;

    /// <exception cref="InputException">No bridge could sample that signal, or the place is taken.</exception>
    public BridgeEmulator(EmulatorOptions options)
    {
        if (options.Emg.Layout.Channels > BridgeReport.MostChannels || !double.IsInteger(options.Emg.Layout.RateHz))
        {
            throw new InputException(
                $"a bridge cannot send {options.Emg.Layout}",
                $"give up to {BridgeReport.MostChannels} channels, and a whole number for --rate"
            );
        }

        (_options, _pty) = (options, new Pty(options.At));
        _thread = new Thread(Serve) { Name = "emulated bridge", IsBackground = true };
        _thread.Start();
    }

    public string Address => $"bridge://{_pty.Path}";

    public string RunCommand =>
        $"prosthetic run --source {ShellWord.Quoted(Address)} --output {ShellWord.Quoted(Address)}";

    public BridgeState State => _firmware.State;

    public IReadOnlyList<OutputSetting> Outputs => _firmware.Outputs;

    /// <summary>Those, and then the further servos.</summary>
    internal IReadOnlyList<OutputSetting> Servos => [.. Outputs, .. _firmware.Further];

    /// <summary>Raised on the emulator's thread after each message, with the time since its first sample.</summary>
    public event Action<TimeSpan>? Received;

    /// <summary>As if the wire to the bridge were broken.</summary>
    public bool IsDeaf { get; set; }

    /// <summary>As if the wire from the bridge were broken.</summary>
    public bool IsMute { get; set; }

    public void Dispose()
    {
        _ending = true;
        _thread.Join();
        _pty.Dispose();
    }

    private void Serve()
    {
        var reader = new BridgeFrameReader();
        Span<byte> bytes = stackalloc byte[256];
        long start = Stopwatch.GetTimestamp();
        while (!_ending)
        {
            int count = _pty.Read(bytes, PollPeriod);
            TimeSpan now = Stopwatch.GetElapsedTime(start);
            foreach (BridgeFrame frame in reader.Read(IsDeaf ? [] : bytes[..count]))
            {
                _firmware.Receive(frame, now);
                _options.Orders?.Take(Servos.Select(output => (int)output.Value));
                Received?.Invoke(now);
            }

            _firmware.Tick(now);
            for (long due = _options.Emg.FramesSince(start) / BridgeReport.Scans; _reports < due; _reports++)
            {
                SendReport();
            }

            Log(now);
        }
    }

    private void SendReport()
    {
        EmulatedEmg emg = _options.Emg;
        float[] counts = new float[BridgeReport.Scans * emg.Layout.Channels];
        for (int at = 0; at < counts.Length; at += emg.Layout.Channels)
        {
            emg.Next(counts.AsSpan(at), BridgeWiring.UsualVoltsPerCount);
        }

        // The wire has no way to mark one sample as lost, so the whole report goes missing.
        if (!IsMute && !counts.Any(float.IsNaN))
        {
            short[] samples =
            [
                .. counts.Select(count => (short)Math.Clamp(MathF.Round(count), -MidScaleCounts, MidScaleCounts - 1)),
            ];
            bool showsFurther = _firmware.Question == BridgeReport.FurtherQuestion;
            var report = new BridgeReport(
                (ushort)_reports,
                State,
                emg.Layout,
                _firmware.Acknowledged,
                showsFurther ? [.. _firmware.Further, default] : _firmware.Outputs,
                samples
            )
            {
                HasAnalogue = _firmware.Question == BridgeReport.AnalogueQuestion,
                ShowsFurther = showsFurther,
            };
            _pty.Write(report.ToFrame().ToWire());
            _options.Orders?.Reply();
        }
    }

    private void Log(TimeSpan now)
    {
        if (_options.Log is { } log && now - _logged.At >= LogPeriod)
        {
            string text =
                $"{State.ToString().ToLowerInvariant()}: {string.Join(", ", Servos.Skip(Outputs.Count).All(each => each == default) ? Outputs : Servos)}";
            if (text != _logged.Text)
            {
                log(text);
            }

            _logged = (text, now);
        }
    }
}
