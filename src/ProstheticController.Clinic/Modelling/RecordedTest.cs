using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Modelling;

/// <summary>Has a <see cref="ModelledWearer"/> take the TAC test with a person's real EMG, after a round of practice.</summary>
internal sealed class RecordedTest
{
    /// <summary>How often the wearer looks, and the controller is asked.</summary>
    private const double GlanceMs = 40;

    private const int PracticePostures = 12;

    private readonly Profile _profile;
    private readonly Tuning _tuning;
    private readonly RecordedMuscles _muscles;
    private readonly ModelledWearer _wearer;
    private readonly int _seed;
    private Supervision _supervision = Supervision.Still;
    private long _frames;

    /// <param name="trials">Any on which the profile was fitted are left out.</param>
    /// <exception cref="InputException">What is left does not suit the profile, or has no joint's two motions.</exception>
    public RecordedTest(TrialList trials, Profile profile, Tuning tuning, int seed, Action<string> note)
    {
        trials.Layout.RequireMatch(profile.Layout, trials.Source);
        if (!profile.IsContinuous || Scheme.Of(profile).OwnColumns.Count > 0)
        {
            throw new InputException(
                $"the modelled wearer cannot work a {profile.Decoder} profile",
                "give one for pattern recognition or regression"
            );
        }

        Trial[] unseen =
        [
            .. trials.In(profile.Unit).Trials.Where(trial => profile.TrainedOn?.Contains(trial.Fingerprint()) != true),
        ];
        if (unseen.Length < trials.Trials.Count)
        {
            note(
                $"{trials.Source}: the profile was fitted on {trials.Trials.Count - unseen.Length} of its trials, which are left out"
            );
        }

        _muscles =
            unseen.Length > 0
                ? new(trials with { Trials = unseen }, profile, seed)
                : throw new InputException(
                    $"{trials.Source}: the profile was fitted on all of it",
                    "give other repetitions"
                );
        int[] joints =
        [
            .. PostureTask
                .JointsOf(profile, tuning)
                .Where(joint =>
                    _muscles.CanMake(Limb.MotionOf(joint, 1)) && _muscles.CanMake(Limb.MotionOf(joint, -1))
                ),
        ];
        _tuning =
            joints.Length > 0
                ? tuning with
                {
                    LimbJoints = JointSet.Of(joints),
                }
                : throw new InputException(
                    $"{trials.Source}: has both motions of no joint that the profile moves",
                    "give a recording with, for example, wrist_flexion and wrist_extension"
                );
        (_profile, _wearer, _seed) = (profile, new(_muscles), seed);
    }

    /// <summary>With the live step, whose learner the test teaches.</summary>
    public PostureResult Take(int joints, int postures, CancellationToken cancel)
    {
        using var replay = new Replay(_profile, _tuning);
        Decision latest = default;
        Decision Decide(float[][] frames)
        {
            Array.ForEach(frames, frame => latest = replay.Push(frame, _supervision) ?? latest);
            return latest;
        }

        return Take(joints, postures, Decide, cancel);
    }

    /// <param name="decide">Is given the next frames, and returns the latest decision.</param>
    public PostureResult Take(int joints, int postures, Func<float[][], Decision> decide, CancellationToken cancel)
    {
        Run(PostureTask.Tac(_profile, _tuning, joints, PracticePostures, ~_seed), decide, cancel);
        return Run(PostureTask.Tac(_profile, _tuning, joints, postures, _seed), decide, cancel);
    }

    private PostureResult Run(PostureTask task, Func<float[][], Decision> decide, CancellationToken cancel)
    {
        (int channels, int count) = (_profile.Layout.Channels, _profile.Layout.FramesIn(GlanceMs));
        while (!task.IsOver)
        {
            cancel.ThrowIfCancellationRequested();
            float[][] frames = [.. Enumerable.Range(0, count).Select(_ => new float[channels])];
            Array.ForEach(frames, frame => _muscles.Next(frame));
            Decision decision = decide(frames);
            var samples = new SampleBlock(_frames, channels, frames.SelectMany(frame => frame).ToArray());
            TimeSpan now = _profile.Layout.DurationOf(_frames += count);
            task.Observe(new(now, decision.Command, decision, default, null, _profile, _tuning, samples));
            _supervision = task.Supervision;
            var shown = task.Display.Posture!;
            _wearer.Watch(now.TotalSeconds, shown.Positions, shown.Target, shown.Tolerance);
        }

        return task.Result;
    }
}
