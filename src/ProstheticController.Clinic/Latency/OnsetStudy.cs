using System.Threading.Channels;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Bridge;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Chains;

namespace ProstheticController.Clinic.Profiling;

/// <summary>
/// The delay as seen from outside: from a simulated contraction's first sample in an emulated sensor, through the drivers
/// and the live threads, until an emulated limb has the first command that turns its motor the right way.
/// </summary>
/// <param name="StandIn">The profile did not suit the simulated wearer, so these are the figures of a closed-form one with its layout, window and step.</param>
/// <param name="DelaysMs">For the contractions that were answered.</param>
/// <param name="SignalMs">The median delay of the same signal in a replay, with no link and no computing.</param>
/// <param name="PoolingMs">How much longer that is, on average, than with each window judged alone. A regressor's is its time constant.</param>
public sealed record OnsetStudy(bool StandIn, int Onsets, double[] DelaysMs, double SignalMs, double PoolingMs)
{
    /// <summary>Enough to judge a profile by, however few are played live.</summary>
    private const int LeastReplayed = 20;

    /// <summary>With fewer electrodes, a stand-in is fitted on the timed motions alone.</summary>
    private const int ChannelsForAllMotions = 6;

    private const int Backlog = 4096;
    private const string BridgeMotor = """{"motors": {"hand": {"channel": 0}}}""";

    private static readonly TimeSpan SensorPatience = TimeSpan.FromSeconds(30);

    /// <summary>Of each answered contraction, and of the limb's link.</summary>
    internal IReadOnlyList<Wait> Waits { get; private init; } = [];

    /// <summary>The name of the one that was timed.</summary>
    internal string Joint { get; private init; } = Limb.Names[Limb.Hand];

    /// <summary>The config's tuning names what the stand-in lacks, so that had the default one.</summary>
    internal bool IsUntuned { get; private init; }

    /// <summary>On an emulated bridge with one motor. Takes about a second for each onset.</summary>
    public static Task<OnsetStudy> RunAsync(
        Profile profile,
        Tuning tuning,
        int onsets,
        RealTime realTime,
        CancellationToken cancel
    )
    {
        bool fits = profile.Layout.Channels <= BridgeReport.MostChannels && double.IsInteger(profile.Layout.RateHz);
        var plan = new ChainPlan(
            new(fits ? "bridge" : "sim"),
            new("bridge"),
            _ => Settings.Parse(BridgeMotor, "wiring"),
            JointSet.Usual
        );
        return RunAsync(
            plan,
            profile,
            used => ReferenceEquals(used, profile) ? tuning : Tuning.For(used),
            onsets,
            realTime,
            cancel
        );
    }

    /// <param name="tuningFor">Is asked for the profile's, or the stand-in's.</param>
    /// <exception cref="InputException">The plan's sensor or limb cannot be used as it says.</exception>
    internal static async Task<OnsetStudy> RunAsync(
        ChainPlan plan,
        Profile profile,
        Func<Profile, Tuning> tuningFor,
        int onsets,
        RealTime realTime,
        CancellationToken cancel
    )
    {
        bool standIn = !Suits(plan, profile);
        Profile used = standIn ? StandInFor(plan, profile) : profile;
        Tuning? own = standIn ? IfItFits(tuningFor, used) : tuningFor(used);
        Tuning tuning = (own ?? Tuning.For(used)) with { LimbJoints = plan.Joints };
        var script = new OnsetScript(used, plan.Joints, Math.Max(onsets, LeastReplayed));
        (double[] pooled, double[] alone) = (
            script.Replayed(used, tuning, ScaleOf(plan, used), pools: true),
            script.Replayed(used, tuning, ScaleOf(plan, used), pools: false)
        );
        Wait[] waits = onsets == 0 ? [] : await PlayAsync(plan, used, tuning, onsets, realTime, cancel);
        return new(
            standIn,
            onsets,
            [.. waits.Where(wait => wait.Kind == WaitKind.Onset).Select(wait => wait.Duration.TotalMilliseconds)],
            OnsetDetector.Quantile(pooled, 0.5),
            SchemeClinic.Of(used).StatedPoolingMs
                ?? (pooled.DefaultIfEmpty().Average() - alone.DefaultIfEmpty().Average())
        )
        {
            Waits = waits,
            Joint = Limb.Names[OnsetScript.JointOf(plan.Joints)],
            IsUntuned = own is null,
        };
    }

