using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Control.Records;

/// <summary>A snapshot, with what only the service knows of it.</summary>
/// <param name="Cue">What the wearer was being asked to do.</param>
/// <param name="ProfileId">Null for a blank profile.</param>
public readonly record struct Moment(Snapshot Snapshot, string? Cue, string? ProfileId);

/// <summary>Puts what changes from one moment to the next into annotations, which <see cref="RecordedCourse"/> reads back.</summary>
public sealed class Chronicle(double rateHz, Action<Annotation> write)
{
    // The topics of remarks.
    public const string ProfileTopic = "profile";
    internal const string TuningTopic = "tuning";
    internal const string StateTopic = "state";
    internal const string MotionTopic = "motion";
    internal const string PositionsTopic = "positions";
    internal const string JointsTopic = "joints";
    internal const string FurtherTopic = "further positions";
    internal const string GripTopic = "grip";
    internal const string GripOrderTopic = "choose grip";
    internal const string ChosenGripTopic = "chosen grip";
    internal const string HandTopic = "hand";
    internal const string OpeningTopic = "opening";
    internal const string BuzzTopic = "buzz";
    internal const string ContactTopic = "contact";
    internal const string Begins = "begins";
    internal const string Ends = "ends";
    internal const string Locked = "locked";
    internal const string Unlocked = "unlocked";

    private readonly Dictionary<string, string> _said = new()
    {
        ["electrodes"] = "all work",
        ["decoder"] = "works",
        [OpeningTopic] = Ends,
        [BuzzTopic] = Ends,
        [ContactTopic] = Ends,
        [JointsTopic] = $"{JointSet.Usual}",
    };

    /// <summary>A replay has the shipped grips, grasp and buzzes already.</summary>
    private readonly Dictionary<string, string> _settings = MergePatch
        .Leaves(
            new()
            {
                [GripSettings.Section] = GripSettings.Write(GripShape.Shipped),
                [GraspTuning.Group.Name] = GraspTuning.Group.Write(new()),
                [BuzzTuning.Group.Name] = BuzzTuning.Group.Write(BuzzTuning.Usual),
            }
        )
        .ToDictionary(leaf => MergePatch.Dotted(leaf.Path), leaf => MergePatch.Shown(leaf.Value));
    private (string Label, double OnsetS)? _cue;
    private Tuning? _tuning;
    private TimeSpan? _heardAt;

    /// <summary>The lock as a replay of the remarks and samples so far would have it.</summary>
    private bool _isLocked;

    /// <param name="from">The number in the file of the moment's first frame.</param>
    /// <param name="to">Likewise of the frame after its last.</param>
    public void Take(in Moment moment, long from, long to)
    {
        Snapshot snapshot = moment.Snapshot;
        (double fromS, double nowS) = (from / rateHz, to / rateHz);
        if (moment.Cue != _cue?.Label)
        {
            End(from);
            _cue = moment.Cue is { } label ? (label, fromS) : null;
        }

        if (to > from)
        {
            // The samples' own count knows nothing of the time in which none came.
            if (snapshot.At - _heardAt is { TotalSeconds: > 0.25 } silence)
            {
                write(new(fromS, 0, $"gap: no data for {silence.TotalSeconds:0.0} s"));
            }

            _heardAt = snapshot.At;
        }

        Say(ProfileTopic, moment.ProfileId ?? "none", fromS);
        if (snapshot.Decision is not { } decision)
        {
            // It came after the latest decision, and so belongs to the next.
            SayState(snapshot.Command, (to + 1) / rateHz);
            return;
        }

        NoteTuning(snapshot.Tuning, snapshot.Profile, nowS);
        SayState(decision.Command, nowS);
        NoteLock(decision, nowS);
        Say(BuzzTopic, decision.IsShaken ? Begins : Ends, nowS);
        Say(ContactTopic, decision.Touching != 0 ? Begins : Ends, nowS);
        if (decision.OrderedGrip is { } grip)
        {
            write(new(nowS, 0, $"{GripOrderTopic}: {grip}"));
        }

        if (SiteNotes.Of(decision, snapshot.Tuning) is { } note)
        {
            write(new(nowS, 0, note));
        }

        Say(MotionTopic, MotionOf(decision, snapshot.Profile), nowS);
        Say("electrodes", decision.Faults.Failed.IsEmpty ? "all work" : decision.Faults.Explain(), nowS);
        Say("decoder", decision.Fallback.Explain(null) is [_, ..] fallback ? fallback : "works", nowS);
        if (decision.Event is not null)
        {
            write(new(nowS, 0, $"event: {decision.ExplainEvent(snapshot.Profile, snapshot.Tuning)}"));
        }
    }

