using System.Text.Json.Nodes;
using System.Threading.Channels;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Records;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;

namespace ProstheticController.Service;

/// <summary>
/// All that the port, the serial console and the button can ask of a running loop. A change is on the disk before it
/// reaches the limb. Stopping and looking wait for nothing.
/// </summary>
internal sealed class Controller
{
    /// <summary>Several seconds of snapshots.</summary>
    private const int Backlog = 1024;

    private static readonly TimeSpan OrderPatience = TimeSpan.FromMilliseconds(500);

    private readonly ChannelReader<Snapshot> _snapshots;
    private readonly Func<IEnumerable<string?>> _notices;
    private volatile Sighting _seen;
    private string? _profileId;

    /// <param name="notices">What else the status should tell, at any moment.</param>
    public Controller(
        ControlLoop loop,
        TuningStore tuning,
        ProfileShelf shelf,
        AssessmentLog assessments,
        BlackBox blackBox,
        Func<IEnumerable<string?>> notices
    )
    {
        (Loop, Tuning, Shelf, Assessments, BlackBox, _notices) = (loop, tuning, shelf, assessments, blackBox, notices);
        (_snapshots, _seen) = (loop.Watch(Backlog), Sighting.Before(loop));
        Exercises = new ExerciseRunner(this);
    }

    public ControlLoop Loop { get; }

    public TuningStore Tuning { get; }

    public ProfileShelf Shelf { get; }

    public AssessmentLog Assessments { get; }

    public BlackBox BlackBox { get; }

    public ExerciseRunner Exercises { get; }

    public Sighting Seen => _seen;

    /// <summary>Held for every change of tuning, profile or exercise.</summary>
    public Lock Changing { get; } = new();

    /// <summary>Keeps up with the loop until it ends.</summary>
    public async Task FollowAsync(Action<Moment> also)
    {
        await foreach (Snapshot snapshot in _snapshots.ReadAllAsync())
        {
            also(Take(snapshot));
        }

        Exercises.Cancel();
    }

    public Moment Take(in Snapshot snapshot)
    {
        _seen = _seen.After(snapshot);
        Exercises.Observe(snapshot);

        // Between the cues of a calibration or test the wearer is relaxing, or steering, and nothing is known.
        string? cue =
            Exercises.View is not { Phase: Phase.Running } exercise ? Loop.Sensor.Cue
            : exercise is { Fitts: null, Prompt.Now: true } ? exercise.Prompt.Label
            : null;
        _profileId = ReferenceEquals(snapshot.Profile, Loop.Profile) ? Shelf.InUse?.Id : _profileId;
        var moment = new Moment(snapshot, cue, _profileId);

        // The silence at the end of a recording is no fault.
        if (!Loop.SensorEnded.IsCompleted)
        {
            BlackBox.Take(moment);
        }

        return moment;
    }

    public Status Status()
    {
        Sighting seen = _seen;
        Command command = seen.Snapshot.Command;
        ShelvedProfile? profile = Shelf.InUse;
        string?[] notices =
        [
            seen.Decision.Fallback.Explain(Loop.DecoderFailure),
            Loop.Actuator.Notice,
            BlackBox.Problem,
            Exercises.View is { Phase: Phase.Review } ? "a calibration is waiting to be accepted or discarded" : null,
            .. _notices(),
        ];
        return new(
            command.State.Name(),
            seen.Snapshot.Reason(seen.Decision),
            Sighting.SensorOf(Loop),
            Loop.Actuator.Description,
            profile?.Id,
            profile?.Name ?? "none",
            Tuning.Book.Revision,
            seen.Label,
            seen.Decision.Verdict is { } best ? Sighting.Short(best.Confidence) : null,
            seen.Motion,
            seen.Event,
            seen.Joints(),
            command.Grip.ToString().ToLowerInvariant(),
            seen.Decision.HandLocked,
            seen.Electrodes(),
            [.. notices.OfType<string>().Where(notice => notice.Length > 0)],
            Exercises.View
        );
    }

    /// <summary>Returns once the limb has been told, or half a second has passed.</summary>
    public Task<Status> StopAsync()
    {
        Loop.Stop();
        return StatusOnceAsync(state => state == ControlState.Stopped);
    }

    /// <inheritdoc cref="StopAsync"/>
    public Task<Status> ArmAsync()
    {
        Loop.Arm();
        return StatusOnceAsync(state => state != ControlState.Stopped);
    }

    /// <summary>The tuning in force, and its revision.</summary>
    public (JsonObject Settings, int Revision) ReadTuning()
    {
        lock (Changing)
        {
            return (TuningJson.Of(Loop.Tuning, Loop.Profile), Tuning.Book.Revision);
        }
    }

    /// <param name="change">One of the store's, given the profile in use.</param>
    public (JsonObject Settings, int Revision) Tune(Func<TuningStore, Profile, Tuning> change)
    {
        lock (Changing)
        {
            Loop.Tuning = change(Tuning, Loop.Profile);
            return ReadTuning();
        }
    }

    /// <summary>Keeps a profile that could be used here. It is not used yet.</summary>
    /// <exception cref="InputException">It could not.</exception>
    public ShelvedProfile Upload(Stream file, string name, string by)
    {
        Profile profile = ProfileFile.Read(file, InputException.Quote(name));
        lock (Changing)
        {
            using var trial = new Replay(profile, TuningIfUsable(profile, InputException.Quote(name)));
            return trial.Step.Fallback == Fallback.None
                ? Shelf.Add(profile, name, by)
                : throw new InputException(
                    $"{InputException.Quote(name)}: its network does not run here; fit it again"
                );
        }
    }

    public void Use(string id) => Switch(() => id, () => Shelf.Choose(id));

    /// <summary>Goes back to the profile that was in use before.</summary>
    public void RollBack() =>
        Switch(
            () =>
                Shelf.Index.Used.ElementAtOrDefault(1)
                ?? throw Refusal.Conflict("there is no earlier profile to go back to"),
            Shelf.StepBack
        );

    public void Remove(string id)
    {
        lock (Changing)
        {
            Shelf.Remove(id);
        }
    }

    private void Switch(Func<string> find, Action remember)
    {
        lock (Changing)
        {
            Exercises.RequireIdle();
            Profile profile = Shelf.Load(find());
            Tuning tuning = TuningIfUsable(profile, "that profile");
            remember();
            Loop.Use(profile, tuning);
        }
    }

    private Tuning TuningIfUsable(Profile profile, string name) =>
        profile.Layout.Matches(Loop.Profile.Layout)
            ? Tuning.For(profile)
            : throw new InputException(
                $"{name} is for {profile.Layout}, but the sensor has {Loop.Profile.Layout}; use a profile fitted on this sensor"
            );

    private async Task<Status> StatusOnceAsync(Func<ControlState, bool> isDone)
    {
        TimeSpan pause = TimeSpan.FromMilliseconds(5);
        for (
            TimeSpan waited = default;
            waited < OrderPatience && !isDone(_seen.Snapshot.Command.State);
            waited += pause
        )
        {
            await Task.Delay(pause);
        }

        return Status();
    }
}
