using System.Threading.Channels;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Service;

namespace ProstheticController.Tests.Support;

/// <summary>The production loop on its real threads, with the devices that two addresses name.</summary>
internal sealed class LiveRun : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ChannelReader<Snapshot> _snapshots;
    private readonly Task _running;

    public LiveRun(Profile profile, Config config)
        : this(profile, Catalogue.OpenSource(config, profile), Catalogue.OpenOutput(config), config.TuningFor(profile))
    { }

    /// <summary>Takes over both devices.</summary>
    public LiveRun(Profile profile, ISensor sensor, IActuator actuator, Tuning? tuning = null)
    {
        Loop = new ControlLoop(profile, tuning ?? new Tuning(), sensor, actuator, TimeProvider.System);
        _snapshots = Loop.Watch(100_000);
        _running = Loop.RunAsync(_stop.Token);
    }

    public ControlLoop Loop { get; }

    /// <summary>The commands that <see cref="WaitFor"/> has been through.</summary>
    public List<Command> Seen { get; } = [];

    /// <summary>Returns the next command that is as wanted.</summary>
    public Command WaitFor(Func<Command, bool> wanted)
    {
        bool Found()
        {
            Assert.False(_running.IsFaulted, _running.Exception?.ToString());
            while (_snapshots.TryRead(out Snapshot snapshot))
            {
                Seen.Add(snapshot.Command);
                if (wanted(snapshot.Command))
                {
                    return true;
                }
            }

            return false;
        }

        Eventually.Holds(Found, () =>
            $"still {Seen.LastOrDefault().State} ({Seen.LastOrDefault().Hazard}); {Loop.SensorStatus}"
        );
        return Seen[^1];
    }

    /// <summary>Cuts a link in mid-movement and restores it. The joints must stop, and then carry on from where they were.</summary>
    /// <param name="slack">How far a limb that reports its own position may be found from where it was last sent.</param>
    public void AssertRidesOutACut(Action cut, Action restore, double slack = 0)
    {
        WaitFor(command => command.Velocities != default && _snapshots.Count == 0);
        cut();
        Command held = WaitFor(command => command.State == ControlState.Holding);
        int from = Seen.Count;

        // It must stay held for as long as the link is down.
        for (int i = 0; i < 60; i++)
        {
            WaitFor(_ => true);
        }

        Assert.All(Seen[from..], command =>
            Assert.Equal((false, default, held.Positions), (command.IsDriving, command.Velocities, command.Positions))
        );

        restore();
        Command resumed = WaitFor(command => command.IsDriving);
        Assert.Equal(default, resumed.Velocities);
        Assert.All(Enumerable.Range(0, Limb.Joints.Length), joint =>
            Assert.Equal(held.Positions[joint], resumed.Positions[joint], slack)
        );
        WaitFor(command => command.Velocities != default);
    }

    public void Dispose()
    {
        _stop.Cancel();
        Eventually.Holds(() => _running.IsCompleted);
        Loop.Dispose();
        Loop.Actuator.Dispose();
        Loop.Sensor.Dispose();
        _stop.Dispose();
    }
}
