using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Records;
using ProstheticController.Decoding;
using ProstheticController.Safety;
using ProstheticController.Service.State;
using ProstheticController.Signals;

namespace ProstheticController.Service.Records;

/// <summary>Keeps the latest moments in memory, and saves them when something goes wrong. The disk never holds up its caller.</summary>
internal sealed class BlackBox(StateFolder folder, long quotaBytes, TimeProvider time)
{
    private const string Fault = BoxShelf.Fault;
    private const double KeptS = 30 + RecordedCourse.SettleS;

    /// <summary>A minute or more of heartbeats, for while no samples come.</summary>
    private const int MostMoments = 16_384;
    private const int MostWaiting = 3;

    /// <summary>So that a file shows the limb's answer too.</summary>
    private static readonly TimeSpan Aftermath = TimeSpan.FromMilliseconds(300);

    /// <summary>Faults that keep coming share a file, and yet each is in one.</summary>
    private static readonly TimeSpan BetweenFaults = TimeSpan.FromSeconds(20);

    private readonly Queue<Moment> _moments = [];
    private volatile BoxShelf _shelf = new(folder, quotaBytes);
    private (Command Command, ChannelSet Failed, Fallback Fallback) _before;
    private (TimeSpan Due, string Cause, string Reason)? _pending;

    /// <summary>Outlives a pending save that the stop of shutting down takes the place of.</summary>
    private string? _unsavedFault;
    private TimeSpan _nextFaultAt;
    private long _nextFrame;
    private Task _saving = Task.CompletedTask;
    private int _waiting;
    private volatile string? _problem;

    /// <summary>Why the latest could not be saved, until one is.</summary>
    public string? Problem => _problem;

    /// <inheritdoc cref="BoxShelf.Saved"/>
    public SavedBox[] Saved() => _shelf.Saved();

    /// <inheritdoc cref="BoxShelf.PathOf"/>
    public string PathOf(string name) => _shelf.PathOf(name);

    /// <summary>Goes on for another wearer, with nothing of the last one in memory. The stop for that is no reason to save.</summary>
    public void TakeUp(StateFolder other)
    {
        lock (_moments)
        {
            if (_unsavedFault is { } fault)
            {
                Save(Fault, fault);
            }

            _moments.Clear();
            (_pending, _unsavedFault, _shelf) = (null, null, new(other, quotaBytes));
        }
    }

    /// <summary>Takes each moment in turn.</summary>
    public void Take(Moment moment)
    {
        Snapshot snapshot = moment.Snapshot;
        if (quotaBytes == 0)
        {
            return;
        }

        lock (_moments)
        {
            Keep(moment);
            if (_pending is { } pending && snapshot.At >= pending.Due)
            {
                (_pending, _nextFaultAt) = (null, snapshot.At + BetweenFaults);
                Save(pending.Cause, pending.Reason);
            }

            if (CauseIn(snapshot) is (string cause, string reason))
            {
                _unsavedFault ??= cause == Fault ? reason : null;
                TimeSpan due = cause == Fault && _nextFaultAt > snapshot.At ? _nextFaultAt : snapshot.At + Aftermath;
                _pending = _pending is null || cause != Fault ? (due, cause, reason) : _pending;
            }

            _before = (
                snapshot.Command,
                snapshot.Decision?.Faults.Failed ?? _before.Failed,
                snapshot.Decision?.Fallback ?? _before.Fallback
            );
        }
    }

    /// <exception cref="Refusal">There is nothing to save.</exception>
    public Task<SavedBox> SaveNowAsync(string by)
    {
        lock (_moments)
        {
            return Save("button", $"asked for by {by}")
                ?? throw Refusal.Conflict(
                    quotaBytes == 0
                        ? "the black box is switched off in the config file"
                        : "there is no signal to save, or the disk is still busy"
                );
        }
    }

