namespace ProstheticController.Devices.Trigno;

/// <param name="Column">Of its first EMG channel, from 0.</param>
/// <param name="Channels">Of EMG; some sensors have several heads.</param>
internal sealed record PairedSensor(int Slot, int Column, int Channels)
{
    public IEnumerable<int> Columns => Enumerable.Range(Column, Channels);
}

/// <summary>What the utility says that it is going to send.</summary>
/// <param name="RateHz">Null if it will not say.</param>
internal sealed record Survey(string Greeting, PairedSensor[] Sensors, DataPorts Ports, double? RateHz)
{
    public int[] Columns { get; } = [.. Sensors.SelectMany(sensor => sensor.Columns)];

    /// <param name="channelsExpected">How many slots to take from a server that cannot list its sensors.</param>
    /// <exception cref="IOException">The link failed, or a sensor is switched off.</exception>
    /// <exception cref="InputException">A sensor is not paired.</exception>
    public static Survey Take(CommandPort server, TrignoAddress address, int channelsExpected)
    {
        string greeting = server.ReadGreeting();

        // Both outlive the client that set them. In compatibility mode the stream is resampled, and the claimed rate
        // is not the one sent. A server that refuses either has no such mode.
        server.Order("ENDIAN LITTLE");
        server.Order("BACKWARDS COMPATIBILITY OFF");

        int[] slots = address.Sensors ?? FindSlots(server, address, channelsExpected);
        Array.ForEach(address.Sensors ?? [], slot => RequireReady(server, address, slot));

        bool isLegacy =
            server.AskNumber($"SENSOR {slots[0]} STARTINDEX?") is null
            && server.AskLetter($"SENSOR {slots[0]} TYPE?") is 'A' or 'D';
        return new Survey(
            greeting,
            [.. slots.Select(slot => Locate(server, address, slot))],
            isLegacy ? DataPorts.Legacy : DataPorts.Current,
            AskRate(server, slots[0])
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
                $"{address}: sensor {slot} is not paired; pair it in the utility, or list others in sensors="
            );
        }

        if (IsOff(server, slot))
        {
            throw new IOException($"{address}: sensor {slot} is not active; charge it and switch it on");
        }
    }

    private static bool? IsPaired(CommandPort server, int slot) => server.AskWhether($"SENSOR {slot} PAIRED?");

    private static bool IsOff(CommandPort server, int slot) => server.AskWhether($"SENSOR {slot} ACTIVE?") == false;

    private static PairedSensor Locate(CommandPort server, TrignoAddress address, int slot)
    {
        double first = server.AskNumber($"SENSOR {slot} STARTINDEX?") ?? slot;
        double channels = server.AskNumber($"SENSOR {slot} EMGCHANNELCOUNT?") ?? 1;
        return first is >= 1 and <= TrignoAddress.Slots && channels >= 0 && first + channels - 1 <= TrignoAddress.Slots
            ? new PairedSensor(slot, (int)first - 1, (int)channels)
            : throw new IOException(
                $"{address}: sensor {slot} starts at column {first} and does not fit the stream; pair it again"
            );
    }

    private static double? AskRate(CommandPort server, int slot)
    {
        return Positive(server.AskNumber("MAX SAMPLES EMG?") / Positive(server.AskNumber("FRAME INTERVAL?")))
            ?? Positive(server.AskNumber($"SENSOR {slot} CHANNEL 1 RATE?"))
            ?? Positive(server.AskNumber("RATE?"));

        static double? Positive(double? number) => number > 0 ? number : null;
    }
}
