using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Control.Adapting;

/// <summary>A lesson with its weights, ready for the control thread.</summary>
/// <param name="Weights">Null if the lesson leaves the calibration as it is.</param>
/// <param name="DueFrame">It takes effect with the first decision from this frame on.</param>
internal sealed record Learnt(Lesson Lesson, Weights? Weights, long DueFrame)
{
    public static Learnt Nothing { get; } = new(Lesson.None, null, 0);
}

/// <summary>
/// What joins one step to its learner. The control thread offers windows and takes up lessons, with no lock and no
/// allocation. One other thread calls <see cref="Poll"/>; in a replay, it is the same one.
/// </summary>
internal sealed class Learning
{
    /// <summary>How often a live learner should be polled.</summary>
    public static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(100);

    /// <summary>A lesson waits this long after its contraction, so that a live learner and a replay's give it at the same sample.</summary>
    private const double DueAfterMs = 300;

    /// <summary>Closer windows would tell the learner nothing new.</summary>
    private const double LeastHopMs = 30;
    private const int WaitingWindows = 64;

    /// <summary>A chore shows itself only once it has lasted, and then what was learnt since the last rest is taken back, up to this.</summary>
    private const double RevocableMs = 60_000;

    private readonly Profile _profile;
    private readonly int _hopFrames;
    private readonly int _length;
    private readonly SpscRing<(long Frame, WindowNote Note)> _notes = new(WaitingWindows);
    private readonly SpscRing<float> _windows;
    private readonly float[] _offered;
    private readonly float[] _taken;
    private readonly ContractionFinder _finder;
    private readonly Lazy<Learner> _learner;
    private readonly List<(long Frame, WearMemory Before)> _revocable = [];
    private volatile Learnt _newest = Learnt.Nothing;
    private volatile Learnt _current = Learnt.Nothing;
    private Imposed? _imposed;
    private volatile WearMemory _memory = WearMemory.None;
    private volatile bool _isPaused;
    private long _offeredAt;
    private long _takenAt;

    private Learning(Profile profile, int rest)
    {
        SensorLayout layout = profile.Layout;
        int step = layout.FramesIn(profile.FrontEnd.StepMs);
        (_profile, _length) = (profile, layout.FramesIn(profile.FrontEnd.WindowMs));
        _hopFrames = step * (int)Math.Ceiling((double)layout.FramesIn(LeastHopMs) / step);
        _windows = new(WaitingWindows, layout.Channels * _length);
        (_offered, _taken) = (new float[_windows.Width], new float[_windows.Width]);
        _finder = new(profile, rest, layout.DurationOf(_hopFrames).TotalMilliseconds);
        _learner = new(() => new(profile, rest));
    }

    /// <summary>What the latest decision went by. Any thread may read it.</summary>
    public Learnt Current => _current;

    /// <summary>The lesson to tell people of: the current one, or an imposed one that only waits for the next window.</summary>
    public Lesson Shown => (_newest is { DueFrame: 0 } imposed ? imposed : _current).Lesson;

    /// <summary>What the learner remembers now, or is about to be made to. Any thread may read it.</summary>
    public WearMemory Remembered => Volatile.Read(ref _imposed)?.Memory ?? _memory;

    /// <summary>The latest window was of no use to the learner. Any thread may read it.</summary>
    public bool IsPaused => _isPaused;

    /// <summary>The latest exception from the learner. It then forgets everything, and starts again from the calibration.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Returns null for a profile that cannot adapt.</summary>
    public static Learning? For(Profile profile) =>
        SchemeModel.Having(profile.Decoder)?.CanAdapt(profile) == true
            ? new(profile, WindowSchemeModel.Of(profile).RestClass(profile)!.Value)
            : null;

    /// <summary>Control thread only. If the learner has fallen behind, the window is dropped.</summary>
    public void Offer(Window window, long frame, WindowNote note)
    {
        _isPaused = note.Worth == WindowWorth.Unusable;
        if (frame < _offeredAt + _hopFrames || _notes.Count == _notes.Capacity || _windows.Count == _windows.Capacity)
        {
            return;
        }

        _offeredAt = frame;
        for (int channel = 0; channel < window.Channels; channel++)
        {
            window[channel].CopyTo(_offered.AsSpan(channel * _length));
        }

        _windows.TryWrite(_offered);
        _notes.TryWrite([(frame, note)]);
    }

