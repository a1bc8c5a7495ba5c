using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.State;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class TuningStoreTests : IDisposable
{
    private const string Limited =
        """{"limits": {"hand": {"max_speed": 0.6, "max_position": 0.8}}, "tuning": {"rejection": 0.9}}""";

    private readonly Scratch _scratch = new();
    private readonly StateFolder _folder;

    public TuningStoreTests() => _folder = StateFolder.Open(new Config { StatePath = _scratch["state"] }, _ => { });

    private static Profile Profile => Wearers.Covariance;

    public void Dispose()
    {
        _folder.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void A_change_overrules_the_config_until_null_takes_it_back()
    {
        Change("""{"rejection": 0.5, "joints": {"hand": {"gain": 1.2}}}""");
        Assert.Equal((0.5, 1.2), (Now().Rejection, Now().Joints[Limb.Hand].Gain));
        Change("""{"rejection": null, "joints": {"hand": null}}""");
        Assert.Equal((0.9, 1), (Now().Rejection, Now().Joints[Limb.Hand].Gain));
    }

    [Theory]
    [InlineData("""{"rejection": 0.5, "joints": {"hand": {"gain": 9}}}""", "from 0 to 5")]
    [InlineData(
        """{"rejection": 0.5, "joints": {"hand": {"max_speed": 0.7}}}""",
        "beyond the hardware's limits; give 0 to 0.6"
    )]
    [InlineData("""{"joints": {"hand": {"max_position": 0.9}}}""", "beyond the hardware's limits")]
    [InlineData("""{"joints": {"hand": {"min_position": 0.9}}}""", "give 0.8 or less")]
    [InlineData("""{"limits": {"hand": {"max_speed": 5}}}""", "limits is unknown")]
    [InlineData("""{"motions": {"hand_opem": "rest"}}""", "did you mean 'hand_open'?")]
    [InlineData("""{"joints": {"hand": {"gian": null}}}""", "did you mean 'joints.hand.gain'?")]
    [InlineData("""{"dofs": {"x": "hand"}}""", "dofs is unknown")]
    public void One_wrong_setting_refuses_the_whole_change(string patch, string cause)
    {
        Assert.Contains(cause, Assert.Throws<InputException>(() => Change(patch)).Message);
        Assert.Equal((0.9, 0), (Now().Rejection, Open().Book.Revision));
    }

    [Fact]
    public void Defaults_and_what_was_stored_under_wider_limits_are_brought_inside_them()
    {
        Open("{}")
            .Change(
                MergePatch.Parse("""{"joints": {"hand": {"max_speed": 3, "min_position": 0.9}}}"""),
                Profile,
                "A",
                null
            );
        Assert.Equal(
            new JointTuning(Threshold: 0.07, MaxSpeed: 0.6, MinPosition: 0.8, MaxPosition: 0.8),
            Now().Joints[Limb.Hand]
        );
        Assert.Equal(
            0.6,
            (double)
                TuningJson.Schema(Profile, Open().Limits)["properties"]!["joints"]!["properties"]!["hand"]![
                    "properties"
                ]!["max_speed"]!["maximum"]!
        );
    }

    [Fact]
    public void The_configs_own_tuning_may_not_pass_its_limits()
    {
        Config config = Config.Load(
            _scratch.Write(
                "c.jsonc",
                """{"limits": {"hand": {"max_speed": 1}}, "tuning": {"joints": {"hand": {"max_speed": 2}}}}"""
            )
        );
        Assert.Contains("hardware's limits", Assert.Throws<InputException>(() => config.TuningFor(Profile)).Message);
    }

    [Fact]
    public void A_way_follows_the_gain_until_it_has_its_own_and_again_once_that_is_undone()
    {
        Change("""{"joints": {"hand": {"closing_gain": 1}}}""");
        Change("""{"joints": {"hand": {"gain": 0.5}}}""");
        Assert.Equal((-0.5f, 1), (Now().Joints[Limb.Hand].Velocity(-1), Now().Joints[Limb.Hand].Velocity(1)));

        // A regressor's gains mean other speeds.
        Assert.Equal(0.36f, Open().For(Wearers.ProfileOf("covariance-regression")).Joints[Limb.Hand].Velocity(1));
        Open().Undo(1, Profile, "A", null);
        Assert.Equal(0.5f, Now().Joints[Limb.Hand].Velocity(1));
    }

    [Fact]
    public void What_was_stored_for_a_joint_outlasts_a_limb_that_lacks_it()
    {
        Change("""{"joints": {"wrist": {"gain": 0.4, "flexion_threshold": 0.3}}}""");
        Tuning handAlone = Open("""{"output": "virtual?joints=hand"}""")
            .Change(MergePatch.Parse("""{"rejection": 0.5}"""), Profile, "A", null);
        Assert.Equal(["hand"], handAlone.LimbJoints.Names);
        JointTuning wrist = Now().Joints[Limb.Wrist];
        Assert.Equal((JointSet.Usual, 0.4, 0.3), (Now().LimbJoints, wrist.Gain, wrist.ThresholdTowards(-1)));
    }

    [Fact]
    public void What_is_read_can_be_sent_back_and_changes_nothing()
    {
        Change(TuningJson.Of(Now(), Profile).ToJsonString());
        Assert.Empty(Open().Book.History);
        Assert.Empty(Open().Book.Overrides);
    }

    [Fact]
    public void An_editor_who_has_not_seen_the_latest_change_is_told_whose_it_was()
    {
        Change("""{"ramp_ms": 100}""", "Ada", seen: 0);
        Refusal refusal = Assert.Throws<Refusal>(() => Change("""{"ramp_ms": 300}""", "Ben", seen: 0));
        Assert.Equal((412, true, 100), (refusal.Status, refusal.Message.Contains("by Ada"), Now().RampMs));
    }

    [Fact]
    public void Undo_takes_back_one_change_unless_a_later_one_has_built_on_it()
    {
        Change("""{"ramp_ms": 100, "motions": {"pinch_grip": "rest"}}""");
        Change("""{"rejection": 0.6}""");
        Change("""{"rejection": 0.5}""");
        Assert.Contains(
            "rejection has changed again",
            Assert.Throws<Refusal>(() => Open().Undo(2, Profile, "B", null)).Message
        );

        Open().Undo(1, Profile, "B", null);
        Assert.Equal((200, 0.5, "pinch_grip"), (Now().RampMs, Now().Rejection, Now().MotionOf("pinch_grip")));
        Revision latest = Open().Book.History[0];
        Assert.Equal(
            (4, "B", 1, "ramp_ms 100 200"),
            (
                latest.Number,
                latest.By,
                latest.Undoes,
                $"{latest.Changes[0].Path[0]} {latest.Changes[0].From} {latest.Changes[0].To}"
            )
        );
    }

    [Fact]
    public void A_label_that_another_profile_lacks_keeps_its_motion_for_when_it_is_back()
    {
        Change("""{"motions": {"pinch_grip": "key_grip"}}""");
        Open().Change(MergePatch.Parse("""{"ramp_ms": 0}"""), Wearers.Network, "A", null);
        Assert.Equal((0, "key_grip"), (Now().RampMs, Now().MotionOf("pinch_grip")));
    }

    [Fact]
    public void A_regressor_shares_the_limits_but_has_gains_of_its_own_and_undo_leaves_none_behind()
    {
        Profile regressor = Profile with { Decoder = "covariance-regression", Regression = new(["hand"], [], 0) };
        Change("""{"joints": {"hand": {"gain": 2, "max_speed": 0.5}}}""");
        Open().Change(MergePatch.Parse("""{"joints": {"hand": {"threshold": 0.4}}}"""), regressor, "A", null);
        Assert.Equal(
            new JointTuning(0.36, 0.4, MaxSpeed: 0.5, MaxPosition: 0.8),
            Open().For(regressor).Joints[Limb.Hand]
        );
        Assert.Equal(new JointTuning(2, 0.07, MaxSpeed: 0.5, MaxPosition: 0.8), Now().Joints[Limb.Hand]);

        Open().Undo(1, Profile, "A", null);
        Assert.Empty(Open().Book.Overrides);
    }

    [Fact]
    public void A_change_that_cannot_be_written_is_not_made()
    {
        TuningStore store = Open();
        Directory.CreateDirectory(_folder["tuning.json"]);
        Assert.Throws<IOException>(() => store.Change(MergePatch.Parse("""{"ramp_ms": 0}"""), Profile, "A", null));
        Assert.Equal(200, store.For(Profile).RampMs);
    }

    [Fact]
    public void A_newer_file_is_left_alone()
    {
        File.WriteAllText(_folder["tuning.json"], """{"version": 2}""");
        Assert.Contains("update ProstheticController", Assert.Throws<InputException>(() => Open()).Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("a folder")]
    [InlineData(
        """{"version": 1, "revision": 1, "overrides": {"rejection": null}, "regressor_overrides": {}, "history": []}"""
    )]
    [InlineData("""{"version": 1, "revision": 1, "overrides": {}, "regressor_overrides": {}, "history": [null]}""")]
    public void Whatever_befalls_the_file_its_latest_good_content_is_used_and_that_is_said(string? content)
    {
        Change("""{"rejection": 0.8}""");
        string path = _folder["tuning.json"];
        File.WriteAllText(path, File.ReadAllText(path).Replace("0.8", "0.9"));
        Assert.Equal(0.9, Now().Rejection);
        File.Delete(path);
        if (content == "a folder")
        {
            Directory.CreateDirectory(path);
        }
        else if (content is not null)
        {
            File.WriteAllText(path, content);
        }

        (var store, List<string> notes) = (new TuningStore(_folder, new Config(), TimeProvider.System), []);
        store.Start(Profile, notes.Add);
        Assert.Equal(0.9, store.For(Profile).Rejection);
        Assert.Contains("last good copy", Assert.Single(notes));
    }

    /// <summary>Each reads the disk anew, as after a restart.</summary>
    private TuningStore Open(string config = Limited)
    {
        var store = new TuningStore(_folder, Config.Load(_scratch.Write("c.jsonc", config)), TimeProvider.System);
        store.Start(Profile, Assert.Fail);
        return store;
    }

    private Tuning Now() => Open().For(Profile);

    private void Change(string patch, string by = "A", int? seen = null) =>
        Open().Change(MergePatch.Parse(patch), Profile, by, seen);
}
