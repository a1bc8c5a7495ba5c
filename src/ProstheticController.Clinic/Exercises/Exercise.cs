using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Exercises;

/// <summary>What the wearer is asked to do.</summary>
/// <param name="Step">Changes with each new request.</param>
/// <param name="Now">Make the motion. Otherwise relax: it comes next.</param>
/// <param name="Effort">How hard, from 0 to 1, where that is asked for.</param>
/// <param name="Once">Make it once and relax, instead of holding it.</param>
public sealed record Prompt(
    int Step,
    string Label,
    bool Now,
    double Seconds,
    double SecondsLeft,
    double? Effort = null,
    bool Once = false
)
{
    /// <summary>Where the arm is to be, where that is asked for: <c>hanging</c>, <c>in_front</c> or <c>raised</c>.</summary>
    public string? Position { get; init; }

    /// <summary>This pause is for moving the arm there.</summary>
    public bool ChangesPosition { get; init; }

    /// <summary>How hard a held motion is to be made, where that is asked for: <c>gentle</c> or <c>strong</c>.</summary>
    public string? Strength { get; init; }
}

/// <summary>
/// Something that the wearer does while the limb is out of their control. It follows the loop's snapshots and keeps
/// time by their samples, so it runs alike live and simulated. It belongs to one thread at a time.
/// </summary>
public abstract class Exercise(Profile profile)
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(2);

    private long _frames;
    private long? _expected;
    private TimeSpan? _heardAt;

    public Profile Profile => profile;

    public Supervision Supervision { get; protected set; } = Supervision.Still;

    public Prompt Prompt { get; protected set; } = new(0, Motions.Rest, Now: false, 0, 0);

    /// <summary>From 0 to 1.</summary>
    public double Progress { get; protected set; }

    public bool IsOver { get; protected set; }

    /// <summary>Why it ended early, if it did.</summary>
    public string? Problem { get; private set; }

    internal virtual ExerciseDisplay Display => new("exercise");

    /// <summary>It moves the limb, and so cannot begin while that is stopped or locked.</summary>
    internal virtual bool LeadsLimb => false;

    /// <summary>The latest decision, which tells a wearer how the controller is taking what they do.</summary>
    internal Decision Decided { get; private set; }

    protected double TimeS => _frames / profile.Layout.RateHz;

    public void Observe(in Snapshot snapshot)
    {
        SampleBlock samples = snapshot.Samples;
        _heardAt = samples.Count > 0 ? snapshot.At : _heardAt ?? snapshot.At;
        if (snapshot.At - _heardAt > LongestSilence)
        {
            Abort("the sensor's data stopped; check its link and battery, and start again");
        }
        else if (samples.First != (_expected ?? samples.First))
        {
            Abort("the board was too busy to keep every sample; start again");
        }

        _expected = samples.First + samples.Count;
        if (!IsOver && ReferenceEquals(snapshot.Profile, profile))
        {
            _frames += samples.Count;
            Decided = snapshot.Decision ?? Decided;
            Advance(snapshot);
        }
    }

    public void Abort(string why) => (Problem, IsOver) = (IsOver ? Problem : why, true);

    /// <summary>Stops the cues, or goes on with them. Returns false if it cannot wait for the wearer.</summary>
    internal virtual bool Pause(bool isPaused) => false;

    /// <summary>Once it is over, and had no problem. Each of ours hands in exactly one result.</summary>
    internal virtual void HandIn(IExerciseResults results) =>
        throw new NotSupportedException("this exercise has no result to keep");

    protected abstract void Advance(in Snapshot snapshot);
}
