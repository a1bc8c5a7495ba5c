using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Chains;

namespace ProstheticController.Clinic.Profiling;

/// <summary>The simulated wearer moving one joint each way in turn, with the instant at which each contraction begins.</summary>
internal sealed class OnsetScript
{
    /// <summary>For a controller to become active.</summary>
    private const double FirstRestS = 2;
    private const double ContractionS = 0.4;
    private const double RestS = 0.5;

    private readonly SensorLayout _layout;
    private readonly int _joint;
    private readonly List<(long Frame, int Way)> _onsets = [];

    public OnsetScript(Profile profile, JointSet limb, int onsets)
    {
        (_layout, _joint) = (profile.Layout, JointOf(limb));
        var wearer = new SimulatedWearer(_layout, profile.SignalKind, seed: SimulatedWearer.LiveSeed);
        List<float> frames = [.. wearer.Perform(Motions.Rest, FirstRestS)];
        RestFrames = frames.Count / _layout.Channels;
        for (int onset = 0; onset < onsets; onset++)
        {
            int way = onset % 2 == 0 ? 1 : -1;
            frames.AddRange(wearer.Perform(Limb.MotionOf(_joint, way), ContractionS));
            _onsets.Add((wearer.OnsetFrame, way));
            frames.AddRange(wearer.Perform(Motions.Rest, RestS));
        }

        Frames = [.. frames];
    }

    /// <summary>In millivolts.</summary>
    public float[] Frames { get; }

    /// <summary>How many come before the first cue.</summary>
    public int RestFrames { get; }

    public TimeSpan Length => _layout.DurationOf(Frames.Length / _layout.Channels);

    /// <summary>The joint that is timed: the hand, if the limb has one.</summary>
    public static int JointOf(JointSet limb) => Limb.HandFirst.First(limb.Has);

    /// <summary>The way in which a command moves the joint, as the wearer sees it, however its motor is mounted.</summary>
    public int WayOf(in Command command, Tuning tuning)
    {
        bool isGrip = _joint == Limb.Hand && tuning.LimbJoints.HasFingers;
        return Math.Sign(command.LimbVelocities[_joint]) * (isGrip ? 1 : Math.Sign(tuning.AllJoints[_joint].Direction));
    }

    /// <summary>For each contraction that found the joint still and set it moving the right way, the command that did.</summary>
    /// <param name="commands">In order of time.</param>
    /// <param name="sampledAt">By their clock, when so many of the script's frames had been sampled.</param>
    public IEnumerable<(TimeSpan OnsetAt, TimeSpan CommandAt)> Answers(
        IReadOnlyList<(TimeSpan At, int Way)> commands,
        Func<long, TimeSpan> sampledAt
    ) =>
        from onset in _onsets
        let onsetAt = sampledAt(onset.Frame)
        where commands.LastOrDefault(command => command.At <= onsetAt).Way == 0
        let first = commands.FirstOrDefault(command => command.At > onsetAt && command.Way != 0)
        where first.Way == onset.Way && (first.At - onsetAt).TotalSeconds < ContractionS
        select (onsetAt, first.At);

    /// <summary>The delays in ms of the signal's own time, with no link and no computing.</summary>
    public double[] Replayed(Profile profile, Tuning tuning, SensorScale scale, bool pools)
    {
        // Nothing is remembered over an endless step.
        FrontEndSettings paced = pools ? profile.FrontEnd : profile.FrontEnd with { StepMs = double.PositiveInfinity };
        using var step = new ControlStep(
            profile,
            tuning,
            Recogniser.For(profile with { FrontEnd = paced }, clock: null),
            tuning.LimbJoints.NewGate(tuning.LimbStartPositions(), startActive: true)
        );
        (TimeSpan, int)[] commands =
        [
            .. from frame in scale.Delivered(Frames, profile.Unit).Chunk(_layout.Channels)
            where step.Push(frame)
            let decision = step.Decide(step.SignalTime, dataAge: TimeSpan.Zero)
            select (step.SignalTime, WayOf(decision.Command, tuning)),
        ];
        return
        [
            .. Answers(commands, _layout.DurationOf).Select(each => (each.CommandAt - each.OnsetAt).TotalMilliseconds),
        ];
    }
}
