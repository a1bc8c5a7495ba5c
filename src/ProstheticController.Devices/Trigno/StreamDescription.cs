using ProstheticController.Signals;

namespace ProstheticController.Devices.Trigno;

/// <param name="Index">Of its first EMG column, as the server counts them.</param>
/// <param name="Channels">Of EMG; some sensors have several heads.</param>
internal sealed record PairedSensor(int Slot, int Index, int Channels)
{
    public IEnumerable<int> Indices => Enumerable.Range(Index, Channels);
}

/// <summary>What the utility says that it is going to send, once it has been set up for the profile.</summary>
/// <param name="RateHz">Null if it will not say.</param>
internal sealed record StreamDescription(
    string Greeting,
    PairedSensor[] Sensors,
    ColumnBase Base,
    DataPorts Ports,
    double? RateHz
)
{
    public int[] Indices { get; } = [.. Sensors.SelectMany(sensor => sensor.Indices)];

    /// <param name="profile">Its rate is asked for, and its channels are taken from a server that cannot list its sensors.</param>
    /// <exception cref="IOException">The link failed, the utility is in use, or a sensor is switched off.</exception>
    /// <exception cref="InputException">A sensor is not paired, or sends no acceleration where that is wanted.</exception>
    public static StreamDescription Take(CommandPort server, TrignoAddress address, SensorLayout? profile)
    {
        string greeting = server.ReadGreeting();
        server.RequireControl();
        int[] slots = address.Sensors ?? FindSlots(server, address, profile?.Channels ?? TrignoAddress.Slots);
        Array.ForEach(address.Sensors ?? [], slot => RequireReady(server, address, slot));

        StreamMode mode = StreamMode.Choose(server, slots[0], profile?.RateHz);
        bool isLegacy =
            mode.UsesLegacyPorts
            || (
                server.AskNumber($"SENSOR {slots[0]} STARTINDEX?") is null
                && server.AskLetter($"SENSOR {slots[0]} TYPE?") is 'A' or 'D'
            );
        PairedSensor[] sensors = [.. slots.Select(slot => Locate(server, slot) ?? throw Misplaced(address, slot))];
        Array.ForEach(address.WantsAcceleration && !isLegacy ? sensors : [], sensor =>
            RequireAcceleration(server, address, sensor)
        );
        IEnumerable<PairedSensor?> others = Enumerable
            .Range(1, TrignoAddress.Slots)
            .Except(slots)
            .Where(slot => IsPaired(server, slot) == true)
            .Select(slot => Locate(server, slot));
        return new(
            greeting,
            sensors,
            new([.. sensors, .. others.OfType<PairedSensor>()]),
            isLegacy ? DataPorts.Legacy : DataPorts.Current,
            mode.RateHz
        );
    }

    private static int[] FindSlots(CommandPort server, TrignoAddress address, int channelsExpected)
    {
        int[] slots = [.. Enumerable.Range(1, TrignoAddress.Slots).Where(IsReady)];
        return slots.Length > 0
            ? slots
            : throw new IOException($"{address}: no sensor is on; undock the sensors, and pair them in the utility");

        bool IsReady(int slot) => (IsPaired(server, slot) ?? slot <= channelsExpected) && !IsOff(server, slot);
    }

    private static void RequireReady(CommandPort server, TrignoAddress address, int slot)
    {
        if (IsPaired(server, slot) == false)
        {
            throw new InputException(
                $"{address}: sensor {slot} is not paired",
                "pair it in the utility, or list others in sensors="
            );
        }

        if (IsOff(server, slot))
        {
            throw new IOException($"{address}: sensor {slot} is not active; charge it and switch it on");
        }
    }

    private static bool? IsPaired(CommandPort server, int slot) => server.AskWhether($"SENSOR {slot} PAIRED?");

    private static bool IsOff(CommandPort server, int slot) => server.AskWhether($"SENSOR {slot} ACTIVE?") == false;

    /// <summary>Null if it does not fit the stream.</summary>
    private static PairedSensor? Locate(CommandPort server, int slot)
    {
        double first = server.AskNumber($"SENSOR {slot} STARTINDEX?") ?? slot;
        double channels = server.AskNumber($"SENSOR {slot} EMGCHANNELCOUNT?") ?? 1;
        return
            first is >= 0 and <= TrignoAddress.Slots
            && channels >= 0
            && Math.Max(1, first) + channels - 1 <= TrignoAddress.Slots
            ? new PairedSensor(slot, (int)first, (int)channels)
            : null;
    }

    private static IOException Misplaced(TrignoAddress address, int slot) =>
        new($"{address}: sensor {slot} has columns that do not fit the stream; pair it again");

    /// <summary>An Avanti's other columns may hold a gyroscope, an orientation or nothing, as its mode has it.</summary>
    private static void RequireAcceleration(CommandPort server, TrignoAddress address, PairedSensor sensor)
    {
        const int Axes = 3;
        string?[] units = server.AskNumber($"SENSOR {sensor.Slot} AUXCHANNELCOUNT?") switch
        {
            null when server.AskLetter($"SENSOR {sensor.Slot} TYPE?") == 'L' => ["g"],
            >= Axes =>
            [
                .. Enumerable
                    .Range(sensor.Channels + 1, Axes)
                    .Select(channel => server.AskText($"SENSOR {sensor.Slot} CHANNEL {channel} UNITS?")),
            ],
            _ => [null],
        };
        if (!units.All(unit => unit is "g" or "G"))
        {
            throw new InputException(
                $"{address}: sensor {sensor.Slot} sends {(units[0] is { } unit ? InputException.Quote(unit) : "nothing that is known")} beside its EMG, not acceleration in g",
                "give it a mode with the accelerometer in the utility"
            );
        }
    }
}
