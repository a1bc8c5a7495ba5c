using System.Text.Json;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Service.Usage;

/// <summary>Counts what the limb does, from each snapshot in turn.</summary>
internal sealed class UsageMeter(ControlLoop loop)
{
    /// <summary>Home trials count hours of activity, and not of power.</summary>
    private static readonly TimeSpan ActiveFor = TimeSpan.FromMinutes(1);

    /// <summary>A joint that goes on the same way after a shorter pause is still in the same movement.</summary>
    private static readonly TimeSpan LongestHitch = TimeSpan.FromMilliseconds(300);

    /// <summary>A longer time between two snapshots was not seen, and is not counted.</summary>
    private static readonly TimeSpan LongestGap = TimeSpan.FromSeconds(1);

    private readonly (TimeSpan At, int Way)[] _movements = new (TimeSpan, int)[Limb.Names.Length];
    private (TimeSpan At, ControlState State, bool IsInHold) _before;
    private (long Lost, int Connections) _link = (0, 1);
    private TimeSpan _activeUntil;
    private TimeSpan? _openedAt;
    private ChannelSet _failed;

    public void Take(Sighting seen, UsageLog log) =>
        log.Count(day =>
        {
            CountTime(day, seen);
            CountMovements(day, seen.Snapshot);
            CountSensor(day, seen);
        });

    private static void Add<T>(Dictionary<string, int> counts, T what)
    {
        string name = NameOf(what);
        counts[name] = counts.GetValueOrDefault(name) + 1;
    }

    private static string NameOf<T>(T value) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}");

    /// <summary>What the wearer or the prosthetist asked for is no fault.</summary>
    private bool IsHeld(Sighting seen) =>
        !seen.Snapshot.Profile.IsBlank && loop.Supervision is null && Hold.IsByFault(seen.Snapshot.Command);

    private void CountTime(UsageDay day, Sighting seen)
    {
        (TimeSpan at, Command command, bool isHeld) = (seen.Snapshot.At, seen.Snapshot.Command, IsHeld(seen));
        double seconds = at - _before.At <= LongestGap ? (at - _before.At).TotalSeconds : 0;
        bool isReady = command.IsDriving && loop.Supervision is null;
        day.PoweredS += seconds;
        day.ReadyS += isReady ? seconds : 0;
        day.ActiveS += isReady && at < _activeUntil ? seconds : 0;
        day.HeldS += isHeld ? seconds : 0;

        // Shutting down stops the limb too, but nobody has pressed Stop.
        day.Stops += command.State == ControlState.Stopped && _before.State != command.State && loop.IsStopped ? 1 : 0;
        if (isHeld && !_before.IsInHold)
        {
            Add(day.Holds, command.Hazard);
        }

        // A hold lasts until the wearer has the limb back, through any test or stop.
        _before = (at, command.State, isHeld || (_before.IsInHold && !isReady));
    }

    private void CountMovements(UsageDay day, Snapshot snapshot)
    {
        if (snapshot.Command.IsOpening)
        {
            day.Openings += snapshot.At - _openedAt <= LongestGap ? 0 : 1;
            _openedAt = snapshot.At;
            return;
        }

        for (int joint = 0; joint < _movements.Length && loop.Supervision is null; joint++)
        {
            int way = Math.Sign(snapshot.Command.LimbVelocities[joint]);

            // A digit that its grip moves is counted with the hand.
            if (way == 0 || (Limb.Digits.Contains(joint) && (snapshot.Decision?.LimbIntent[joint] ?? 0) == 0))
            {
                continue;
            }

            if (way != _movements[joint].Way || snapshot.At - _movements[joint].At > LongestHitch)
            {
                Add(day.Movements, Limb.Names[joint]);
                if (joint == Limb.Hand && way * snapshot.Tuning.AllJoints[joint].Direction > 0)
                {
                    day.Grips[snapshot.Command.GripName] = day.Grips.GetValueOrDefault(snapshot.Command.GripName) + 1;
                }
            }

            (_movements[joint], _activeUntil) = ((snapshot.At, way), snapshot.At + ActiveFor);
        }
    }

    private void CountSensor(UsageDay day, Sighting seen)
    {
        SensorStatus sensor = loop.SensorStatus;
        day.Simulated |= loop.Sensor.Simulation is not null;
        day.Samples += seen.Snapshot.Samples.Count;
        day.LostSamples += Math.Max(0, sensor.LostFrames - _link.Lost);
        day.Reconnections += Math.Max(0, sensor.Connections - _link.Connections);
        _link = (sensor.LostFrames, Math.Max(1, sensor.Connections));

        ElectrodeFaults faults = seen.Decision.Faults;
        foreach (int channel in faults.Failed.Without(_failed).ToArray())
        {
            if (faults[channel] != ElectrodeFault.LostSamples)
            {
                Add(day.ElectrodeFaults, channel + 1);
            }
        }

        _failed = faults.Failed;
    }
}
