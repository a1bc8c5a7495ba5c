using ProstheticController.Control.Records;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Simulation.Holding;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Feeling;

public class FeedbackRecordTests
{
    [Theory]
    [InlineData("abilityhand")]
    [InlineData("servo")]
    public void A_black_box_keeps_what_the_hand_felt_and_a_buzz_and_its_replay_stops_where_the_hand_did(string name)
    {
        using var scratch = new Scratch();
        using var hand = new Grasping(BenchLimb.Named(name), Grasping.Firm, """{"grasp": {"max_force_n": 6}}""");
        hand.Do("rest", 1.5);
        hand.Squeeze(3, effort: 0.6);
        hand.Bench.Loop.ExpectShaking(TimeSpan.FromSeconds(0.7));
        hand.Squeeze(2, effort: 1);
        using (FileStream file = File.Create(scratch["box.bdf"]))
        {
            BlackBoxFile.Write(
                [.. hand.Seen.Select(seen => new Moment(seen, null, null))],
                "test",
                new(2026, 1, 1),
                file
            );
        }

        ProfileFile.Save(Wearers.Covariance, scratch["me.profile"]);
        Outcome replay = Child.Prosthetic("replay", scratch["box.bdf"], "--profile", scratch["me.profile"]).Succeeded();
        Assert.Matches(@"(\d{3}) of \1 decisions have the recorded", replay.Errors);
        string[] rows = replay.Output.TrimEnd().Split('\n');
        Assert.EndsWith(",contact,force_n", rows[0]);
        Assert.Matches(@",0,0(\.[0-3]\d*)?$", rows[20]);
        Assert.Matches(@",1,[56](\.\d+)?$", rows[^1]);
    }
}
