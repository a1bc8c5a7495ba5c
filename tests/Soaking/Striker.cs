using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Soaking;

/// <summary>Does each fault to a rig, for a random while and to a random degree.</summary>
internal sealed class Striker(Rig rig, Random random)
{
    private const int Remembered = 12;

    private static readonly ElectrodeFault[] Breakages = [.. ElectrodeFailure.Names.Values];

    private readonly Queue<(double AtMs, Fault Fault, double ForMs)> _latest = [];

    /// <summary>When the last of the faults so far will be over. Orders stand until they are taken back.</summary>
    public double OverAtMs { get; private set; }

    public IEnumerable<string> Latest =>
        _latest.Select(strike =>
            $"{strike.AtMs:0} ms: {strike.Fault}{(strike.Fault < Fault.Stop ? $" ({strike.ForMs:0} ms)" : "")}"
        );

    public void Strike(Fault fault)
    {
        // Some outlast the sample ring's 2 s and the mailbox's 5 s.
        double forMs =
            fault is Fault.EndlessContraction or Fault.BandMoved or Fault.Interference ? random.Between(1000, 8000)
            : fault is Fault.Open or (>= Fault.FeedbackLate and <= Fault.FeedbackAbsurd) ? random.Scale(100, 4000)
            : random.Scale(10, random.OneIn(8) ? 8000 : 400);
        double untilMs = rig.Clock.NowMs + forMs;
        OverAtMs = Math.Max(OverAtMs, untilMs);
        _latest.Enqueue((rig.Clock.NowMs, fault, forMs));
        if (_latest.Count > Remembered)
        {
            _latest.Dequeue();
        }

        Action strike = fault switch
        {
            Fault.Bursts => () => rig.Link.Bursts = new(untilMs, random.Between(40, 160)),
            Fault.Gap => () => rig.Link.SilentUntilMs = untilMs,
            Fault.Backlog => () => rig.Link.StalledUntilMs = untilMs,
            Fault.LostPacket => () => rig.Link.LosesNext = true,
            Fault.LossyLink => () => rig.Link.Loss = new(untilMs, random.Scale(0.03, 0.8)),
            Fault.EndlessContraction => () => rig.Arm.Cramp(random.Pick(Subject.Labels[1..]), untilMs),
            Fault.CoContraction => () => rig.Arm.Burst(rig.Clock.NowMs + Math.Min(forMs + 100, 700)),
            Fault.BandMoved => () =>
                rig.Arm.MoveBand(new(random.Next(rig.Subject.Layout.Channels), random.OneIn(2)), untilMs),
            Fault.LearnerStalls => () => rig.LearnerStalledUntilMs = untilMs,
            Fault.SlowClock => () => rig.Link.Pace = new(untilMs, random.Scale(0.03, 1)),
            Fault.FastClock => () => rig.Link.Pace = new(untilMs, random.Scale(1, 6)),
            Fault.FlatStream => () => rig.Link.FlatUntilMs = untilMs,
            Fault.BrokenElectrode => () =>
                rig.Arm.Break(random.Next(rig.Subject.Layout.Channels), random.Pick(Breakages), untilMs, random.Next()),
            Fault.Interference => () =>
                rig.Arm.Disturb(
                    random.Pick(Enum.GetValues<DisturbanceKind>()),
                    random.Scale(0.02, 2),
                    untilMs,
                    random.Next()
                ),
            Fault.DecoderThrows => () => rig.Decoders.ThrowUntilMs = untilMs,
            Fault.DecoderGivesNaN => () => rig.Decoders.NaNUntilMs = untilMs,
            Fault.DecoderSlow => () => rig.Decoders.Slow = new(untilMs, random.Scale(10, 300)),
            Fault.ControlHangs => () => rig.HungUntilMs = untilMs,
            Fault.WriteThrows => () => rig.Limb.UnpluggedUntilMs = untilMs,
            Fault.WriteBlocks => () => rig.Limb.NextWriteBlocksMs = forMs,
            Fault.FoundElsewhere => () => (rig.Limb.UnpluggedUntilMs, rig.Limb.IsMovedByHand) = (untilMs, true),
            Fault.FeedbackLate => () => rig.Limb.Touch?.Late = new(untilMs, random.Scale(10, 400)),
            Fault.FeedbackFrozen => () => rig.Limb.Touch?.FrozenUntilMs = untilMs,
            Fault.FeedbackNoisy => () => rig.Limb.Touch?.NoisyUntilMs = untilMs,
            Fault.FeedbackAbsurd => () => rig.Limb.Touch?.AbsurdUntilMs = untilMs,
            Fault.ObjectPut => () => rig.Limb.Touch?.PutObject(),
            Fault.Buzz => () => rig.Buzz(Math.Min(forMs, 1000)),
            Fault.Stop => () => rig.SetStopped(true),
            Fault.Arm => () => rig.SetStopped(false),
            Fault.StopAndArm => StopAndArm,
            Fault.Lock => () => rig.SetLocked(true),
            Fault.Unlock => () => rig.SetLocked(false),
            Fault.Open => () => rig.AsksToOpenUntilMs = untilMs,
            Fault.SwitchButton => rig.SwitchJoint,
            Fault.GripChosen => rig.ChooseGrip,
            Fault.KeptStill => () => rig.Supervise(Supervision.Still),
            Fault.Led => () => rig.Supervise(Leading()),
            Fault.CheckIn => CheckIn,
            Fault.Released => () => rig.Supervise(null),
            Fault.ProfileSwap => rig.SwapProfile,
            Fault.TuningChange => () => rig.Retune(isWild: random.OneIn(2)),
            Fault.LessonImposed => () =>
                rig.Impose(random.Pick(rig.Subject.Memories), adapts: random.OneIn(2), isStored: random.OneIn(3)),
            Fault.Forget => () => rig.Impose(WearMemory.None),
            Fault.AdaptationSwitched => rig.SwitchAdaptation,
            _ => throw new ArgumentOutOfRangeException(nameof(fault)),
        };
        strike();
    }

    /// <summary>Both before the control thread can hear of the first.</summary>
    private void StopAndArm()
    {
        rig.SetStopped(true);
        rig.SetStopped(false);
    }

    /// <summary>As the button starts one: the limb is handed some cue of a check-in, and armed in the same moment.</summary>
    private void CheckIn()
    {
        Profile profile = rig.Subject.Profiles[0];
        var tuning = Tuning.For(profile);
        CalibrationPlan plan = CheckInRoutine.Plan(profile, tuning, guided: true);
        var cue = new Prompt(0, random.Pick([.. plan.Labels]), Now: random.OneIn(2), plan.HoldS, plan.HoldS);
        rig.Supervise(new LimbGuide(plan).Show(cue, tuning));
        rig.SetStopped(false);
    }

    private Supervision Leading()
    {
        JointValues pose = default;
        foreach (ref float joint in pose)
        {
            joint = random.OneIn(4) ? float.NaN : (float)random.Between(-0.2, 1.2);
        }

        return new(pose, random.Pick(Enum.GetValues<Grip>()), (float)random.Scale(0.05, 2));
    }
}
