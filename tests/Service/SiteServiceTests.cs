using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Records;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Service;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class SiteServiceTests : ControllerBench
{
    private SitesView Sites => Controller.Status().TwoSite!;

    [Fact]
    public void A_calibration_finds_the_sites_and_takes_back_the_levels_but_no_other_setting()
    {
        Use(SiteProfiles.Pair);
        Tune("""{"two_site": {"open": {"on": 0.55}, "timeout_s": 9}}""");
        Do("rest", 0.1);
        Assert.Equal(0.55, Sites.Sites[0].On);

        Controller.Calibrations.Start(new CalibrationOrder(HoldS: 2), "test");
        Follow(prompt => prompt.Label);
        Assert.Equal(CalibrationKind.Sites, Runner.View!.Plan!.Kind);
        Assert.InRange(Runner.View.Review!.Score, 95, 100);
        Controller.Calibrations.Accept(null, "test");

        Assert.Equal(["hand_close", "hand_open"], Decoded(["hand_close", "hand_open"]));
        Assert.Equal(Bench.Loop.Profile.Sites![0].Levels.On, Sites.Sites[0].On);
        Assert.Equal(9, Bench.Loop.Tuning.TwoSite.TimeoutS);
    }

    [Fact]
    public void Levels_that_were_set_by_hand_go_with_their_profile()
    {
        Use(SiteProfiles.Pair);
        Tune("""{"two_site": {"open": {"switch": 0.41}}}""");
        Controller.Calibrations.Start(new CalibrationOrder(HoldS: 2), "test");
        Follow(prompt => prompt.Label);
        Controller.Calibrations.Accept(null, "test");
        Tune("""{"two_site": {"open": {"switch": 0.77}}}""");
        string later = Controller.Status().ProfileId!;

        Controller.RollBack();
        Assert.Equal(0.41, Bench.Loop.Tuning.TwoSite.LevelsOf(SiteRole.Open).Switch);
        Controller.Use(later);
        Assert.Equal(0.77, Bench.Loop.Tuning.TwoSite.LevelsOf(SiteRole.Open).Switch);
    }

    [Fact]
    public void The_button_calibrates_a_two_site_profile_as_one()
    {
        // Its sites lie where this wearer's muscles are not.
        Use(SiteProfiles.Pair);
        Wearer = new(Wearers.Layout, seed: 7, turnDegrees: 180);
        Controller.Calibrations.StartByButton();
        Follow(prompt => prompt.Label);

        Assert.Contains("is now in use", Runner.View!.Messages[0]);
        Assert.Equal("two-site", Bench.Loop.Profile.Decoder);
        Assert.Equal(["hand_close", "hand_open"], Decoded(["hand_close", "hand_open"]));
    }

    [Fact]
    public void The_wearer_falls_back_and_returns_and_the_limb_holds_until_they_relax()
    {
        Controller.FallBackByButton();
        Assert.Contains(Controller.Status().Notices, notice => notice.Contains("no two-site profile"));

        Use(SiteProfiles.Pair);
        Controller.RollBack();
        Do("rest", 1);
        Do("hand_close", 0.5);
        Controller.FallBackByButton();
        Do("hand_close", 1);
        Assert.Equal(("two-site", "holding"), (Bench.Loop.Profile.Decoder, Controller.Status().State));
        Assert.Equal(["hand_open"], Decoded(["hand_open"]));

        Controller.FallBackByButton();
        Assert.Equal(["wrist_flexion"], Decoded(["wrist_flexion"]));
        Assert.Empty(Controller.Status().Notices);

        var restarted = new ProfileShelf(Folder, Bench.Time);
        restarted.Start(Wearers.Covariance, "old", "sim", _ => { });
        Assert.Equal("other", restarted.FallBack?.Name);
    }

    [Theory]
    [InlineData("""{"wins": "largest"}""", "two_site.wins is 'largest'; did you mean 'larger'?")]
    [InlineData("""{"open": {"on": 0}}""", "two_site.open.on is '0'; give a number from 0.02 to 2")]
    [InlineData("""{"open": {"off": 1}}""", "two_site.open.off is unknown")]
    [InlineData("""{"one_site": "alternate"}""", "there is no setting 'two_site.one_site'")]
    public void A_wrong_setting_is_refused_by_name(string settings, string words)
    {
        Use(SiteProfiles.Pair);
        Assert.Contains(words, Assert.Throws<InputException>(() => Tune($$"""{"two_site": {{settings}}}""")).Message);
    }

    [Fact]
    public void A_black_box_that_begins_on_another_joint_replays_exactly_through_switches_and_the_time_out()
    {
        Use(SiteProfiles.Pair);
        Tune("""{"two_site": {"timeout_s": 3.5, "close": {"max": 1.6}}, "joints": {"wrist": {"gain": 0.1}}}""");
        Do("co_contraction", 1.5);
        Do("rest", 0.5);
        int first = Bench.Seen.Count;
        Do("rest", 3);
        Assert.Equal("hand", Sites.Joint);
        Do("hand_close", 1);
        Bench.Loop.SwitchJoint();
        foreach (string motion in (string[])["hand_close", "rest", "hand_open", "rest", "co_contraction", "hand_close"])
        {
            Do(motion, 1.2);
        }

        Assert.Equal(("forearm", "pronation"), (Sites.Joint, Sites.Movement));
        Assert.Contains(
            "switch   co-contraction: now the forearm",
            string.Join('\n', StatusLines.Of(Controller.Status()))
        );

        using (FileStream file = File.Create(Folder["box.bdf"]))
        {
            BlackBoxFile.Write(
                [.. Bench.Seen[first..].Select(each => new Moment(each, null, "id"))],
                "test",
                DateTime.Now,
                file
            );
        }

        using var replay = new Replay(SiteProfiles.Pair, Tuning.For(SiteProfiles.Pair));
        using var recording = RecordingReader.OpenFor(Wearers.Layout, SiteProfiles.Pair.Unit, Folder["box.bdf"], new());
        using var course = new RecordedCourse(replay, recording, []);
        List<Decision> again = [];
        for (float[] frame = new float[8]; recording.Read(frame); )
        {
            again.AddRange(course.Push(frame) is { TimeS: > RecordedCourse.SettleS } decision ? [decision] : []);
        }

        Assert.Equal((again.Count, again.Count), course.Tally);
        Assert.Equal(
            Bench.Decisions.TakeLast(again.Count).Select(each => (each.Sites!.Value.Joint, each.Sites.Value.Attempt)),
            again.Select(each => (each.Sites!.Value.Joint, each.Sites.Value.Attempt))
        );
        Assert.Equal([Limb.Wrist, Limb.Hand, Limb.Forearm], again.Select(each => each.Sites!.Value.Joint).Distinct());
    }

    [Theory]
    [InlineData("sites 1: {\"joint\": 16}")]
    [InlineData("sites 1: {\"phase\": 9}")]
    [InlineData("sites 1: {\"ms\": ")]
    [InlineData("sites 1: null")]
    [InlineData("button: knee")]
    public void A_damaged_note_in_a_black_box_is_not_followed(string note)
    {
        using var replay = new Replay(SiteProfiles.Pair, Tuning.For(SiteProfiles.Pair));
        Assert.False(SiteNotes.Follow(new(0, 0, note), replay.Step));
    }
}