    /// <summary>Control thread only.</summary>
    public Learnt TakeUp(long frame) =>
        _current = _newest is var newest && newest.DueFrame <= frame ? newest : _current;

    /// <summary>From any thread. At its next poll, the learner remembers this and nothing else.</summary>
    /// <param name="isStored">The band may have been off since, so the wearing that the memory ends with is only a candidate.</param>
    public void Impose(WearMemory memory, bool isStored = false) => Volatile.Write(ref _imposed, new(memory, isStored));

    /// <summary>
    /// The same, before any other thread has the step. It does not wait for the learner. If the calibration did not fit,
    /// the gate holds the limb until the lesson has come.
    /// </summary>
    public void StartWith(WearMemory memory, bool isStored)
    {
        Impose(memory, isStored);
        _current = _newest = memory.IsUnfamiliar ? new(Lesson.Awaited, null, 0) : Learnt.Nothing;
    }

    /// <summary>The same, on the learner's thread. The next decision then goes by the memory.</summary>
    public void Resume(WearMemory memory, bool isStored = false)
    {
        Impose(memory, isStored);
        Poll();
    }

    /// <summary>Works through the waiting windows.</summary>
    public void Poll()
    {
        try
        {
            CatchUp();
        }
        catch (Exception error)
        {
            (Failure, _memory, _newest) = (error, WearMemory.None, Learnt.Nothing);
        }
    }

    /// <summary>Learner's thread only. Puts the lesson of a memory before the control thread.</summary>
    public void Teach(WearMemory memory, long dueFrame)
    {
        Lesson lesson = memory == WearMemory.None ? Lesson.None : _learner.Value.Study(memory);
        Put(new(lesson, lesson.Adapted is { } adapted ? new(adapted, lesson.InDoubt) : null, dueFrame));
    }

    /// <summary>Likewise a lesson that is ready.</summary>
    public void Put(Learnt learnt) => _newest = learnt;

    private void CatchUp()
    {
        if (Volatile.Read(ref _imposed) is { } imposed)
        {
            // In this order, so that no other thread finds the old memory remembered in between.
            _memory = imposed.Memory;
            Interlocked.CompareExchange(ref _imposed, null, imposed);
            _finder.Interrupt();
            _revocable.Clear();
            _memory = imposed is { IsStored: true, Memory.Contractions: [_, ..] }
                ? _learner.Value.PutOnAgain(_memory)
                : _memory;
            Teach(_memory, dueFrame: 0);
        }

        Span<(long Frame, WindowNote Note)> note = stackalloc (long, WindowNote)[1];
        while (_notes.TryRead(note) && _windows.TryRead(_taken))
        {
            if (note[0].Frame > _takenAt + (2 * _hopFrames))
            {
                _finder.Interrupt();
            }

            _takenAt = note[0].Frame;
            if (_finder.Take(new(_taken, _profile.Layout.Channels, _length, _length), note[0].Note) is { } contraction)
            {
                Learn(contraction);
            }

            _revocable.RemoveAll(each =>
                _finder.Tension.HasRested || _takenAt - each.Frame > _profile.Layout.FramesIn(RevocableMs)
            );
            if (_finder.Tension.IsInChore && _revocable is [var oldest, ..])
            {
                Change(oldest.Before);
                _revocable.Clear();
            }
        }
    }

    private void Learn(Contraction contraction)
    {
        // An exercise knows that the wearer is steering.
        _revocable.Add((_takenAt, _memory));
        _revocable.RemoveRange(0, contraction.Wanted.IsEmpty ? 0 : _revocable.Count);
        Change(_learner.Value.Remember(_memory, contraction));
    }

    private void Change(WearMemory memory)
    {
        if (memory != _memory)
        {
            Teach(_memory = memory, _takenAt + _profile.Layout.FramesIn(DueAfterMs));
        }
    }

    private sealed record Imposed(WearMemory Memory, bool IsStored);
}
