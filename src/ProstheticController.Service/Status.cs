using System.Text.Json.Serialization;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Movement;
using ProstheticController.Service.Power;
using ProstheticController.Service.State;

namespace ProstheticController.Service;

/// <summary>The controller at one moment. Programs read these names, so they are only ever added to.</summary>
/// <param name="Reason">Why the limb is not moving as usual, if it is not.</param>
/// <param name="Label">The best class before rejection.</param>
/// <param name="Event">The latest whole motion, and what came of it.</param>
public sealed record Status(
    string State,
    string Reason,
    SensorView Sensor,
    string Output,
    string? ProfileId,
    string Profile,
    int TuningRevision,
    string? Label,
    double? Confidence,
    string Motion,
    string? Event,
    Dictionary<string, JointView> Joints,
    string Grip,
    bool HandLocked,
    ElectrodeView[] Electrodes,
    string[] Notices,
    ExerciseView? Exercise
)
{
    /// <summary>The hand is being opened without muscles. The state is then <c>waiting</c> or <c>holding</c>.</summary>
    [JsonInclude]
    internal bool Opening { get; init; }

    /// <summary>The hand is at the open end of its travel.</summary>
    [JsonInclude]
    internal bool HandOpen { get; init; }

    /// <summary>Null while the muscles drive the limb.</summary>
    [JsonInclude]
    internal HoldView? Hold { get; init; }

    /// <summary>What the electrodes pick up that is not muscle, whether or not it holds the limb; null if nothing.</summary>
    [JsonInclude]
    internal string? Interference { get; init; }

    /// <summary>Null if the profile cannot adapt.</summary>
    [JsonInclude]
    internal FitView? Fit { get; init; }

    /// <inheritdoc cref="Fit"/>
    [JsonInclude]
    internal LearningView? Learning { get; init; }

    /// <summary>Null unless the profile is a two-site one.</summary>
    [JsonInclude]
    internal SitesView? TwoSite { get; init; }

    /// <summary>Those of <see cref="Joints"/> that the limb has. The others never move.</summary>
    [JsonInclude]
    internal string[]? LimbJoints { get; init; }

    /// <summary>Those that the tuning keeps where they are.</summary>
    [JsonInclude]
    internal string[]? LockedJoints { get; init; }

    /// <summary>Null for a limb without fingers.</summary>
    [JsonInclude]
    internal GripsView? Grips { get; init; }

    /// <summary>Null for a limb that cannot tell.</summary>
    [JsonInclude]
    internal GraspView? Grasp { get; init; }

    /// <summary>For each joint that tells anything; null if none does.</summary>
    [JsonInclude]
    internal Dictionary<string, FeedbackView>? Feedback { get; init; }

    /// <summary>Null if the board tells nothing of it.</summary>
    [JsonInclude]
    internal PowerView? Power { get; init; }

    /// <summary>The joints that <see cref="Label"/> would move, and the limb lacks.</summary>
    [JsonInclude]
    internal string[]? LackedJoints { get; init; }

    [JsonInclude]
    internal WearerDetails? Wearer { get; init; }

    [JsonInclude]
    internal string? WearerId { get; init; }

    /// <summary>Changes whenever anything is stored or removed, so that a client knows when to fetch its lists again.</summary>
    [JsonInclude]
    internal long Stored { get; init; }

    /// <inheritdoc cref="Port.OrderClock.Run"/>
    [JsonInclude]
    internal string? Run { get; init; }

    /// <inheritdoc cref="Port.OrderClock.NowMs"/>
    [JsonInclude]
    internal long ClockMs { get; init; }

    /// <summary>A controller of an earlier release does not say, and then it has them all.</summary>
    internal bool Has(string joint) => LimbJoints?.Contains(joint) != false;
}

public sealed record SensorView(
    string Description,
    bool Simulated,
    bool Connected,
    string Link,
    int Channels,
    double RateHz,
    double? MeasuredRateHz,
    long LostSamples,
    int? BatteryPercent
)
{
    /// <summary>Begins with good, fair or poor; null until it is known.</summary>
    public string? LinkQuality { get; init; }

    /// <summary>What 1 stands for in the live traces; null if that is not known.</summary>
    [JsonInclude]
    internal double? VoltsPerUnit { get; init; }
}

/// <param name="Velocity">Ranges per second, after the gate.</param>
public sealed record JointView(double Intent, double Velocity, double Position);

/// <param name="Number">From 1.</param>
public sealed record ElectrodeView(int Number, bool Failed, string Health);

public enum Phase
{
    Running,
    Fitting,

    /// <summary>A calibration waits to be accepted.</summary>
    Review,
    Done,
    Aborted,
}

/// <summary>The latest calibration or test.</summary>
/// <param name="Kind"><c>calibration</c>, <c>rest</c>, <c>fitts</c>, <c>motion</c>, <c>tac</c>, <c>practice</c>, <c>fragile</c>, <c>fragile_practice</c> or <c>grip</c>.</param>
/// <param name="Messages">How it ended, and what else the user should know. While it runs, what it is waiting for.</param>
/// <param name="Assessment">The number under which a test's result is kept.</param>
/// <param name="Thresholds">What recorded rest suggests for each joint.</param>
public sealed record ExerciseView(
    string Kind,
    Phase Phase,
    double Progress,
    Prompt Prompt,
    string[] Messages,
    CalibrationPlan? Plan = null,
    CalibrationReview? Review = null,
    FittsView? Fitts = null,
    int? Assessment = null,
    Dictionary<string, double>? Thresholds = null
)
{
    /// <summary>What it suggests for each way of each joint, by the name of the setting.</summary>
    [JsonInclude]
    internal Dictionary<string, Dictionary<string, double>>? WayThresholds { get; init; }

    /// <summary>The drawn hand, in the TAC test and in practice.</summary>
    [JsonInclude]
    internal PostureDisplay? Posture { get; init; }

    /// <summary>The drawn hand and its object, while fragile things are picked up.</summary>
    [JsonInclude]
    internal LiftDisplay? Lift { get; init; }

    [JsonInclude]
    internal bool Paused { get; init; }

    /// <summary>Names what is under way, or the review that is waiting. No two have the same.</summary>
    [JsonInclude]
    internal string? Id { get; init; }

    /// <summary>One of the prosthetist's, which a wearer ends only by stopping the limb.</summary>
    [JsonInclude]
    internal bool IsTest { get; init; }

    internal static ExerciseView Running(Exercise exercise)
    {
        ExerciseDisplay display = exercise.Display;
        FittsView? fitts = display.Cursor is (var joints, var place, var target, var dwelt)
            ? new([.. joints.Select(joint => Limb.Names[joint])], place.X, place.Y, target, dwelt)
            : null;
        return new(
            display.Kind,
            Phase.Running,
            Math.Min(1, exercise.Progress),
            exercise.Prompt,
            display.Request is { } request ? [request] : [],
            display.Plan,
            Fitts: fitts
        )
        {
            Posture = display.Posture,
            Lift = display.Lift,
            Paused = display.IsPaused,
            IsTest = display.Kind is "fitts" or "motion" or "tac" or "fragile" or "rest",
        };
    }
}

/// <param name="Dwelt">How much of the dwell has passed; null outside the target.</param>
public sealed record FittsView(string[] Joints, float X, float Y, FittsTarget? Target, double? Dwelt);
