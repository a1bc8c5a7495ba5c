using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Simulation;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

/// <summary>The learner with the contractions of a real day: brief ones, few kinds, and a wearer who reacts.</summary>
public class MorningTests
{
    private static readonly string[] Hand = ["hand_close", "hand_open"];

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void The_band_may_sit_as_yesterday_or_as_calibrated_and_nothing_goes_wrong_while_that_is_open(int degrees)
    {
        using Replay replay = Start();
        replay.Step.Learning!.Resume(TurnedBand.Followed, isStored: true);
        SimulatedWearer wearer = Mornings.Wearer(degrees);

        Assert.Null(replay.Tap(wearer, "hand_close"));
        Assert.Equal(Mornings.Motions, Mornings.Motions.Select(motion => replay.Tap(wearer, motion)));
    }

    [Fact]
    public void Each_way_that_the_band_has_sat_is_kept_once_and_outlasts_being_stored()
    {
        WearMemory memory = WearMemory.None;
        foreach ((int day, int degrees) in ((int[])[90, 180, 90, 90]).Index())
        {
            using Replay replay = Start();
            replay.Step.Learning!.Resume(WearMemoryText.Of(memory).Read(Wearers.Covariance), isStored: true);
            SimulatedWearer wearer = Mornings.Wearer(degrees, seed: day);
            Array.ForEach([.. Mornings.Motions, .. Mornings.Motions], motion => replay.Tap(wearer, motion));
            memory = replay.Step.Learning.Remembered;
        }

        Assert.Equal([4, 2], memory.Earlier.Select(wearing => Math.Abs(wearing.Placement.Whole.Turn)));
    }

    [Fact]
    public void Only_the_motion_that_is_in_doubt_is_held()
    {
        int doubted = Array.IndexOf(Wearers.Labels, "hand_close");
        var weights = new Weights(Wearers.Covariance, [doubted]);
        using Replay replay = Start();
        replay.Learns = false;
        replay.Step.Learning!.Put(new(Lesson.None, weights, 0));

        Assert.Equal(
            Mornings.Motions.Select(motion => motion == "hand_close" ? null : motion),
            Mornings.Motions.Select(motion => replay.Tap(Mornings.Wearer(), motion))
        );
    }

    [Theory]
    [InlineData(90, false)]
    [InlineData(0, true)]
    public void A_wearer_with_only_a_hand_who_keeps_trying_gets_it_back(int degrees, bool isMirrored)
    {
        using var replay = new Replay(Wearers.Covariance, Tuning.For(Wearers.Covariance).OnLimb(Limb.Hand));
        SimulatedWearer wearer = Mornings.Wearer(degrees, isMirrored);
        int TriesFor(string motion) =>
            1 + Enumerable.Range(0, 12).TakeWhile(_ => replay.Tap(wearer, motion, pauseS: 1) != motion).Count();

        Assert.InRange(Hand.Sum(TriesFor), 3, 10);
        Assert.Equal([1, 1, 1, 1], [.. Hand.Select(TriesFor), .. Hand.Select(TriesFor)]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void A_day_of_inching_the_hand_along_with_taps_causes_no_drift(int degrees)
    {
        using Replay replay = Start();
        (SimulatedWearer wearer, var random) = (Mornings.Wearer(degrees), new Random(2));
        replay.Round(wearer);
        for (int run = 0; run < 60; run++)
        {
            string motion = random.Next(10) < 8 ? Hand[run % 2] : Mornings.Motions[random.Next(6)];
            Array.ForEach(new int[1 + random.Next(6)], _ => replay.Tap(wearer, motion, pauseS: 0.8));
        }

        Assert.Equal(Mornings.Motions, Mornings.Motions.Select(motion => replay.Tap(wearer, motion)));
    }

    [Theory]
    [InlineData("wrist_flexion", -1)]
    [InlineData("wrist_extension", 1)]
    public void An_exercise_teaches_which_motion_an_unclear_contraction_is(string meant, int way)
    {
        using Replay replay = Start();
        SimulatedWearer wearer = Mornings.Wearer();
        void Practise(string made, int joint, int sign)
        {
            var exercise = new Supervision { Goal = default(Ways).With(Ways.Number(joint, sign)) };
            float[] frames =
            [
                .. wearer.Perform("rest", 1.2),
                .. wearer.Perform(made, 0.7),
                .. wearer.Perform("rest", 1.2),
            ];
            Array.ForEach([.. frames.Chunk(8)], frame => replay.Push(frame, exercise));
        }

        for (int round = 0; round < 5; round++)
        {
            Practise("hand_open", Limb.Hand, -1);
            Practise("pronation", Limb.Forearm, -1);
            Practise("radial_deviation", Limb.Wrist, way);
        }

        replay.Play(wearer.Perform("rest", 1));
        Assert.Equal(meant, replay.Tap(wearer, "radial_deviation"));
    }

    [Fact]
    public void Trying_again_undoing_and_pushing_on_speak_against_a_motion_and_going_on_speaks_for_it()
    {
        const float Same = 0.5f;
        const float Other = 5;
        var made = new Sequel(Taken: 1, LastedS: 0.6, AnsweredS: 0.4, GapS: 0.5, IsUndone: false);
        static float Regret(Sequel sequel, float distance) => Reaction.To(sequel, distance).Regret;

        Assert.True(Regret(made, Same) > 0);
        Assert.True(Regret(made, Other) < 0);
        Assert.True(Regret(made with { IsUndone = true }, Other) > Regret(made, Other));
        Assert.True(Regret(made with { LastedS = 2, AnsweredS = 0 }, Same) > Regret(made, Same) + 1);

        // A hand that is squeezed shut has been answered all the while.
        Assert.Equal(Regret(made, Same), Regret(made with { LastedS = 4, AnsweredS = 4 }, Same));
        Assert.Equal(0, Regret(made with { GapS = 5 }, Same));
    }

    private static Replay Start() => new(Wearers.Covariance, Wearers.Tuned("{}"));
}
