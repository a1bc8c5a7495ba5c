using System.Diagnostics;

namespace ProstheticController.Simulation.Emulators.Dynamixel;

/// <summary>Dynamixel servos on a pty. Unlike real ones, each answers in whichever protocol it is asked.</summary>
internal sealed class DynamixelEmulator : IEmulator
{
    private const int UsualServos = 16;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan LogPeriod = TimeSpan.FromMilliseconds(500);

    private readonly Pty _pty;
    private readonly Thread _thread;
    private volatile bool _closing;

    /// <summary>Has the ids from 1 on, each limp and a little off the middle of its turn.</summary>
    /// <exception cref="InputException">The path cannot become a port.</exception>
    public DynamixelEmulator(EmulatorOptions options)
        : this(
            options.At,
            Enumerable.Range(1, UsualServos).ToDictionary(id => id, id => new EmulatedServo(2048 + (10 * id))),
            options.Log
        ) { }

    public DynamixelEmulator(
        string? path,
        IReadOnlyDictionary<int, EmulatedServo> servos,
        Action<string>? log = null,
        OrderLog? orders = null
    )
    {
        _pty = new Pty(path);
        _thread = new Thread(() => Serve(new(servos), log, orders))
        {
            Name = "dynamixel emulator",
            IsBackground = true,
        };
        _thread.Start();
    }

    public string Output => $"dynamixel://{_pty.Path}";

    public string RunCommand => $"prosthetic run --config examples/bento-arm.jsonc --output {ShellWord.Quoted(Output)}";

    /// <summary>As if the bus's cable were pulled.</summary>
    public bool IsUnplugged { get; set; }

    public void Dispose()
    {
        _closing = true;
        _thread.Join();
        _pty.Dispose();
    }

    private void Serve(EmulatedBus bus, Action<string>? log, OrderLog? orders)
    {
        Span<byte> bytes = stackalloc byte[512];
        (var clock, TimeSpan before, TimeSpan loggedAt, string logged) = (Stopwatch.StartNew(), default, default, "");
        while (!_closing)
        {
            int count = _pty.Read(bytes, Turn);
            TimeSpan passed = clock.Elapsed - before;
            before += passed;
            Array.ForEach([.. bus.Servos.Values], servo => servo.Advance(passed));
            byte[] replies = bus.Take(IsUnplugged ? [] : bytes[..count]);
            orders?.Take(bus.Servos.Values.Select(servo => servo.Goal));
            _pty.Write(replies);
            if (replies.Length > 0)
            {
                orders?.Reply();
            }

            if (log is not null && before - loggedAt >= LogPeriod)
            {
                string text = string.Join(
                    ", ",
                    bus.Servos.Where(each => each.Value.HasTorque)
                        .Select(each => $"id {each.Key} at {each.Value.Position}")
                );
                if (text != logged)
                {
                    log(text.Length == 0 ? "every servo is limp" : text);
                }

                (loggedAt, logged) = (before, text);
            }
        }
    }
}
