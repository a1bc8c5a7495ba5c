using ProstheticController.Control.Loop;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;
using ProstheticController.Schemes;
using ProstheticController.Signals.Interfering;

namespace ProstheticController.Control;

/// <summary>Why the gate keeps the limb from the muscles, in the wearer's words.</summary>
/// <param name="Until">What ends it; null if the cause says so itself.</param>
/// <param name="WaysOut">What the wearer can do, the likeliest first.</param>
internal sealed record Hold(string Cause, string? Until, params string[] WaysOut)
{
    private const string AfterRest = "resumes after half a second of healthy rest";
    private const string AfterLink = "resumes once the link is steady and the wearer relaxes";
    private const string Relax = "relax your arm";
    private const string Reseat = "reseat the band";
    private const string Nearer = "bring the band nearer to the controller";
    private const string Restart = "if it keeps happening, restart the controller";

    public string Reason => Until is null ? Cause : $"{Cause}; {Until}";

    public static Hold For(Hazard hazard) =>
        hazard switch
        {
            Hazard.None => new("needs half a second of rest", null, Relax),
            Hazard.StaleData => new(
                "the sensor's data stopped or came late",
                AfterLink,
                "check that the sensor is on and charged",
                Nearer
            ),
            Hazard.LostSamples => new("samples were lost", AfterLink, Nearer, Relax),
            Hazard.FlatStream => new("every electrode was flat", AfterRest, "check the electrodes' cable", Reseat),
            Hazard.RailedStream => new("every electrode was saturated", AfterRest, Reseat, "unplug any charger"),
            Hazard.ElectrodesFailed => new("too many electrodes failed", AfterRest, Reseat, Relax),
            Hazard.Interference => new(
                "the electrodes picked up something that is not muscle",
                AfterRest,
                "move the phone or charger away",
                "dry the skin",
                Reseat
            ),
            Hazard.ImplausibleContraction => new(
                "a contraction was too long or too steady to be a muscle's, so check the electrodes",
                AfterRest,
                Relax,
                Reseat
            ),
            Hazard.MisplacedBand => new(
                "the band seems to have moved",
                "resumes at rest, once the profile fits again",
                "check in or calibrate",
                "keep trying a few different motions, with a rest after each"
            ),
            Hazard.DecoderFailed => new("the decoder failed", AfterRest, Relax, "choose another profile"),
            Hazard.NotANumber => new("a velocity was not a number", AfterRest, Relax, "choose another profile"),
            Hazard.ControlHung => new("the control thread stopped answering", AfterRest, Relax, Restart),
            Hazard.OutputLate => new(
                "the controller was paused, or the limb was slow to take a command",
                AfterRest,
                Relax,
                Restart
            ),
            Hazard.OutputFailed => new("the output failed", AfterRest, "check the limb's cable, switch and battery"),
            Hazard.ProfileChanged => new("the profile was changed", AfterRest, Relax),
            Hazard.Supervised => new(
                "kept still for a calibration or a test",
                "resumes after it, at rest",
                "finish it or cancel it",
                Relax
            ),
            Hazard.Opened => new("the hand was opened without muscles", AfterRest, Relax),
            _ => throw new ArgumentOutOfRangeException(nameof(hazard)),
        };

    /// <summary>The gate's hazard, with whatever else is known of it. Null while the muscles drive.</summary>
    /// <param name="sensor">Null if it is not known.</param>
    public static Hold? Of(in Snapshot snapshot, in Decision decision, SensorStatus? sensor = null)
    {
        (Command command, Hold hold) = (snapshot.Command, For(snapshot.Command.Hazard));
        return command switch
        {
            { IsDriving: true } => null,
            { State: ControlState.Stopped } => new("the limb was stopped", null, "arm it", Relax),
            _ when snapshot.OutputFailure is { } failure => For(Hazard.OutputFailed)
                .With(InputException.Printable(failure.Message)) with
            {
                Until = null,
            },
            _ when Scheme.Of(snapshot.Profile).Obstacle(command.State, snapshot.Tuning) is { } obstacle => new(
                obstacle,
                null,
                "calibrate"
            ),

            // Until the first sample there is nothing to grow stale, so the gate knows of no hazard.
            { Hazard: Hazard.None } when sensor is { Connections: 0 } or { Problem: not null } => For(
                Hazard.StaleData
            ) with
            {
                Cause = "no signal has come from the sensor",
            },
            { Hazard: Hazard.Interference } when decision.Interference != Interference.None => hold with
            {
                Cause = $"the electrodes are picking up {decision.Interference.Explain()}",
            },
            { Hazard: Hazard.Interference or Hazard.ElectrodesFailed } => hold.With(decision.Faults.Explain()),
            { Hazard: Hazard.DecoderFailed } when !snapshot.Profile.IsContinuous => hold.With(
                decision.Fallback == Fallback.NoAcceleration ? "the sensor is sending no acceleration" : ""
            ),
            { Hazard: Hazard.MisplacedBand } when decision.Lesson is { HasMoved: true } lesson => hold with
            {
                Cause = Explain(lesson.Placement),
            },
            { Hazard: Hazard.ProfileChanged } when decision.Lesson is { IsAwaited: true } => hold with
            {
                Cause = "what was learnt during wear is being read",
            },
            _ => hold,
        };
    }

    /// <summary>A hold that a person asked for is no fault.</summary>
    public static bool IsByFault(in Command command) =>
        command
            is {
                State: ControlState.Holding,
                Hazard: not (Hazard.Supervised or Hazard.ProfileChanged or Hazard.Opened)
            };

    /// <summary>For a band that has moved.</summary>
    public static string Explain(Placement placement) =>
        placement.IsMirrored ? "the band seems to be upside down"
        : Math.Round(Math.Abs(placement.Turn)) is > 1 and double turn
            ? $"the band seems to be turned by about {turn} electrodes"
        : "the band seems to be turned by about 1 electrode";

    private Hold With(string detail) => detail.Length == 0 ? this : this with { Cause = $"{Cause} ({detail})" };
}