    private static SensorScale ScaleOf(ChainPlan plan, Profile profile) =>
        EmulatedSource.Of(plan).ScaleFor(plan, profile);

    private static bool Suits(ChainPlan plan, Profile profile) =>
        profile.IsContinuous
        && new OnsetScript(profile, plan.Joints, LeastReplayed)
            .Replayed(
                profile,
                Tuning.For(profile) with
                {
                    LimbJoints = plan.Joints,
                },
                ScaleOf(plan, profile),
                pools: true
            )
            .Length
            >= 0.9 * LeastReplayed;

    private static Tuning? IfItFits(Func<Profile, Tuning> tuningFor, Profile standIn)
    {
        try
        {
            return tuningFor(standIn);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Fitted on the simulated wearer, as the plan's sensor would deliver them.</summary>
    private static Profile StandInFor(ChainPlan plan, Profile profile)
    {
        int joint = OnsetScript.JointOf(plan.Joints);
        IEnumerable<string> others =
            profile.Layout.Channels < ChannelsForAllMotions ? [Motions.Rest] : Routine.DemoLabels;
        SensorScale scale = ScaleOf(plan, profile with { Unit = Unit.Millivolt });
        SignalKind signal = profile.KnownSignal
            ?? (scale.HasEnvelopes ? SignalKind.Envelope : SignalKind.At(profile.Layout.RateHz));
        TrialList trials = new SimulatedWearer(profile.Layout, signal).Calibrate(
            [.. others.Union([Limb.MotionOf(joint, 1), Limb.MotionOf(joint, -1)])],
            repetitions: 3
        );
        Unit? unit = scale.StatesUnit ? Unit.Millivolt : null;
        return Fitter.Fit(
            trials with
            {
                Trials =
                [
                    .. trials.Trials.Select(trial => trial with { Frames = scale.Delivered(trial.Frames, unit) }),
                ],
                Unit = unit,
            },
            new FitOptions
            {
                Decoder = (SchemeModel.Having(profile.Decoder) as WindowSchemeModel)?.ClosedForm,
                WindowMs = profile.FrontEnd.WindowMs,
                StepMs = profile.FrontEnd.StepMs,
            }
        );
    }

    private static async Task<Wait[]> PlayAsync(
        ChainPlan plan,
        Profile profile,
        Tuning tuning,
        int onsets,
        RealTime realTime,
        CancellationToken cancel
    )
    {
        var script = new OnsetScript(profile, plan.Joints, onsets);
        var player = new ScriptPlayer(script, repeats: false);
        using var chain = new EmulatedChain(plan, profile, player.Next);
        using var loop = new ControlLoop(profile, tuning, chain.Sensor, chain.Limb, TimeProvider.System)
        {
            RealTime = realTime,
        };
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        (var watch, ChannelReader<Snapshot> snapshots) = (new ChainWatch(chain, loop), loop.Watch(Backlog));
        List<(TimeSpan At, int Way)> commands = [];
        ending.CancelAfter(SensorPatience + script.Length);
        Task running = loop.RunAsync(ending.Token);
        await foreach (Snapshot snapshot in snapshots.ReadAllAsync(CancellationToken.None))
        {
            watch.Note(snapshot);
            commands.Add((watch.WritingAt(snapshot), script.WayOf(snapshot.Command, tuning)));
            if (player.HasEnded)
            {
                await ending.CancelAsync();
            }
            else if (snapshot.Command.IsDriving)
            {
                player.Begin();
            }
        }

        await running;
        cancel.ThrowIfCancellationRequested();
        return player.Offset is not { } offset
            ? []
            :
            [
                .. from answer in script.Answers(commands, frames => watch.SampledAt(frames + offset))
                let obeyedAt = watch.ObeyedAt(answer.CommandAt)
                where obeyedAt is not null
                select new Wait(WaitKind.Onset, answer.OnsetAt, obeyedAt.Value),
                .. watch.Waits(),
            ];
    }
}
