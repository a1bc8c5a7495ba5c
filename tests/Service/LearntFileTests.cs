using ProstheticController.Control;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class LearntFileTests : ControllerBench
{
    private static readonly string Id = ProfileFile.IdOf(Wearers.Covariance);

    private string Stored => Folder[$"{Id}.learnt.json"];

    private WearerSetup Setup => Controller.Setup;

    [Fact]
    public async Task It_is_stored_every_20_s_if_it_has_changed_and_at_the_end_beside_an_unchanged_profile()
    {
        byte[] profile = File.ReadAllBytes(Folder[$"{Id}.profile"]);
        Setup.StoreLearnt();
        Assert.False(File.Exists(Stored));

        using var end = new CancellationTokenSource();
        Task storing = Setup.KeepStoringLearntAsync(Bench.Time, end.Token);
        Learn(TurnedBand.Followed);
        Bench.Time.Advance(TimeSpan.FromSeconds(19));
        Assert.False(File.Exists(Stored));
        Bench.Time.Advance(TimeSpan.FromSeconds(1));
        Eventually.Holds(() => File.Exists(Stored));
        Setup.StoreLearnt();

        File.Delete(Stored);
        Setup.StoreLearnt();
        Assert.False(File.Exists(Stored));

        Learn(TurnedBand.Followed with { Doubt = 0.125f });
        await end.CancelAsync();
        await storing;
        Assert.Equal(0.125f, Restarted().Remembered.Doubt);
        Assert.Equal(profile, File.ReadAllBytes(Folder[$"{Id}.profile"]));
    }

    [Fact]
    public void A_restart_does_not_wait_for_the_learner_but_holds_the_limb_until_the_lesson_has_come()
    {
        Learn(TurnedBand.Followed);
        Setup.StoreLearnt();

        using var next = new Bench(Wearers.Covariance) { LearnerPause = TimeSpan.MaxValue };
        Assert.Null(SetUp(next).LearningProblem);
        SimulatedWearer wearer = TurnedBand.Wearer();
        next.Play([.. wearer.Perform("rest", 1.5), .. wearer.Perform("hand_close", 1)]);
        Assert.DoesNotContain(next.Decisions, decision => decision.Command.IsDriving);
        Assert.Contains("is being read", Hold.Of(next.Seen[^1], next.Decisions.Last())!.Cause);
        Assert.Equal(Bits(TurnedBand.Followed), Bits(next.Loop.Learning!.Remembered));

        next.LearnerPause = TimeSpan.Zero;
        next.Play([.. wearer.Perform("rest", 1), .. wearer.Perform("hand_open", 0.5), .. wearer.Perform("rest", 2)]);
        next.Play(wearer.Perform("hand_close", 0.6));
        Assert.Equal("hand_close", next.Decisions.Last().MotionIn(Wearers.Covariance));
        Assert.Single(next.Loop.Learning.Remembered.Earlier);
    }

    [Fact]
    public void Each_profile_has_its_own_which_comes_back_with_it_and_goes_when_it_is_removed()
    {
        Learn(TurnedBand.Followed);
        Use(Wearers.Network);
        Assert.Equal("familiar", Controller.Status().Fit!.Verdict);
        string other = Controller.Status().ProfileId!;

        Controller.RollBack();
        Assert.Equal(Bits(TurnedBand.Followed), Bits(Bench.Loop.Learning!.Remembered));

        Controller.Use(other);
        Setup.Remove(Id);
        Assert.Empty(Directory.GetFiles(Folder.Path, $"{Id}*"));
    }

    [Fact]
    public void Dropping_a_motion_does_not_lose_a_band_that_has_been_followed()
    {
        Learn(TurnedBand.Followed);
        Controller.Drop(["pinch_grip"], "test");
        Wearer = TurnedBand.Wearer();
        Assert.Equal(TurnedBand.Motions, Decoded(TurnedBand.Motions));
    }

    [Fact]
    public void Forgetting_removes_the_file_even_if_the_learner_has_not_heard_of_it_yet()
    {
        Learn(TurnedBand.Followed);
        Setup.StoreLearnt();
        Setup.ForgetLearnt();
        Setup.StoreLearnt();
        Assert.False(File.Exists(Stored));

        Do("rest", 0.1);
        Assert.Same(Lesson.None, Bench.Decisions.Last().Lesson);
    }

    [Fact]
    public void With_adaptation_off_the_file_is_neither_written_nor_used_until_it_is_switched_on()
    {
        Learn(TurnedBand.Followed);
        Setup.StoreLearnt();
        byte[] before = File.ReadAllBytes(Stored);
        Tune("""{"adaptation": false}""");
        Learn(TurnedBand.Followed with { Doubt = 0.125f });
        Setup.StoreLearnt();
        Controller.Use(Id);
        Assert.Equal(before, File.ReadAllBytes(Stored));
        Assert.Same(WearMemory.None, Bench.Loop.Learning!.Remembered);

        Tune("""{"adaptation": true}""");
        Assert.Equal(Bits(TurnedBand.Followed), Bits(Bench.Loop.Learning.Remembered));
    }

    [Theory]
    [InlineData("cut short", "is damaged")]
    [InlineData("edited", "its checksum is wrong")]
    [InlineData("other profile", "another profile")]
    [InlineData("other sensor", "not those of this sensor")]
    [InlineData("null", "not those of this sensor")]
    [InlineData("not a number", "out of range")]
    [InlineData("other motions", "does not have this profile's motions")]
    [InlineData("far turned", "out of range")]
    [InlineData("no count", "out of range")]
    [InlineData("too many", "more than 256")]
    public void A_file_that_cannot_be_used_is_set_aside_and_told_of(string damage, string told)
    {
        WearMemory good = TurnedBand.Followed;
        Excerpt one = good.Contractions[0];
        WearMemoryText text = damage switch
        {
            "edited" => WearMemoryText.Of(good) with { IsUnfamiliar = false },
            "other sensor" => WearMemoryText.Of(good with { Rest = one with { Pairwise = one.Pairwise[1..] } }),
            "null" => (WearMemoryText.Of(good) with { Contractions = [null!] }).Summed(),
            "not a number" => WearMemoryText.Of(
                good with
                {
                    Rest = one with { Pairwise = [Half.NaN, .. one.Pairwise[1..]] },
                }
            ),
            "other motions" => WearMemoryText.Of(good with { Earlier = [new(default, [one], false)] }),
            "far turned" => WearMemoryText.Of(
                good with
                {
                    Earlier = [new(new(1e9), new Excerpt?[Wearers.Labels.Length], false)],
                }
            ),
            "no count" => WearMemoryText.Of(good with { Contractions = [one with { Count = 0 }] }),
            "too many" => WearMemoryText.Of(good with { Contractions = [.. Enumerable.Repeat(one, 257)] }),
            _ => WearMemoryText.Of(good),
        };
        Folder.Write(Path.GetFileName(Stored), new StoredMemory(damage == "other profile" ? "0123" : Id, text));
        byte[] bytes = File.ReadAllBytes(Stored)[..^(damage == "cut short" ? 100 : 0)];
        File.WriteAllBytes(Stored, bytes);

        (WearMemory remembered, string? problem) = Restarted();
        Assert.Same(WearMemory.None, remembered);
        Assert.Matches($@"learnt\.json: .*{told}.*learns anew", problem);
        Assert.Equal(bytes, File.ReadAllBytes($"{Stored}.damaged"));
        Assert.Null(Restarted().Problem);
    }

    [Fact]
    public void A_newer_file_is_told_of_and_never_overwritten()
    {
        File.WriteAllText(Stored, """{"version": 2}""");
        Controller.Use(Id);
        Learn(TurnedBand.Followed);
        Setup.StoreLearnt();

        Assert.Contains(Controller.Status().Notices, notice => notice.Contains("newer than"));
        Assert.Equal("""{"version": 2}""", File.ReadAllText(Stored));
    }

    [Fact]
    public void A_disk_that_fails_is_told_of_and_tried_again()
    {
        Directory.CreateDirectory(Stored);
        Learn(TurnedBand.Followed);
        Setup.StoreLearnt();
        Assert.Contains(Controller.Status().Notices, notice => notice.Contains("could not be stored"));

        Directory.Delete(Stored);
        Setup.StoreLearnt();
        Assert.Empty(Controller.Status().Notices);
        Assert.Equal(Bits(TurnedBand.Followed), Bits(Restarted().Remembered));
    }

    [Fact]
    public void A_profile_that_does_not_learn_has_nothing_to_show_or_forget()
    {
        Use(Wearers.ProfileOf("covariance-regression"));
        Assert.Equal((null, null), (Controller.Status().Fit, Controller.Status().Learning));
        Assert.Contains("nothing to forget", Assert.Throws<Refusal>(Setup.ForgetLearnt).Message);
    }

    private static Half[] Bits(WearMemory memory) =>
        [
            .. memory
                .Contractions.Append(memory.Rest)
                .OfType<Excerpt>()
                .SelectMany(each => each.Logarithm.Concat(each.Pairwise).Append(each.Seconds)),
        ];

    private (WearMemory Remembered, string? Problem) Restarted()
    {
        using var next = new Bench(Wearers.Covariance);
        WearerSetup setup = SetUp(next);
        return (next.Loop.Learning!.Remembered, setup.LearningProblem);
    }

    private WearerSetup SetUp(Bench next) =>
        new(next.Loop, new TuningStore(Folder, new Config(), next.Time), Setup.Shelf);
}
