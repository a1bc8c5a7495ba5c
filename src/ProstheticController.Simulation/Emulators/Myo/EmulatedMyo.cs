using System.Diagnostics;
using ProstheticController.Simulation.Emulators.Bluetooth;

namespace ProstheticController.Simulation.Emulators.Myo;

/// <summary>A Myo's firmware. It shares no code with the driver, so that each checks the other.</summary>
internal sealed class EmulatedMyo(EmulatorOptions options) : IPeripheral
{
    private const string Suffix = "-a904-deb9-4748-2c7f4a124842";
    private const int Motion = 4;

    /// <summary>The maker gives no scale. This one fills the range as a person does.</summary>
    public const double VoltsPerCount = 6e-6;

    /// <summary>Facing ahead and a little below level: −0.25, 0 and 1 g, in 2048ths.</summary>
    private static readonly byte[] Still = [0, 0x40, 0, 0, 0, 0, 0, 0, 0, 0xFE, 0, 0, 0, 0x08, 0, 0, 0, 0, 0, 0];

    private (bool Emg, bool Motion) _sends;
    private bool _staysAwake;
    private long _connectedAt;
    private long _startedAt;
    private long _packets;

    public string Address => "02:00:00:00:4D:59";

    public string Name => "My Myo";

    public string AdvertisedService => $"d5060001{Suffix}";

    public (string Uuid, string[] Flags)[] Characteristics { get; } =
    [
        .. Enumerable.Range(1, 4).Select(turn => ($"d5060{turn}05{Suffix}", (string[])["notify"])),
        ($"d5060402{Suffix}", ["notify"]),
        ($"d5060401{Suffix}", ["write"]),
        ("00002a19-0000-1000-8000-00805f9b34fb", ["read"]),
    ];

    public bool IsInRange { get; set; } = true;

    public TimeSpan? AskedInterval { get; init; }

    /// <summary>Unless it has been told to stay awake.</summary>
    public TimeSpan SleepsAfter { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Whether an EMG notification, numbered from 0, is lost on the way.</summary>
    public Func<long, bool> Loses { get; init; } = _ => false;

    /// <exception cref="InputException">No Myo could send this signal, or the bus cannot be started.</exception>
    public static IEmulator Serve(EmulatorOptions options)
    {
        var myo = new EmulatedMyo(options);
        return options.Emg.Layout is { Channels: 8, RateHz: 200 }
            ? new EmulatedRadio(options.At, myo, $"--source myo://{myo.Address} --layout 8@200")
            : throw new InputException($"a Myo cannot send {options.Emg.Layout}", "give it 8 channels at 200 Hz");
    }

    public void Say(string news) => options.Log?.Invoke(news);

    public IEnumerable<(int, byte[])> Write(int characteristic, byte[] value)
    {
        switch (value)
        {
            case [0x01, 3, (0 or 2 or 3) and var emg, <= 1 and var motion, 0]:
                (_sends, _startedAt, _packets) = ((emg != 0, motion != 0), Stopwatch.GetTimestamp(), 0);
                Say(_sends.Emg ? "sending" : "idle");
                break;
            case [0x09, 1, <= 1 and var always]:
                _staysAwake = always == 1;
                Say(_staysAwake ? "stays awake" : "may sleep");
                break;
            case [0x03, 1, >= 1 and <= 3 and var length]:
                Say(length == 1 ? "short buzz" : "long buzz");
                break;
            case [0x07, 18, var low, var high, ..] when value.Length == 20:
                Say($"buzz of {low + (256 * high)} ms");
                break;
        }

        return [];
    }

    public byte[] Read(int characteristic) => [72];

    public IEnumerable<(int, byte[])> TakeData(IReadOnlySet<int> notifying)
    {
        List<(int, byte[])> due = [];
        bool isAsleep = !_staysAwake && Stopwatch.GetElapsedTime(_connectedAt) > SleepsAfter;
        float[] frames = new float[16];
        for (
            long made = options.Emg.FramesSince(_startedAt);
            _sends.Emg && !isAsleep && 2 * (_packets + 1) <= made;
            _packets++
        )
        {
            options.Emg.Next(frames, VoltsPerCount);
            options.Emg.Next(frames.AsSpan(8), VoltsPerCount);
            if (frames.All(float.IsFinite) && !Loses(_packets))
            {
                due.Add(
                    (
                        (int)(_packets % 4),
                        Array.ConvertAll(frames, level => (byte)(sbyte)Math.Clamp(MathF.Round(level), -128, 127))
                    )
                );
            }

            if (_sends.Motion && _packets % 2 == 0)
            {
                due.Add((Motion, Still));
            }
        }

        return due;
    }

    public void Reset() => (_sends, _staysAwake, _connectedAt) = (default, false, Stopwatch.GetTimestamp());
}
