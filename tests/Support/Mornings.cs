using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>The wearer of <see cref="Wearers"/> on another day, making each motion in turn.</summary>
internal static class Mornings
{
    public const double RestS = 1.5;
    public const double HoldS = 3;

    public static string[] Motions => Wearers.Labels[1..];

    public static SimulatedWearer Wearer(double turnDegrees = 0, bool isMirrored = false, int seed = 11) =>
        new(Wearers.Layout, seed: seed, turnDegrees: turnDegrees) { IsMirrored = isMirrored };

    /// <summary>Rests, makes the motion and lets go. Returns the decisions while it was held.</summary>
    public static Decision[] Make(this Replay replay, SimulatedWearer wearer, string motion, double effort = 1)
    {
        replay.Play(wearer.Perform("rest", RestS / 2));
        Decision[] held = replay.Play(wearer.Perform(motion, HoldS, effort))[15..];
        replay.Play(wearer.Perform("rest", RestS));
        return held;
    }

    /// <summary>Makes the motion for half a second. Returns what the limb made, with a + between several; null for nothing.</summary>
    public static string? Tap(this Replay replay, SimulatedWearer wearer, string motion, double pauseS = 2) =>
        replay
            .Play([
                .. wearer.Perform("rest", pauseS / 2),
                .. wearer.Perform(motion, 0.5),
                .. wearer.Perform("rest", pauseS / 2),
            ])
            .Select(decision => decision.MotionIn(replay.Step.Profile))
            .Where(made => made is not (null or "rest"))
            .Distinct()
            .ToArray()
            is [_, ..] made
            ? string.Join('+', made)
            : null;

    /// <summary>Makes every motion once, and returns the shares of the time in which the right one moved the limb, and a wrong one.</summary>
    public static (double Right, double Wrong) Round(this Replay replay, SimulatedWearer wearer)
    {
        (string Asked, string? Made)[] all =
        [
            .. Motions.SelectMany(motion =>
                replay.Make(wearer, motion).Select(decision => (motion, decision.MotionIn(replay.Step.Profile)))
            ),
        ];
        return (
            all.Average(each => each.Made == each.Asked ? 1.0 : 0),
            all.Average(each => each.Made is not null && each.Made != each.Asked ? 1.0 : 0)
        );
    }

    public static Decision[] Play(this Replay replay, float[] frames)
    {
        List<Decision> decisions = [];
        for (int at = 0, width = replay.Step.Profile.Layout.Channels; at < frames.Length; at += width)
        {
            if (replay.Push(frames.AsSpan(at, width)) is { } decision)
            {
                decisions.Add(decision);
            }
        }

        return [.. decisions];
    }

    public static string? MotionIn(this Decision decision, Profile profile) =>
        decision.Motion is { } motion ? profile.Labels[motion] : null;
}
