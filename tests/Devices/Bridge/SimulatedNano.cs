using System.Globalization;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>The compiled firmware in simavr, as firmware-bridge/tests/simulated_nano.c runs it.</summary>
internal sealed class SimulatedNano : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Child _simulator;

    public SimulatedNano(params int[] millivolts)
        : this(Firmware.For(channels: 8), [.. millivolts.Select(level => $"{level}")]) { }

    /// <param name="inputs">The simulator's arguments for the ADC pins.</param>
    public SimulatedNano(string firmware, params string[] inputs)
    {
        _simulator = new Child([Firmware.Built("simulated-nano"), firmware, _scratch["port"], .. inputs]);
        _simulator.WaitFor("\n10000 ");
    }

    public string Address => $"bridge://{_scratch["port"]}";

    public int AdcClockKHz =>
        int.Parse(_simulator.Output.Split("ADC at ")[1].Split(' ')[0], CultureInfo.InvariantCulture);

    public Reading Latest
    {
        get
        {
            string output = _simulator.Output.TrimEnd();
            return Reading.Parse(output[(output.LastIndexOf('\n') + 1)..]);
        }
    }

    public Reading[] History =>
        [.. _simulator.Output.Split('\n').Where(line => line is [>= '0' and <= '9', ..]).Select(Reading.Parse)];

    public Reading WaitFor(Func<Reading, bool> wanted)
    {
        Reading reading = Latest;
        Eventually.Holds(() => wanted(reading = Latest), () => reading.ToString());
        return reading;
    }

    public void Hang() => _simulator.Signal("USR1");

    public void Dispose()
    {
        _simulator.Dispose();
        _scratch.Dispose();
    }

    /// <summary>What the probes on its pins show. Times are simulated.</summary>
    public sealed record Reading(
        double NowMs,
        double HeardAtMs,
        double PoweredAtMs,
        double HungAtMs,
        int Reports,
        int[] PulsesUs,
        int[] DutiesPermille,
        int[] FurtherPulsesUs,
        double LineLiveAtMs,
        int MostOnBothLinesMv,
        (int Close, int Open)[] LinesMv
    )
    {
        public static Reading Parse(string line)
        {
            int[] n = [.. line.Split(' ').Select(word => int.Parse(word, CultureInfo.InvariantCulture))];
            return new Reading(
                n[0] / 1e3,
                n[1] / 1e3,
                n[2] / 1e3,
                n[3] / 1e3,
                n[4],
                n[5..9],
                n[9..13],
                n[13..17],
                n[17] / 1e3,
                n[18],
                [.. n[19..].Chunk(2).Select(pair => (pair[0], pair[1]))]
            );
        }
    }
}
