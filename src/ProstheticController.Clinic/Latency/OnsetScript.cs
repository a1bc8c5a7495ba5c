using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Simulation;

namespace ProstheticController.Clinic.Profiling;

/// <summary>The simulated wearer closing and opening the hand in turn, with the instant at which each contraction begins.</summary>
internal sealed class OnsetScript
{
    /// <summary>For a controller to connect and become active.</summary>
    private const double FirstRestS = 2;
    private const double ContractionS = 0.4;
    private const double RestS = 0.5;

    private readonly SensorLayout _layout;
    private readonly List<(double AtS, int Way)> _onsets = [];

    public OnsetScript(Profile profile, int onsets)
    {
        SensorLayout layout = _layout = profile.Layout;
        var wearer = new SimulatedWearer(layout, profile.SignalKind, seed: SimulatedWearer.LiveSeed);
        List<float> frames = [.. wearer.Perform(Motions.Rest, FirstRestS)];
        for (int onset = 0; onset < onsets; onset++)
        {
            bool closes = onset % 2 == 0;
            frames.AddRange(wearer.Perform(closes ? Motions.HandClose : Motions.HandOpen, ContractionS));
            _onsets.Add((wearer.OnsetFrame / layout.RateHz, closes ? 1 : -1));
            frames.AddRange(wearer.Perform(Motions.Rest, RestS));
        }

        Frames = [.. frames];
    }

    /// <summary>In millivolts.</summary>
    public float[] Frames { get; }

    public TimeSpan Length => _layout.DurationOf(Frames.Length / _layout.Channels);

    /// <summary>In ms, for each contraction that found the hand still and set it moving the right way.</summary>
    /// <param name="commands">In order of time, which counts from the first frame.</param>
    public double[] Delays(IReadOnlyList<(double AtS, double Velocity)> commands) =>
        [
            .. from onset in _onsets
            where commands.LastOrDefault(command => command.AtS <= onset.AtS).Velocity == 0
            let first = commands.FirstOrDefault(command => command.AtS > onset.AtS && command.Velocity != 0)
            where Math.Sign(first.Velocity) == onset.Way && first.AtS - onset.AtS < ContractionS
            select 1000 * (first.AtS - onset.AtS),
        ];

    /// <summary>The delays in the signal's own time, with no link and no computing.</summary>
    public double[] Replayed(Profile profile, Tuning tuning, bool pools)
    {
        // Nothing is remembered over an endless step.
        FrontEndSettings paced = pools ? profile.FrontEnd : profile.FrontEnd with { StepMs = double.PositiveInfinity };
        using var step = new ControlStep(
            profile,
            tuning,
            new Recogniser(profile with { FrontEnd = paced }, clock: null),
            tuning.LimbJoints.NewGate(tuning.LimbStartPositions(), startActive: true)
        );
        float factor = (float)Units.Factor(Unit.Millivolt, profile.Unit);
        return Delays([
            .. from frame in Frames.Select(sample => factor * sample).Chunk(_layout.Channels)
            where step.Push(frame)
            let decision = step.Decide(step.SignalTime, dataAge: TimeSpan.Zero)
            select (decision.TimeS, (double)decision.Command.LimbVelocities[Limb.Hand]),
        ]);
    }
}
