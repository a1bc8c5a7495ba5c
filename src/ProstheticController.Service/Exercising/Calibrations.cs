using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service.Exercising;

/// <summary>
/// The way of a calibration, from top to bottom. The wearer follows cues, <see cref="ExerciseRunner"/> has their
/// recordings fitted to a draft, the draft is reviewed, and <see cref="WearerSetup"/> puts its profile in use.
/// </summary>
internal sealed class Calibrations
{
    private const string Button = "the button";

    private readonly ControlLoop _loop;
    private readonly WearerSetup _setup;
    private readonly Func<UsageLog> _usage;
    private readonly ExerciseRunner _runner;
    private readonly CalibrationCues _cues;

    public Calibrations(ControlLoop loop, WearerSetup setup, Func<UsageLog> usage, ExerciseRunner runner)
    {
        (_loop, _setup, _usage, _runner, _cues) = (loop, setup, usage, runner, new(setup));
        runner.Fitted += Review;
    }

    // 1. Cues.

    /// <exception cref="InputException">The order cannot be carried out.</exception>
    /// <exception cref="Refusal">Not now.</exception>
    public void Start(CalibrationOrder order, string by)
    {
        RequireUnlocked(order.Kind == CalibrationKind.Guided);
        _runner.Start((profile, tuning) => _cues.For(order, profile, tuning), by);
    }

    /// <inheritdoc cref="Start"/>
    public void CheckIn(CheckInOrder order, string by)
    {
        RequireUnlocked(order.Guided);
        _runner.Start((profile, tuning) => _cues.For(order, profile, tuning), by);
    }

    public void StartByButton() =>
        _runner.StartUnattended(
            (profile, tuning) => _cues.For(new CalibrationOrder(CalibrationKind.Guided), profile, tuning),
            Button
        );

    public void CheckInByButton() =>
        _runner.StartUnattended(
            (profile, tuning) => _cues.For(new CheckInOrder(Guided: true), profile, tuning),
            Button
        );

    private void RequireUnlocked(bool isGuided)
    {
        if (isGuided && _loop.IsHandLocked)
        {
            throw Refusal.Conflict("a guided calibration moves the hand, which is locked; unlock it first");
        }
    }

    // 2. The draft, which may be made again until it is accepted.

    /// <summary>Records some of the waiting calibration's motions again, and keeps the others.</summary>
    public void Repeat(IReadOnlyList<string> labels, string by) =>
        _runner.Start((profile, _) => CalibrationCues.Again(_runner.Waiting, labels, profile), by);

    /// <summary>Fits the waiting calibration again without some of its motions.</summary>
    public void Drop(string[] labels) => _runner.Refit(draft => draft.Dropping(labels, _loop.Profile));

    // 3. Review.

    /// <summary>A calibration on a screen waits for whoever is looking. Nobody looks at a guided one, so it decides for itself.</summary>
    private void Review(Draft draft, string by)
    {
        if (draft.Plan.IsCheckIn)
        {
            AcceptCheckIn(draft, by);
            return;
        }

        _runner.Offer(draft);
        if (!draft.Plan.Routine.LeadsLimb)
        {
            _runner.LeaveWaiting();
        }
        else if ((Acceptance.ObjectionTo(draft) ?? _runner.Interruption) is { } objection)
        {
            _runner.Finish($"the old profile stays: {objection}");
        }
        else if (draft.LosesElectrodes)
        {
            _runner.LeaveWaiting("the old profile stays until someone accepts the new one, which lacks an electrode");
        }
        else
        {
            Accept(name: null, by, isUnreviewed: true);
        }
    }

    // 4. The profile in use.

    /// <summary>Keeps the waiting calibration's profile, with its recordings, and starts to use it.</summary>
    /// <param name="isUnreviewed">Nobody has looked at it. If it is below the floor, it goes on waiting.</param>
    /// <param name="id">Of the review that was seen, if the client says.</param>
    /// <exception cref="Refusal">There is none, or it may not be taken.</exception>
    public void Accept(string? name, string by, bool isUnreviewed = false, string? id = null) =>
        _runner.WhileIdle(() =>
        {
            Draft draft = _runner.Waiting;
            _runner.RequireShown(id);
            Profile profile = Acceptance.ProfileOf(draft, isUnreviewed);
            name ??= $"Calibration of {DateTimeOffset.Now:yyyy-MM-dd HH:mm}";
            ShelvedProfile kept = _setup.Adopt(profile, name, by, draft.Trials, draft.Review);
            _usage().CountAndStore(day => day.Calibrations++);
            _runner.Finish($"{kept.Name} is now in use");
        });

    /// <summary>A check-in has no review: it is used at once, or not at all.</summary>
    private void AcceptCheckIn(Draft draft, string by)
    {
        if (draft.Profile is not { } profile)
        {
            _runner.Abort(draft.Notes[0]);
        }
        else if (_runner.Interruption is { } interruption)
        {
            _runner.Abort(interruption);
        }
        else
        {
            ShelvedProfile kept = _setup.AdoptCheckIn(profile, by, draft.Trials);
            _usage().CountAndStore(day => day.CheckIns++);
            _runner.Finish([$"{kept.Name} is now in use, with every motion kept", .. draft.Notes]);
        }
    }
}