    /// <summary>Saves what is still due. The stop of shutting down is no reason.</summary>
    /// <param name="failure">What ended the loop, if anything did.</param>
    public Task FinishAsync(Exception? failure)
    {
        lock (_moments)
        {
            if ((failure?.Message ?? _unsavedFault) is { } fault)
            {
                Save(Fault, fault);
            }
            else if (_pending is { } pending && pending.Due < _moments.Last().Snapshot.At + Aftermath)
            {
                Save(pending.Cause, pending.Reason);
            }

            return _saving.ContinueWith(_ => { }, TaskScheduler.Default);
        }
    }

    /// <summary>A file has one profile, and no frame missing.</summary>
    private void Keep(Moment moment)
    {
        (Snapshot snapshot, SampleBlock samples) = (moment.Snapshot, moment.Snapshot.Samples);
        if (
            _moments.TryPeek(out Moment oldest)
            && (!ReferenceEquals(oldest.Snapshot.Profile, snapshot.Profile) || samples.First != _nextFrame)
        )
        {
            if (_pending is { } pending)
            {
                Save(pending.Cause, pending.Reason);
            }

            (_pending, _unsavedFault) = (null, null);
            _moments.Clear();
        }

        _nextFrame = samples.First + samples.Count;
        if (
            samples.Count > 0
            || (snapshot.Command.State, snapshot.Command.IsOpening)
                != (_before.Command.State, _before.Command.IsOpening)
            || _moments.Count == 0
        )
        {
            int width = snapshot.Profile.NeedsAcceleration ? samples.Width : snapshot.Profile.Layout.Channels;
            _moments.Enqueue(moment with { Snapshot = snapshot with { Samples = samples.Narrowed(width) } });
        }

        while (
            _moments.Count > MostMoments
            || _nextFrame - _moments.Peek().Snapshot.Samples.First > KeptS * snapshot.Profile.Layout.RateHz
                && _moments.Count > 1
        )
        {
            _moments.Dequeue();
        }
    }

    private (string Cause, string Reason)? CauseIn(in Snapshot snapshot) =>
        (snapshot.Command, snapshot.Decision) switch
        {
            ({ State: ControlState.Stopped }, _) when _before.Command.State != ControlState.Stopped => (
                "stop",
                "the limb was stopped"
            ),
            (var held, _) when _before.Command.IsDriving && Hold.IsByFault(held) => (Fault, held.Hazard.Explain()),
            (_, { } decision) when decision.Faults.Failed.With(_before.Failed) != _before.Failed => (
                Fault,
                decision.Faults.Explain()
            ),
            (_, { Fallback: not Fallback.None } decision) when _before.Fallback == Fallback.None => (
                Fault,
                decision.Fallback.Explain(null)
            ),
            _ => null,
        };

    /// <summary>Returns null if it cannot be begun.</summary>
    private Task<SavedBox>? Save(string cause, string reason)
    {
        if (!_moments.Any(moment => moment.Snapshot.Decision is not null) || Volatile.Read(ref _waiting) >= MostWaiting)
        {
            return null;
        }

        (Moment[] moments, DateTimeOffset now, BoxShelf shelf) = ([.. _moments], time.GetLocalNow(), _shelf);
        _unsavedFault = null;
        Interlocked.Increment(ref _waiting);
        Task<SavedBox> saved = _saving.ContinueWith(
            _ => Write(moments, cause, reason, now, shelf),
            CancellationToken.None,
            TaskContinuationOptions.LongRunning,
            TaskScheduler.Default
        );
        _saving = saved;
        return saved;
    }

    private SavedBox Write(Moment[] moments, string cause, string reason, DateTimeOffset now, BoxShelf shelf)
    {
        try
        {
            using var content = new MemoryStream();
            BlackBoxFile.Write(moments, reason, now.DateTime, content);
            SavedBox saved = shelf.Add(content, cause, reason, now);
            _problem = null;
            return saved;
        }
        catch (Exception error)
        {
            _problem = $"the black box could not be saved: {error.Message}";
            throw;
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }
}
