using System.Diagnostics;

namespace ProstheticController.Simulation.Emulators.RoHand;

/// <summary>A ROHand on a pty, speaking Modbus RTU.</summary>
internal sealed class RoHandEmulator : IEmulator
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(5);

    private readonly Pty _pty;
    private readonly Thread _thread;
    private volatile bool _closing;

    /// <summary>Starts relaxed, in a pose that is no grip.</summary>
    /// <exception cref="InputException">The path cannot become a port.</exception>
    public RoHandEmulator(EmulatorOptions options, bool hasTouch = false, int node = RoHandFirmware.Node)
        : this(
            options.At,
            new RoHandFirmware([12000, 15000, 18000, 21000, 24000, 30000], options.Log)
            {
                Palm = new(options.Thing),
                HasTouch = hasTouch,
                OwnNode = node,
            },
            options.Orders
        ) { }

    public RoHandEmulator(string? path, RoHandFirmware firmware, OrderLog? orders = null)
    {
        _pty = new Pty(path);
        _thread = new Thread(() => Serve(firmware, orders)) { Name = "rohand emulator", IsBackground = true };
        _thread.Start();
    }

    public string Output => $"rohand://{_pty.Path}";

    public string RunCommand => $"prosthetic run --output {ShellWord.Quoted(Output)}";

    public void Dispose()
    {
        _closing = true;
        _thread.Join();
        _pty.Dispose();
    }

    /// <summary>A frame ends when it makes sense, and one that never does is dropped at the next silence.</summary>
    private void Serve(RoHandFirmware firmware, OrderLog? orders)
    {
        Span<byte> bytes = stackalloc byte[256];
        byte[] frame = [];
        for (var clock = Stopwatch.StartNew(); !_closing; )
        {
            int count = _pty.Read(bytes, Turn);
            firmware.Advance(clock.Elapsed);
            clock.Restart();
            frame = count == 0 ? [] : [.. frame, .. bytes[..count]];
            if (firmware.Answer(frame) is { } reply)
            {
                orders?.Take(firmware.Fingers.Select(finger => finger.Target));
                _pty.Write(reply);
                orders?.Reply();
                frame = [];
            }
        }
    }
}
