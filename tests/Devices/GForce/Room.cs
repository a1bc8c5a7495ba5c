using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.GForce;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bluetooth;
using ProstheticController.Simulation.Emulators.GForce;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.GForce;

/// <summary>The wearer's armband and a neighbour's, behind an emulated BlueZ on a private bus.</summary>
internal sealed class Room : IDisposable
{
    public const string Ours = "C0:FF:EE:00:00:02";
    public const string Theirs = "C0:FF:EE:00:00:01";

    /// <summary>Waits that a busy machine cannot use up. A test shortens the one that it is about.</summary>
    public static readonly BandTiming Patient = new()
    {
        Reply = TimeSpan.FromMinutes(1),
        Silence = TimeSpan.FromMinutes(2),
        Scan = TimeSpan.Zero,
        Clock = new FakeTimeProvider(),
    };

    private readonly EmulatedArmband _neighbour;

    public Room(EmulatedEmg emg, ArmbandQuirks? quirks = null)
    {
        Armband = new(Ours, new EmulatorOptions(emg, Log: News.Enqueue), quirks ?? new());
        _neighbour = new(Theirs, new EmulatorOptions(new EmulatedEmg(emg.Layout), Log: News.Enqueue), new());
        BlueZ = new EmulatedBlueZ(Bus.Address, _neighbour, Armband);
    }

    public PrivateBus Bus { get; } = new(null);

    public EmulatedBlueZ BlueZ { get; private set; }

    public EmulatedArmband Armband { get; }

    /// <summary>All that has happened to either armband.</summary>
    public ConcurrentQueue<string> News { get; } = [];

    public BandTiming Timing { get; init; } = Patient;

    public GForceKind Kind => new() { BusAddress = Bus.Address, Timing = Timing };

    /// <summary>A profile with no unit, fitted on a signal that rested at the offset.</summary>
    public static Profile InCounts(double rateHz, float offset = 120, int channels = 8) =>
        Wearers.Network with
        {
            Layout = new SensorLayout(channels, rateHz),
            Unit = null,
            Statistics = Wearers.Network.Statistics with { Offsets = [.. Enumerable.Repeat(offset, channels)] },
        };

    public ISensor Open(Profile profile, string options = "") =>
        Kind.OpenSource(new Address($"gforce://{Ours.ToLowerInvariant()}{options}"), null, profile);

    public SensorTap Tap(Profile profile, string options = "") => new(Open(profile, options), profile);

    public void StartBlueZAgain() => BlueZ = new EmulatedBlueZ(Bus.Address, _neighbour, Armband);

    public void Dispose()
    {
        BlueZ.Dispose();
        Bus.Dispose();
    }
}