    /// <summary>Says where a decision left the joints, for the decision after it, so that a replay can start from there.</summary>
    public void MarkPositions(in Decision decision, long frame)
    {
        static string Listed(LimbValues values) => string.Join(' ', values[..Limb.Joints.Length].ToArray());
        string text =
            $"{Listed(decision.Command.LimbPositions)} awaited {Listed(decision.LimbAwaited)}{(decision.HandLocked ? " locked" : "")}";
        write(new((frame + 1) / rateHz, 0, $"{PositionsTopic}: {text}"));
        (LimbValues positions, LimbValues awaited) = (decision.Command.LimbPositions, decision.LimbAwaited);
        string further = string.Join(
            ' ',
            (_tuning?.LimbJoints.Further ?? []).Select(joint =>
                $"{Limb.Names[joint]},{positions[joint]},{awaited[joint]}"
            )
        );
        (string Topic, string? Text)[] more =
        [
            (FurtherTopic, further),
            (
                GripTopic,
                decision.Command.GripName == GripNames.Power && decision.ChosenGrip is null
                    ? null
                    : decision.Command.GripName
            ),
            (ChosenGripTopic, decision.ChosenGrip),
        ];
        foreach ((string topic, string? said) in more.Where(each => each.Text is [_, ..]))
        {
            write(new((frame + 1) / rateHz, 0, $"{topic}: {said}"));
        }

        if (SiteNotes.MarkOf(decision) is { } mark)
        {
            write(new((frame + 1) / rateHz, 0, mark));
        }
    }

    /// <summary>Closes the cue under way.</summary>
    public void End(long frames)
    {
        if (_cue is (string label, double onsetS) && frames / rateHz > onsetS)
        {
            write(new(onsetS, (frames / rateHz) - onsetS, label));
        }

        _cue = null;
    }

    internal static string MotionOf(in Decision decision, Profile profile) =>
        decision.Motion is { } motion ? profile.Labels[motion] : Motions.Rest;

    private void SayState(in Command command, double atS)
    {
        string state =
            command.State == ControlState.Holding ? $"{command.State.Name()} ({command.Hazard})" : command.State.Name();
        if (Say(StateTopic, state, atS) && command.State == ControlState.Stopped)
        {
            _isLocked = false;
        }

        Say(OpeningTopic, command.IsOpening ? Begins : Ends, atS);
    }

    /// <summary>Returns whether it was news.</summary>
    private bool Say(string topic, string text, double atS)
    {
        bool isNews = _said.GetValueOrDefault(topic) != text;
        if (isNews)
        {
            write(new(atS, 0, $"{topic}: {_said[topic] = text}"));
        }

        return isNews;
    }

    /// <summary>Tells only of orders. What whole motions did is left to the replay, where other tuning may decide it otherwise.</summary>
    private void NoteLock(in Decision decision, double atS)
    {
        if (decision.HandLockedBefore is { } ordered && ordered != _isLocked)
        {
            write(new(atS, 0, $"{HandTopic}: {(ordered ? Locked : Unlocked)}"));
        }

        _isLocked = decision.HandLocked;
    }

    /// <summary>As merge patches short enough for an annotation: each joint's, the general settings, and each label's that is not its own.</summary>
    private void NoteTuning(Tuning tuning, Profile profile, double atS)
    {
        if (ReferenceEquals(tuning, _tuning))
        {
            return;
        }

        _tuning = tuning;
        Say(JointsTopic, $"{tuning.LimbJoints}", atS);
        (string[] Path, JsonNode? Value)[] changed =
        [
            .. MergePatch
                .Leaves(TuningJson.Of(tuning, profile))
                .Where(leaf =>
                    MergePatch.Shown(leaf.Value)
                    != _settings.GetValueOrDefault(
                        MergePatch.Dotted(leaf.Path),
                        leaf.Path switch
                        {
                            ["motions", string label] => label,
                            ["joints", ..] => MergePatch.Shown(null),
                            _ => "",
                        }
                    )
                ),
        ];
        Array.ForEach(changed, leaf => _settings[MergePatch.Dotted(leaf.Path)] = MergePatch.Shown(leaf.Value));
        foreach (
            var group in changed.GroupBy(leaf => MergePatch.Dotted(leaf.Path.Length == 2 ? leaf.Path : leaf.Path[..^1]))
        )
        {
            write(new(atS, 0, $"{TuningTopic}: {MergePatch.Setting(group).ToJsonString()}"));
        }
    }
}
