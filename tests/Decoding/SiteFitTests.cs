using ProstheticController.Control;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

public class SiteFitTests
{
    private static readonly SensorLayout Socket = new(4, 100);

    /// <summary>Each electrode has its own offset and gain. The first hears both motions alike, and the last neither.</summary>
    private static readonly Dictionary<string, float[]> Envelopes = new()
    {
        ["rest"] = [5, 300, 2, 5],
        ["squeeze"] = [90, 340, 90, 5],
        ["spread"] = [90, 2000, 30, 5],
    };

    [Fact]
    public void It_picks_the_electrodes_that_tell_the_motions_apart_whatever_their_gain_and_offset()
    {
        string[] labels = ["rest", "spread", "squeeze"];
        Profile profile = Fitter.Fit(
            new TrialList(
                "test",
                Socket,
                [.. labels.Concat(labels).Select((label, seed) => new Trial(label, Envelope(label, seed)))]
            ),
            SiteProfiles.Options
        );
        Assert.Equal([("spread", 1), ("squeeze", 2)], profile.Sites!.Select(site => (site.Label, site.Channel)));

        foreach (string label in labels)
        {
            Decision last = Wearers.Replay(profile, [.. Envelope("rest", 8), .. Envelope(label, 9)[..400]])[^1];
            Assert.Equal(label, Scheme.Of(profile).Name(last).Motion);
        }
    }

    [Theory]
    [InlineData("wrist_flexion", "wrist_extension")]
    [InlineData("power_grip", "hand_open")]
    public void The_flexors_close_the_hand_whichever_motions_were_calibrated(string closing, string opening)
    {
        Profile profile = SiteProfiles.Fit(new(8, 200), closing, opening);
        foreach ((string motion, int way) in new[] { (closing, 1), (opening, -1) })
        {
            Decision last = Wearers.Replay(profile, Wearers.Perform(profile.Layout, ("rest", 0.5), (motion, 1)))[^1];
            Assert.Equal((motion, way), (Scheme.Of(profile).Name(last).Motion, Math.Sign(last.Wanted[3])));
        }
    }

    [Theory]
    [InlineData("rest,hand_close,hand_open,pronation", "has 3 motions besides rest")]
    [InlineData("hand_close,hand_open", "has no rest")]
    [InlineData("rest", "has 0 motions")]
    public void Trials_that_do_not_suit_it_are_refused(string labels, string words)
    {
        TrialList trials = new SimulatedWearer(new(2, 200)).Calibrate(labels.Split(','), 1);
        Assert.Contains(words, Assert.Throws<InputException>(() => Fitter.Fit(trials, SiteProfiles.Options)).Message);
    }

    [Fact]
    public void A_motion_that_was_never_made_is_refused()
    {
        TrialList trials = new(
            "test",
            Socket,
            [
                new("rest", Envelope("rest", 1)),
                new("squeeze", Envelope("rest", 2)),
                new("spread", Envelope("spread", 3)),
            ]
        );
        Assert.Contains(
            "above rest",
            Assert.Throws<InputException>(() => Fitter.Fit(trials, SiteProfiles.Options)).Message
        );
    }

    [Fact]
    public void A_profile_whose_sites_are_unsound_is_not_taken()
    {
        (Profile good, Site open, Site close) = (
            SiteProfiles.Pair,
            SiteProfiles.Pair.Sites![0],
            SiteProfiles.Pair.Sites[1]
        );
        Site[]?[] unsound =
        [
            null,
            [],
            [open],
            [open, null!],
            [close, open],
            [open, close with { Channel = open.Channel }],
            [open, close with { Channel = 8 }],
            [open, close with { Full = close.Rest }],
            [open, close with { Label = "other" }],
            [open, close with { Levels = close.Levels with { On = 0 } }],
        ];
        Assert.All(unsound, sites =>
            Assert.Throws<InvalidDataException>(() => ProfileCheck.Validate(good with { Sites = sites }))
        );
        Assert.Throws<InvalidDataException>(() =>
            ProfileCheck.Validate(Wearers.Covariance with { Sites = good.Sites })
        );
    }

    [Fact]
    public void Channels_name_the_sites_and_the_profile_is_still_for_the_whole_band()
    {
        using var scratch = new Scratch();
        List<string> rows = ["file,label,rate_hz"];
        foreach (string label in Envelopes.Keys)
        {
            scratch.WriteRecording($"{label}.csv", Envelope(label, rows.Count), Socket.Channels);
            rows.Add($"{label}.csv,{label},{Socket.RateHz}");
        }

        string trials = scratch.Write("trials.csv", string.Join('\n', rows));
        string said = Child
            .Prosthetic("fit", trials, "--decoder", "two-site", "--channels", "1,3", "--out", scratch["p.profile"])
            .Succeeded()
            .Output;
        Assert.Contains("electrodes 3 and 1, 4 channels", said);

        string[] replay = ["replay", scratch["squeeze.csv"], "--profile", scratch["p.profile"]];
        string table = Child.Prosthetic(replay).Succeeded().Output;
        Assert.EndsWith(",fit,joint,switch,interference", table.Split('\n')[0]);
        Assert.Contains(",active,squeeze,1,squeeze,", table);
        Assert.Equal(table, Child.Prosthetic([.. replay, "--channels", "1,3"]).Succeeded().Output);
    }

    private static float[] Envelope(string label, int seed)
    {
        var random = new Random(seed);
        return
        [
            .. from frame in Enumerable.Range(0, 300)
            from level in Envelopes[label].Index()

            // A contraction that leaps, or does not wander, is a machine's.
            let rest = Envelopes["rest"][level.Index]
            let risen = 1 - ((1 + (frame / 5f)) * MathF.Exp(-frame / 5f))
            let wander = 1 + (0.08f * MathF.Sin((0.11f + (0.03f * level.Index)) * frame))
            select (rest * (0.95f + (0.1f * random.NextSingle()))) + ((level.Item - rest) * risen * wander),
        ];
    }
}
