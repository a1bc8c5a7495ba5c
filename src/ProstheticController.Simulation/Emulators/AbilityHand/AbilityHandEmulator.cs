using System.Diagnostics;

namespace ProstheticController.Simulation.Emulators.AbilityHand;

/// <summary>An Ability Hand on a pty, set to stuffed frames.</summary>
public sealed class AbilityHandEmulator : IEmulator
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(5);

    /// <summary>Time for which the emulator itself was kept waiting is not the controller's silence.</summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromMilliseconds(50);

    private readonly Pty _pty;
    private readonly HandFirmware _firmware;
    private readonly Action<byte[]>? _heard;
    private readonly OrderLog? _orders;
    private readonly Thread _thread;
    private volatile bool _mute;
    private volatile bool _closing;

    /// <summary>Starts relaxed, in a pose that is no grip.</summary>
    /// <exception cref="InputException">The path cannot become a port.</exception>
    public AbilityHandEmulator(EmulatorOptions options)
        : this(
            options.At,
            new HandFirmware(Motor.Counts(20, 25, 30, 35, 15, -40), options.Log) { Palm = new(options.Thing) },
            heard: null,
            options.Orders
        ) { }

    /// <param name="heard">Given each frame that the hand accepts, unstuffed, on the emulator's thread.</param>
    internal AbilityHandEmulator(string? path, HandFirmware firmware, Action<byte[]>? heard, OrderLog? orders = null)
    {
        (_pty, _firmware, _heard, _orders) = (new Pty(path), firmware, heard, orders);
        _thread = new Thread(Serve) { Name = "ability hand emulator", IsBackground = true };
        _thread.Start();
    }

    public string Output => $"abilityhand://{_pty.Path}";

    public string RunCommand => $"prosthetic run --output '{Output.Replace("'", @"'\''")}'";

    internal IReadOnlyList<Motor> Motors => _firmware.Motors;

    internal bool HasJerked => _firmware.HasJerked;

    /// <summary>It still obeys, as when only its transmit wire is broken.</summary>
    internal bool IsMute
    {
        get => _mute;
        set => _mute = value;
    }

    public void Dispose()
    {
        _closing = true;
        _thread.Join();
        _pty.Dispose();
    }

    private void Serve()
    {
        var stuffing = new Stuffing();
        Span<byte> bytes = stackalloc byte[1024];
        for (var clock = Stopwatch.StartNew(); !_closing; )
        {
            int count = _pty.Read(bytes, Turn);
            _firmware.Advance(clock.Elapsed < LongestTurn ? clock.Elapsed : LongestTurn);
            clock.Restart();
            stuffing.Unwrap(bytes[..count]).ForEach(Answer);
        }
    }

    private void Answer(byte[] frame)
    {
        if (_firmware.Answer(frame) is { } reply)
        {
            _heard?.Invoke(frame);
            _orders?.Take(Motors.Select(motor => motor.Target ?? int.MinValue));
            _pty.Write(IsMute ? [] : Stuffing.Wrap(reply));
            _orders?.Reply();
        }
    }
}
