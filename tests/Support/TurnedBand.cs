using ProstheticController.Control;
using ProstheticController.Control.Adapting;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The wearer of <see cref="Wearers.Covariance"/> with the band turned by two of its eight electrodes.</summary>
internal static class TurnedBand
{
    private static readonly Lazy<WearMemory> LazyFollowed = new(Follow);

    public static string[] Motions { get; } = ["hand_close", "wrist_flexion", "hand_open", "wrist_extension"];

    /// <summary>What the learner remembers once it has followed the turn.</summary>
    public static WearMemory Followed => LazyFollowed.Value;

    public static SimulatedWearer Wearer(int seed = 7) => new(Wearers.Layout, seed: seed, turnDegrees: 90);

    /// <summary>Each motion once, in 16 s.</summary>
    public static float[] Round(SimulatedWearer wearer) =>
        [
            .. Motions.SelectMany(motion =>
                wearer.Perform("rest", 1).Concat(wearer.Perform(motion, 2.5)).Concat(wearer.Perform("rest", 0.5))
            ),
        ];

    private static WearMemory Follow()
    {
        using var replay = new Replay(Wearers.Covariance, Tuning.For(Wearers.Covariance));
        (SimulatedWearer wearer, Learning learning) = (Wearer(seed: 3), replay.Step.Learning!);
        for (int round = 0; learning.Shown is not { HasMoved: true, IsLost: false, InDoubt: [] }; round++)
        {
            Assert.True(round < 6, "the learner did not follow the band");
            Array.ForEach([.. Round(wearer).Concat(wearer.Perform("rest", 1)).Chunk(8)], frame => replay.Push(frame));
        }

        return learning.Shown.WearMemory;
    }
}
