using System.Globalization;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Control.Records;

/// <summary>
/// Takes a replay of a black box through what its samples cannot tell: the tuning, which joints the limb had and where they stood, stops,
/// orders to lock, unlock or open the hand, holds that had another cause than the signal, what the limb felt, buzzes, and what the learner had found.
/// The replay learns nothing by itself.
/// </summary>
public sealed class RecordedCourse : IDisposable
{
    /// <summary>The filters, the pooling and the electrodes' health have forgotten the start of a file after this long.</summary>
    public const double SettleS = 2;

    private readonly Replay _replay;
    private readonly Queue<Annotation> _remarks;
    private readonly Lazy<Queue<(double OnsetS, WearMemory WearMemory)>> _lessons;
    private readonly JsonObject _changes;
    private readonly string _path;
    private readonly RecordedVelocities? _made;
    private readonly FeedbackColumns _felt;
    private readonly RecordedRows? _feltRows;
    private JsonObject _tuning = [];
    private (ControlState State, Hazard Hazard) _recorded = (ControlState.Active, Hazard.None);
    private JointSet _limb;
    private string _motion = Motions.Rest;
    private bool _isImposed;
    private bool _isOpening;

    /// <param name="changes">Settings to try in place of the recorded ones.</param>
    public RecordedCourse(Replay replay, RecordingReader recording, JsonObject changes)
    {
        (_replay, _remarks, _changes, _path) = (replay, new(recording.Info.Events), changes, recording.Path);
        (_lessons, replay.Learns) = (new(() => new(LessonNotes.Read(recording, replay.Step.Profile))), false);
        (_made, _felt) = (RecordedVelocities.In(recording), FeedbackColumns.In(recording.Info.Events));
        _feltRows = _felt.RowsIn(recording);
    }

    /// <summary>The settled decisions so far, and those of them whose state, motion and velocities were the recorded ones.</summary>
    public (int Settled, int Same) Tally { get; private set; }

    /// <summary>What was learnt on one profile says nothing of another, so a replay with another one leaves it out.</summary>
    internal bool HasOtherProfile { get; init; }

    private ControlStep Step => _replay.Step;

    public static bool IsIn(RecordingInfo recording) =>
        recording.Events.Any(each => each.About(Chronicle.PositionsTopic) is not null);

    /// <inheritdoc cref="Replay.Push"/>
    /// <exception cref="InputException">An annotation is damaged.</exception>
    public Decision? Push(ReadOnlySpan<float> frame)
    {
        if (Step.FramesUntilWindow == 1)
        {
            double untilS = Step.SignalTime.TotalSeconds + (1.5 / Step.Profile.Layout.RateHz);
            CatchUp(untilS);
            TeachUpTo(untilS);
            Step.Felt = _felt.FeltIn(_feltRows?.At(Step.SignalTime.TotalSeconds + (1 / Step.Profile.Layout.RateHz)));
        }

        Decision? made = _replay.Push(frame);
        if (made is { TimeS: > SettleS } decision)
        {
            bool same =
                (decision.Command.State, Chronicle.MotionOf(decision, Step.Profile)) == (_recorded.State, _motion)
                && (_made?.AgreeWith(decision) != false || _isOpening);
            Tally = (Tally.Settled + 1, Tally.Same + (same ? 1 : 0));
        }

        return made;
    }

    public void Dispose()
    {
        _made?.Dispose();
        _feltRows?.Dispose();
    }

    private void TeachUpTo(double untilS)
    {
        while (!HasOtherProfile && _lessons.Value.TryPeek(out var next) && next.OnsetS <= untilS)
        {
            _lessons.Value.Dequeue();
            Step.Learning?.Teach(next.WearMemory, dueFrame: 0);
        }
    }

