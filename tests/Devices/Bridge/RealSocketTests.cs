using ProstheticController.Tests.Support;
using Reading = ProstheticController.Tests.Devices.Bridge.SimulatedNano.Reading;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>A recording from Ottobock electrodes goes through the compiled firmware and the real program, from pins to pins.</summary>
public sealed class RealSocketTests : IDisposable
{
    private const string Wiring = """
        { "version": 1, "bridge": { "electrodes": "envelope", "analogue": { "hand": { "channel": 0 } } } }
        """;

    private const int SwitchOnMv = 500;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public void A_real_socket_closes_and_opens_the_hand_and_killing_the_service_zeroes_the_lines()
    {
        Split(Repository.Data("socket/p1/sitting1.npz"));
        string profile = _scratch["socket.profile"];
        Child
            .Prosthetic(
                "fit",
                _scratch["calibration.csv"],
                "--rate",
                "1000",
                "--unit",
                "mV",
                "--decoder",
                "two-site",
                "--out",
                profile
            )
            .Succeeded();

        using var nano = new SimulatedNano(Firmware.For(channels: 4), "--play", _scratch["pins"]);
        using var run = new Child([
            Child.Executable,
            "run",
            .. (string[])["--profile", profile, "--config", _scratch.Write("wiring.jsonc", Wiring)],
            .. (string[])["--source", nano.Address, "--output", nano.Address, "--state", _scratch["state"]],
            .. (string[])["--listen", "127.0.0.1:0"],
        ]);
        nano.WaitFor(reading => reading.LinesMv[0].Close > SwitchOnMv);
        nano.WaitFor(reading => reading.LinesMv[0].Open > SwitchOnMv);
        run.Signal("KILL");

        Reading dead = nano.WaitFor(reading => reading.NowMs > reading.HeardAtMs + 300);
        Assert.Equal((0, 0), dead.LinesMv[0]);
        Assert.InRange(dead.LineLiveAtMs - dead.HeardAtMs, double.NegativeInfinity, 100);
        Assert.InRange(dead.MostOnBothLinesMv, 0, 5);
    }

    /// <summary>Three repetitions of each motion calibrate, and the fifth is for the pins, at 2 mV a count and 1000 Hz. The bridge takes the gain to be 1000.</summary>
    private void Split(string sitting) =>
        Child.SciPy(
            $$"""
            sitting = np.load('{{sitting}}')
            millivolts, cues = 2 * sitting['emg'].repeat(2, 0), sitting['labels'][sitting['cue']].repeat(2)
            def bouts(repetitions):
                for motion in 'power_grip', 'hand_open':
                    edges = np.flatnonzero(np.diff(cues == motion, append=False)).reshape(-1, 2)
                    for start, end in edges[repetitions]:
                        yield from range(start - 1000, end + 1000)
            with open('{{_scratch["calibration.csv"]}}', 'w') as file:
                print('emg1,emg2,emg3,emg4,label', file=file)
                for at in bouts(slice(3)):
                    print(*millivolts[at] / 1000, cues[at], sep=',', file=file)
            np.savetxt('{{_scratch["pins"]}}', millivolts[list(bouts(slice(4, 5)))], '%d')
            """
        );
}
