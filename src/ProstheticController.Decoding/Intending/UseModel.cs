using ProstheticController.Decoding.Adapting;

namespace ProstheticController.Decoding.Intending;

/// <summary>
/// One contraction of a calibration, as the electrodes' levels at each step of <see cref="RecentLevels.NowMs"/>. They are
/// hundredths of log (level ÷ the motion's pattern), so a take stays true when a check-in moves that pattern.
/// </summary>
/// <param name="Label">Its place among the profile's, since a program may rename them.</param>
/// <param name="Hold">From its onset.</param>
/// <param name="Release">What the muscles did after letting go.</param>
internal sealed record Take(int Label, short[][] Hold, short[][] Release)
{
    public const short Largest = 999;

    /// <summary>In steps. Made-up use needs no more.</summary>
    public const int LongestHold = 75;

    /// <param name="floor">As in <see cref="MotionPatterns.Floor"/>.</param>
    public static Take Of(int label, Contraction found, float[] pattern, float floor)
    {
        float[][] hold = [.. found.Levels[found.Start..found.End].Take(LongestHold)];
        float[][] after = [.. found.Levels[found.End..].Take(ContractionCutter.LongestRelease)];
        short Hundredths(float level, float usual) =>
            (short)Math.Clamp(Math.Round(100 * Math.Log((level + floor) / (usual + floor))), -Largest, Largest);
        short[][] Stored(IEnumerable<float[]> steps) =>
            [.. steps.Select(step => step.Zip(pattern, Hundredths).ToArray())];

        // Without a recorded release, the muscles are taken to let go as they began.
        return new(
            label,
            Stored(hold),
            Stored(after.Length >= ContractionCutter.Shortest ? after : hold.Take(found.RiseSteps).Reverse())
        );
    }

    /// <summary>Undoes what <see cref="Of"/> did to a hold or a release.</summary>
    public static float[][] LevelsOf(short[][] steps, float[] pattern, float floor)
    {
        float Level(short hundredths, float usual) =>
            Math.Max(0, ((usual + floor) * MathF.Exp(hundredths / 100f)) - floor);
        return [.. steps.Select(step => step.Zip(pattern, Level).ToArray())];
    }

    public Take Placed(Placement placement)
    {
        short[][] Moved(short[][] steps) =>
            [
                .. steps.Select(step =>
                    step.Select((_, channel) => step[placement.SourceOf(channel, step.Length)]).ToArray()
                ),
            ];
        return new(Label, Moved(Hold), Moved(Release));
    }
}

/// <summary>What a profile has learnt of how this wearer starts, holds and lets go of each motion, at any effort.</summary>
/// <param name="Takes">Kept so that it can be learnt again when some motions change. The newest come last.</param>
/// <param name="Hidden">With <paramref name="Output"/>, the layers of a <see cref="UseNetwork"/>. Null while some motion has no take.</param>
internal sealed record UseModel(Take[] Takes, float[][]? Hidden = null, float[][]? Output = null);
