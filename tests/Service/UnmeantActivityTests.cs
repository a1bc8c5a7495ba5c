using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

/// <summary>The limb moves while the simulated wearer asks for nothing, and a black box is saved.</summary>
public sealed class UnmeantActivityTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Bench _bench = new(Wearers.Covariance);
    private readonly StateFolder _folder;
    private readonly Controller _controller;

    public UnmeantActivityTests()
    {
        _folder = StateFolder.Open(new Config { StatePath = _scratch.Folder }, _ => { });
        var shelf = new ProfileShelf(_folder, _bench.Time);
        shelf.Start(Wearers.Covariance, "old", "sim", _ => { });
        var setup = new WearerSetup(_bench.Loop, new TuningStore(_folder, new Config(), _bench.Time), shelf);
        _controller = new(
            _bench.Loop,
            setup,
            new WearerRecords(_folder, TimeProvider.System),
            new BlackBox(_folder, 200 << 20, _bench.Time),
            () => []
        );
    }

    /// <summary>A gentle blend of two motions, which the profile takes for one of them.</summary>
    private static float[] Habit(int seed) =>
        new SimulatedWearer(Wearers.Layout, seed: seed).Perform("hand_open+pinch_grip", 3, effort: 0.45);

    public void Dispose()
    {
        _bench.Dispose();
        _folder.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task The_controller_learns_to_keep_still_and_can_go_back()
    {
        _controller.LearnUnmeant(await SaveAfterAsync(Habit(1)), "wearer");

        AssertHasLearnt(_bench.Loop.Profile);
        _controller.RollBack();
        Assert.Null(_bench.Loop.Profile.Idle);
    }

    [Fact]
    public async Task What_was_learnt_during_wear_is_carried_over_to_the_new_profile_and_stored_with_it()
    {
        string box = await SaveAfterAsync(Habit(1));
        var learnt = _bench.Loop.Learning!.Remembered;
        Assert.NotEmpty(learnt.Contractions);
        _controller.LearnUnmeant(box, "wearer");

        Assert.Same(learnt, _bench.Loop.Learning.Remembered);
        Assert.True(File.Exists(_folder[$"{_controller.Status().ProfileId}.learnt.json"]));
    }

    [Fact]
    public async Task With_a_band_that_has_moved_it_asks_for_a_check_in_first()
    {
        string box = await SaveAfterAsync(Habit(1));
        _bench.Loop.Learning!.Resume(TurnedBand.Followed);

        Assert.EndsWith(
            "check in first",
            Assert.Throws<Refusal>(() => _controller.LearnUnmeant(box, "wearer")).Message
        );
        Assert.Same(Wearers.Covariance, _bench.Loop.Profile);
    }

    [Fact]
    public async Task So_does_fit()
    {
        string box = _folder[await SaveAfterAsync(Habit(1))];
        ProfileFile.Save(Wearers.Covariance, _scratch["old.profile"]);
        Child
            .Prosthetic("fit", box, "--idle", "--from", _scratch["old.profile"], "--out", _scratch["new.profile"])
            .Succeeded();

        AssertHasLearnt(ProfileFile.Load(_scratch["new.profile"]));
        Child.Prosthetic("fit", box, "--idle", "--out", _scratch["new.profile"]).RefusedWith("--from");
    }

    [Fact]
    public async Task A_box_in_which_nothing_moved_changes_nothing()
    {
        string box = await SaveAfterAsync([]);
        Assert.Contains(
            "could move the limb",
            Assert.Throws<InputException>(() => _controller.LearnUnmeant(box, "wearer")).Message
        );
        Assert.Same(Wearers.Covariance, _bench.Loop.Profile);
    }

    [Fact]
    public async Task A_motion_itself_cannot_be_taught_away_and_that_is_said()
    {
        string box = await SaveAfterAsync(Wearers.Perform(("hand_open", 3)));
        Assert.Contains(
            "too like a calibrated motion",
            Assert.Throws<Refusal>(() => _controller.LearnUnmeant(box, "wearer")).Message
        );
        Assert.Same(Wearers.Covariance, _bench.Loop.Profile);
    }

    private static void AssertHasLearnt(Profile profile)
    {
        static int Moves(Profile profile, float[] frames) =>
            Wearers.Replay(profile, frames).Count(each => each.Wanted != default);

        Assert.InRange(Moves(Wearers.Covariance, Habit(2)), 30, int.MaxValue);
        Assert.InRange(Moves(profile, Habit(2)), 0, Moves(Wearers.Covariance, Habit(2)) / 5);

        // What the wearer meant, early in the same box, still works.
        Assert.InRange(Moves(profile, Wearers.Perform(("hand_close", 2))), 35, int.MaxValue);
    }

    private async Task<string> SaveAfterAsync(float[] unmeant)
    {
        float[] rest = Wearers.Perform(("rest", 1), ("hand_close", 2), ("rest", 12));
        _bench.Play([.. rest, .. unmeant]);
        _bench.Seen.ForEach(snapshot => _controller.Take(snapshot));
        return (await _controller.BlackBox.SaveNowAsync("wearer")).Name;
    }
}
