using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ProstheticController.Simulation.Emulators.AbilityHand;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.AbilityHand;

/// <summary>An emulated hand that keeps every frame it accepts, and can be unplugged.</summary>
internal sealed class TappedHand : IDisposable
{
    public const byte Position = 0x10;
    public const byte Duty = 0x40;
    public const byte Read = 0xA0;

    private readonly Scratch _scratch = new();
    private readonly ConcurrentQueue<byte[]> _frames = [];

    public TappedHand(params double[] degrees) => Emulator = Start(degrees);

    public AbilityHandEmulator Emulator { get; private set; }

    public string Path => _scratch["hand"];

    /// <summary>In counts.</summary>
    public short[] Pose => [.. Emulator.Motors.Select(motor => motor.Position)];

    public byte[] Headers => [.. _frames.Select(frame => frame[1])];

    /// <summary>The poses that it was sent, in counts.</summary>
    public short[][] Commanded =>
        [
            .. _frames
                .Where(frame => frame[1] == Position)
                .Select(frame => MemoryMarshal.Cast<byte, short>(frame.AsSpan(2..^1)).ToArray()),
        ];

    public void Unplug() => Emulator.Dispose();

    public void PlugIn(params double[] degrees)
    {
        _frames.Clear();
        Emulator = Start(degrees);
    }

    public void AwaitFrames(int count)
    {
        int wanted = _frames.Count + count;
        Eventually.Holds(() => _frames.Count >= wanted);
    }

    public void Dispose()
    {
        Emulator.Dispose();
        _scratch.Dispose();
    }

    /// <summary>It never times out, or a busy machine would open it.</summary>
    private AbilityHandEmulator Start(double[] degrees) =>
        new(
            Path,
            new HandFirmware(Motor.Counts(degrees), log: null) { ApiTimeout = TimeSpan.MaxValue },
            _frames.Enqueue
        );
}
