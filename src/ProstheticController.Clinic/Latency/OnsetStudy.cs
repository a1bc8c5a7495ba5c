using System.Collections.Concurrent;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Bridge;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Bridge;

namespace ProstheticController.Clinic.Profiling;

/// <summary>
/// The delay as seen from outside: from a simulated contraction's first sample in an emulated bridge, through a pty, the
/// drivers and the live threads, to the first command that turns that bridge's motor the right way.
/// </summary>
/// <param name="StandIn">The profile did not suit the simulated wearer or a bridge, so these are the figures of a closed-form one with its window and step, and default tuning.</param>
/// <param name="DelaysMs">For the contractions that were answered.</param>
/// <param name="SignalMs">The median delay of the same signal in a replay, with no link and no computing.</param>
/// <param name="PoolingMs">How much longer that is, on average, than with each window judged alone. A regressor's is its time constant.</param>
public sealed record OnsetStudy(bool StandIn, int Onsets, double[] DelaysMs, double SignalMs, double PoolingMs)
{
    /// <summary>Enough to judge a profile by, however few are played live.</summary>
    private const int LeastReplayed = 20;

    private const string Wiring = """{"motors": {"hand": {"channel": 0}}}""";

    /// <summary>Takes about a second for each onset.</summary>
    public static async Task<OnsetStudy> RunAsync(
        Profile profile,
        Tuning tuning,
        int onsets,
        RealTime realTime,
        CancellationToken cancel
    )
    {
        bool standIn = !Suits(profile);
        Profile used = standIn ? StandInFor(profile) : profile;

        // The study times a hand of its own, whichever joints the wearer's limb has.
        tuning = standIn ? Tuning.For(used) : tuning with { LimbJoints = JointSet.Usual };
        var script = new OnsetScript(used, Math.Max(onsets, LeastReplayed));
        (double[] pooled, double[] alone) = (
            script.Replayed(used, tuning, pools: true),
            script.Replayed(used, tuning, pools: false)
        );
        return new(
            standIn,
            onsets,
            onsets == 0 ? [] : await PlayAsync(used, tuning, new OnsetScript(used, onsets), realTime, cancel),
            OnsetDetector.Quantile(pooled, 0.5),
            SchemeClinic.Of(used).StatedPoolingMs
                ?? (pooled.DefaultIfEmpty().Average() - alone.DefaultIfEmpty().Average())
        );
    }

    private static bool Suits(Profile profile) =>
        profile is { IsContinuous: true, Unit: not null, Layout.Channels: <= BridgeReport.MostChannels }
        && double.IsInteger(profile.Layout.RateHz)
        && new OnsetScript(profile, LeastReplayed).Replayed(profile, Tuning.For(profile), pools: true).Length
            >= 0.9 * LeastReplayed;

    private static Profile StandInFor(Profile profile) =>
        Fitter.Fit(
            new SimulatedWearer(SimulatedWearer.DefaultLayout).Calibrate(Routine.DemoLabels, repetitions: 3),
            new FitOptions
            {
                Decoder = (SchemeModel.Having(profile.Decoder) as WindowSchemeModel)?.ClosedForm,
                WindowMs = profile.FrontEnd.WindowMs,
                StepMs = profile.FrontEnd.StepMs,
            }
        );

    private static async Task<double[]> PlayAsync(
        Profile profile,
        Tuning tuning,
        OnsetScript script,
        RealTime realTime,
        CancellationToken cancel
    )
    {
        float countsPerMv = (float)(Unit.Millivolt.Volts() / BridgeWiring.UsualVoltsPerCount);
        ConcurrentQueue<(double, double)> commands = [];
        using var bridge = new BridgeEmulator(
            new(new EmulatedEmg(profile.Layout, [.. script.Frames.Select(sample => countsPerMv * sample)]))
        );
        bridge.Received += at => commands.Enqueue((at.TotalSeconds, bridge.Outputs[0].Value));
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        ending.CancelAfter(script.Length);

        (var kind, var address, var wiring) = (
            new BridgeKind(),
            new Address(bridge.Address),
            Settings.Parse(Wiring, "wiring")
        );
        using ISensor sensor = kind.OpenSource(address, wiring, profile);
        using IActuator motor = kind.OpenOutput(address, wiring);
        using var loop = new ControlLoop(profile, tuning, sensor, motor, TimeProvider.System) { RealTime = realTime };
        await loop.RunAsync(ending.Token);
        cancel.ThrowIfCancellationRequested();
        return script.Delays([.. commands]);
    }
}
