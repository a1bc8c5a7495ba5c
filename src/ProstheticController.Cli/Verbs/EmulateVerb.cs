using System.CommandLine;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.AbilityHand;
using ProstheticController.Simulation.Emulators.Bridge;
using ProstheticController.Simulation.Emulators.Dynamixel;
using ProstheticController.Simulation.Emulators.GForce;
using ProstheticController.Simulation.Emulators.Myo;
using ProstheticController.Simulation.Emulators.RoHand;
using ProstheticController.Simulation.Emulators.SerialText;
using ProstheticController.Simulation.Emulators.Trigno;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Cli.Verbs;

internal static class EmulateVerb
{
    private static readonly Dictionary<string, Func<EmulatorOptions, IEmulator>> Emulators = new()
    {
        ["gforce"] = options => new GForceEmulator(options),
        ["myo"] = EmulatedMyo.Serve,
        ["trigno"] = options => new TrignoEmulator(options),
        ["serial"] = options => new SerialEmulator(options, Config.DemoProfilePath),
        ["bridge"] = options => new BridgeEmulator(options),
        ["abilityhand"] = options => new AbilityHandEmulator(options),
        ["rohand"] = options => new RoHandEmulator(options),
        ["rohand-touch"] = options => new RoHandEmulator(options, hasTouch: true),
        ["dynamixel"] = options => new DynamixelEmulator(options),
    };

    public static Command Create()
    {
        SensorLayout usual = SimulatedWearer.DefaultLayout;
        Argument<string> device = new("DEVICE") { Description = string.Join(", ", Emulators.Keys) };
        Option<string> recording = Usage.Text(
            "--recording",
            "FILE",
            "Sent over and over, in the device's own unit. Default: the simulated wearer."
        );
        Option<double?> rate = Usage.Number(
            "--rate",
            "HZ",
            SensorLayout.MinRateHz,
            SensorLayout.MaxRateHz,
            $"Needed with a recording. Default: {usual.RateHz}, or 200 for myo."
        );
        Option<int?> channels = Usage.Number(
            "--channels",
            "N",
            1,
            SensorLayout.MaxChannels,
            $"Of the simulated wearer. Default: {usual.Channels}."
        );
        Option<string> at = Usage.Text(
            "--at",
            "PLACE",
            "The port on 127.0.0.1 (trigno), the bus's socket (gforce, myo), or the pty's path."
        );
        Option<string> thing = Usage.Text(
            "--object",
            "OBJECT",
            "For a hand to hold: ball, egg, cup, bottle, or SIZE,STIFFNESS,SLIP,BREAK."
        );
        Option<double?> seconds = Usage.Seconds("Stop after this long. Default: at Ctrl-C.");

        Command verb = new("emulate", "Stand in for a device, and print the command that runs against it.")
        {
            device,
            recording,
            rate,
            channels,
            at,
            thing,
            seconds,
        };
        verb.SetAction(
            async (parsed, cancel) =>
            {
                string name = parsed.GetRequiredValue(device);
                Func<EmulatorOptions, IEmulator> start = Emulators.GetValueOrDefault(name)
                    ?? throw new InputException(
                        $"there is no emulator {InputException.Quote(name)}",
                        Spelling.Remedy(name, Emulators.Keys)
                    );
                EmulatedEmg emg = parsed.GetValue(recording) is { } path
                    ? Recorded(path, parsed.GetValue(rate), cancel)
                    : new EmulatedEmg(
                        new SensorLayout(
                            parsed.GetValue(channels) ?? usual.Channels,
                            parsed.GetValue(rate) ?? (name == "myo" ? 200 : usual.RateHz)
                        )
                    );

                Thing? held =
                    parsed.GetValue(thing) is not { } text ? null
                    : BenchLimb.Names.Contains(name)
                        ? Thing.Parse(text, remedy => new($"{InputException.Quote(text)} is no object", remedy))
                    : throw new InputException($"the {name} emulator cannot hold an object", "leave out --object");
                using IEmulator emulator = start(
                    new EmulatorOptions(emg, parsed.GetValue(at), Terminal.Say) { Thing = held }
                );
                Terminal.Say($"emulating {name}; no real device is attached. In another terminal, run:");
                Console.WriteLine(emulator.RunCommand);
                TimeSpan duration = parsed.GetValue(seconds) is { } limit
                    ? TimeSpan.FromSeconds(limit)
                    : Timeout.InfiniteTimeSpan;
                await Task.Delay(duration, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        );
        return verb;
    }

    private static EmulatedEmg Recorded(string path, double? rateHz, CancellationToken cancel)
    {
        using var recording = new RecordingReader(path, new ReadOptions { RateHz = rateHz, Cancel = cancel });
        return new EmulatedEmg(new SensorLayout(recording.Channels, recording.RateHz), recording.ReadToEnd());
    }
}
