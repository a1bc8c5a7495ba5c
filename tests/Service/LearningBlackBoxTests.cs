using System.Text;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Records;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class LearningBlackBoxTests : IDisposable
{
    private static readonly Profile Profile = Wearers.Covariance;

    private readonly Scratch _scratch = new();
    private readonly Bench _bench = new(Profile);
    private readonly SimulatedWearer _wearer = TurnedBand.Wearer();

    public void Dispose()
    {
        _bench.Dispose();
        _scratch.Dispose();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void While_it_learns_the_live_loop_decides_as_a_replay_of_its_samples_does(int pollEveryMs)
    {
        _bench.LearnerPause = TimeSpan.FromMilliseconds(pollEveryMs);
        float[] frames = [.. TurnedBand.Round(_wearer), .. TurnedBand.Round(_wearer)];
        _bench.Play(frames);

        Decision[] replayed = Wearers.Replay(Profile, frames);
        Assert.Contains(replayed, decision => decision.Lesson!.Adapted is not null && decision.Motion is not null);
        Assert.Equal(replayed.Select(Gist), _bench.Decisions.Select(Gist));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1300)]
    public void It_replays_every_swap_and_a_forget_at_its_own_decision_however_late_the_learner_was(int pollEveryMs)
    {
        _bench.Loop.Learning!.Resume(TurnedBand.Followed);
        _bench.LearnerPause = TimeSpan.FromMilliseconds(pollEveryMs);
        _bench.Play([.. TurnedBand.Round(_wearer), .. _wearer.Perform("rest", 1), .. _wearer.Perform("hand_close", 1)]);
        _bench.Loop.Learning.Impose(WearMemory.None);
        _bench.Play([.. _wearer.Perform("hand_close", 2), .. TurnedBand.Round(_wearer)]);

        (Decision[] replayed, (int settled, int same)) = Replayed(Save(fromS: 4));
        Decision[] made = [.. _bench.Decisions.TakeLast(replayed.Length)];
        Assert.True(made[0].Lesson is { HasMoved: true, IsLost: false });
        Assert.InRange(made.Select(each => each.Lesson!.Adapted).OfType<Profile>().Distinct().Count(), 3, 20);
        Assert.Contains(made, each => each.Lesson == Lesson.None);
        Assert.Equal(made[^settled..].Select(Gist), replayed[^settled..].Select(Gist));
        Assert.Equal(
            made.Select(each => WearMemoryText.Of(each.Lesson!.WearMemory).Checksum),
            replayed.Select(each => WearMemoryText.Of(each.Lesson!.WearMemory).Checksum)
        );
        Assert.Equal(settled, same);
    }

    [Fact]
    public void It_replays_a_morning_that_began_with_earlier_wearings()
    {
        _bench.Loop.Learning!.Resume(TurnedBand.Followed, isStored: true);
        _bench.Play(TurnedBand.Round(_wearer));

        (Decision[] replayed, (int settled, int same)) = Replayed(Save());
        Assert.All(replayed, each => Assert.Single(each.Lesson!.WearMemory.Earlier));
        Assert.Contains(replayed, each => each.MotionIn(Profile) == "hand_open");
        Assert.Equal(settled, same);
    }

    [Fact]
    public void One_without_lessons_replays_without_learning()
    {
        _bench.LearnerPause = TimeSpan.MaxValue;
        _bench.Play(TurnedBand.Round(_wearer));

        (Decision[] replayed, (int settled, int same)) = Replayed(Save());
        Assert.All(replayed, each => Assert.Same(Lesson.None, each.Lesson));
        Assert.Equal(settled, same);
    }

    [Fact]
    public void Its_lessons_are_no_events_outlast_a_conversion_and_serve_only_their_own_profile()
    {
        string box = SaveFollowed();
        ProfileFile.Save(Profile, _scratch[$"{ProfileFile.IdOf(Profile)}.profile"]);
        Assert.DoesNotContain(Samples.Read(box).Info.Events, each => each.Text.Contains("learner"));

        Child.Prosthetic("convert", box, "--out", _scratch["copy.bdf"]).Succeeded();
        Outcome copy = Child.Prosthetic("replay", _scratch["copy.bdf"]).Succeeded();
        Assert.Matches(@" (\d+) of \1 decisions", copy.Errors);
        Assert.Matches(",hand_close,.*,unfamiliar,\n", copy.Output);
        Assert.EndsWith(
            ",misplaced,\n",
            Child.Prosthetic("replay", box, "--set", "adaptation=false").Succeeded().Output
        );

        ProfileFile.Save(Repertoire.Without(Profile, ["pinch_grip"]), _scratch["other.profile"]);
        Assert.EndsWith(
            ",familiar,\n",
            Child.Prosthetic("replay", box, "--profile", _scratch["other.profile"]).Succeeded().Output
        );
    }

    [Theory]
    [InlineData("learner: excerpt 1 ", 9, "its checksum is wrong")]
    [InlineData("learner: excerpt ", 0, "one of its excerpts is missing")]
    [InlineData("learner: lesson", -1, "neither an excerpt nor a lesson")]
    public void A_damaged_lesson_is_refused_with_its_cause(string near, int offset, string cause)
    {
        string box = SaveFollowed();
        byte[] bytes = File.ReadAllBytes(box);
        bytes[bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(near)) + near.Length + offset] = (byte)'!';
        File.WriteAllBytes(box, bytes);

        Assert.Matches(
            $"the learner's annotation at .* is damaged .*{cause}",
            Assert.Throws<InputException>(() => Replayed(box)).Message
        );
    }

    [Fact]
    public void Activity_is_not_learnt_from_one_in_which_the_band_had_moved() =>
        Assert.EndsWith(
            "check in first",
            Assert.Throws<InputException>(() => UnmeantActivity.Read(SaveFollowed(), new(), Profile)).Message
        );

    private static (int?, int?, ProfileFit, int) Gist(Decision decision) =>
        (decision.Verdict?.Label, decision.Accepted, decision.Fit, decision.Lesson!.Counts.Sum());

    private static (Decision[] Decisions, (int Settled, int Same) Tally) Replayed(string path)
    {
        using var replay = new Replay(Profile, Tuning.For(Profile));
        using var recording = RecordingReader.OpenFor(Profile.Layout, Profile.Unit, path, new());
        using var course = new RecordedCourse(replay, recording, []);
        Decision[] decisions =
        [
            .. recording.ReadToEnd().Chunk(8).Select(frame => course.Push(frame)).OfType<Decision>(),
        ];
        return (decisions, course.Tally);
    }

    private string SaveFollowed()
    {
        _bench.Loop.Learning!.Resume(TurnedBand.Followed);
        _bench.Play([.. _wearer.Perform("rest", 2.5), .. _wearer.Perform("hand_close", 1.5)]);
        return Save();
    }

    private string Save(double fromS = 0)
    {
        using FileStream file = File.Create(_scratch["box.bdf"]);
        string id = ProfileFile.IdOf(Profile);
        BlackBoxFile.Write(
            [.. _bench.Seen.Where(each => each.At.TotalSeconds >= fromS).Select(each => new Moment(each, null, id))],
            "a test",
            new DateTime(2026, 1, 1),
            file
        );
        return file.Name;
    }
}