    private void CatchUp(double untilS)
    {
        (JsonObject tuning, (LimbValues Positions, LimbValues Awaited, bool Locked)? joints) = (_tuning, null);
        (bool locked, JointSet limb) = (Step.HandLocked, _limb);
        (string? grip, string? ordered) = (null, null);
        while (_remarks.TryPeek(out Annotation? remark) && remark.OnsetS <= untilS)
        {
            _remarks.Dequeue();
            _tuning = remark.About(Chronicle.TuningTopic) is { } patch
                ? MergePatch.Apply(_tuning, MergePatch.Parse(patch))
                : _tuning;
            _limb = remark.About(Chronicle.JointsTopic) is { } names
                ? JointSet.Parse(names, _ => Damaged(names))
                : _limb;
            (grip, ordered) = (
                remark.About(Chronicle.GripTopic) ?? grip,
                remark.About(Chronicle.GripOrderTopic) ?? ordered
            );
            if (remark.About(Chronicle.ChosenGripTopic) is { } chosen)
            {
                Step.ChosenGrip = chosen;
            }

            Step.IsShaken = remark.About(Chronicle.BuzzTopic) is { } buzz ? buzz == Chronicle.Begins : Step.IsShaken;
            _motion = remark.About(Chronicle.MotionTopic) ?? _motion;
            if (!SiteNotes.Follow(remark, Step))
            {
                throw Damaged(remark.Text);
            }

            if (remark.About(Chronicle.StateTopic) is { } state)
            {
                _recorded = ReadState(state);
                locked &= _recorded.State != ControlState.Stopped;
            }
            else if (remark.About(Chronicle.PositionsTopic) is { } positions)
            {
                joints = ReadJoints(positions);
                locked = joints.Value.Locked;
            }
            else if (remark.About(Chronicle.FurtherTopic) is { } further)
            {
                joints = WithFurther(joints ?? throw Damaged(further), further);
            }
            else if (remark.About(Chronicle.OpeningTopic) is { } opening)
            {
                _isOpening = opening is Chronicle.Begins or Chronicle.Ends
                    ? opening == Chronicle.Begins
                    : throw Damaged(opening);
            }
            else if (remark.About(Chronicle.HandTopic) is { } hand)
            {
                locked = hand is Chronicle.Locked or Chronicle.Unlocked
                    ? hand == Chronicle.Locked
                    : throw Damaged(hand);
            }
        }

        if (_tuning != tuning || _limb != limb)
        {
            JsonObject settings = MergePatch.Apply(TuningJson.ApplicableTo(Step.Profile, _tuning), _changes);
            Step.Tuning = (Tuning.For(Step.Profile) with { LimbJoints = _limb }).With(
                Settings.Parse(settings.ToJsonString(), $"{_path}: tuning"),
                Step.Profile
            );
        }

        // What the signal caused is left to the replay, where other tuning may decide it otherwise.
        bool imposes =
            _isOpening
            || _recorded.State is ControlState.Stopped or ControlState.Waiting
            || _recorded.Hazard
                is Hazard.StaleData
                    or Hazard.ControlHung
                    or Hazard.OutputFailed
                    or Hazard.OutputLate
                    or Hazard.ProfileChanged
                    or Hazard.Supervised
                    or Hazard.Opened
            || (_recorded.State == ControlState.Holding && (_isImposed || untilS < SettleS));
        bool goesOnOpening = _isOpening && Step.Gate.Current.IsOpening;
        if (((imposes || _isImposed) && !goesOnOpening) || joints is not null)
        {
            Step.Restore(
                _recorded.State,
                joints?.Positions ?? Step.Gate.Current.LimbPositions,
                locked,
                joints?.Awaited,
                grip
            );
            Step.Gate.Watch(_recorded.Hazard, TimeSpan.Zero, TimeSpan.Zero);
        }

        // Imposing a stop unlocks the hand, which may have been locked again since.
        (Step.HandLocked, _isImposed) = (locked, imposes);
        Step.Open(_isOpening ? Step.SignalTime : null, Step.SignalTime);
        if (ordered is not null)
        {
            Step.ChooseGrip(ordered);
        }
    }

    private (ControlState, Hazard) ReadState(string text)
    {
        string[] words = text.Split([' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
        return
            Enum.TryParse(words.FirstOrDefault(), ignoreCase: true, out ControlState state)
            && Enum.TryParse(words.ElementAtOrDefault(1) ?? nameof(Hazard.None), out Hazard hazard)
            ? (state, hazard)
            : throw Damaged(text);
    }

    private (LimbValues, LimbValues, bool) ReadJoints(string text)
    {
        string[] words = text.Split(' ');
        LimbValues Read(int first, float least)
        {
            LimbValues values = default;
            for (int joint = 0; joint < Limb.Joints.Length; joint++)
            {
                values[joint] = Number(words.ElementAtOrDefault(first + joint), least, text);
            }

            return values;
        }

        return (Read(0, least: 0), Read(Limb.Joints.Length + 1, least: -1), words[^1] == "locked");
    }

    private (LimbValues, LimbValues, bool) WithFurther(
        (LimbValues Positions, LimbValues Awaited, bool Locked) joints,
        string text
    )
    {
        foreach (string[] words in text.Split(' ').Select(each => each.Split(',')))
        {
            int joint = words.Length == 3 ? Limb.Names.IndexOf(words[0]) : -1;
            (joints.Positions[Math.Max(0, joint)], joints.Awaited[Math.Max(0, joint)]) =
                joint < 0 ? throw Damaged(text) : (Number(words[1], least: 0, text), Number(words[2], least: -1, text));
        }

        return joints;
    }

    private float Number(string? word, float least, string text) =>
        float.TryParse(word, CultureInfo.InvariantCulture, out float value) && value >= least && value <= 1
            ? value
            : throw Damaged(text);

    private InputException Damaged(string text) =>
        new(
            $"{_path}: the annotation {InputException.Quote(text)} is damaged",
            "copy the file again, or convert it to CSV to replay its samples alone"
        );
}
