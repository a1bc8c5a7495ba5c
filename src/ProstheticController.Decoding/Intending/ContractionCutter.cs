using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Intending;

/// <summary>A trial and what followed it, with the steps of <see cref="RecentLevels.NowMs"/> in which the muscles really worked.</summary>
/// <param name="Trial">Its place in the list.</param>
/// <param name="Frames">Raw, one after another.</param>
/// <param name="Filtered">The same, after the front end.</param>
/// <param name="Levels">For each step, each electrode's.</param>
/// <param name="RiseSteps">How many of them the contraction took to build up.</param>
internal sealed record Contraction(
    int Trial,
    float[] Frames,
    Signal Filtered,
    float[][] Levels,
    int Start,
    int End,
    int RiseSteps
);

/// <summary>Finds where the muscles really began and let go in cued trials.</summary>
internal sealed class ContractionCutter(Profile profile, IReadOnlyList<Trial> trials)
{
    // In steps.
    public const int LongestRelease = 30;
    public const int Shortest = 4;
    private const int Reaction = 15;

    /// <summary>A contraction is under way from this share of its usual strength.</summary>
    private const float ActiveShare = 0.3f;

    /// <summary>It has ended where its levels lie this many times as far from the hold's as they did, and this much more.</summary>
    private const float DepartureFactor = 1.7f;
    private const float LeastDeparture = 0.05f;

    private readonly MotionPatterns _motions = MotionPatterns.OfLabels(profile);

    public int StepFrames { get; } = Math.Max(1, profile.Layout.FramesIn(RecentLevels.NowMs));

    /// <summary>Those of one label. A trial in which no contraction can be found gives none.</summary>
    public IEnumerable<Contraction> Of(string label) =>
        trials.Index().Where(each => each.Item.Label == label).Select(each => Cut(each.Index)).OfType<Contraction>();

    /// <summary>Where the running sum of the values is largest.</summary>
    private static int Peak(IEnumerable<float> values)
    {
        (int peak, float most, float sum) = (0, 0, 0);
        foreach ((int at, float value) in values.Index())
        {
            (peak, most) = (sum += value) > most ? (at + 1, sum) : (peak, most);
        }

        return peak;
    }

    private Contraction? Cut(int index)
    {
        (Trial trial, Trial? next) = (trials[index], trials.ElementAtOrDefault(index + 1));
        int stepValues = StepFrames * profile.Layout.Channels;
        IEnumerable<float> after =
            trial.Release.Length > 0 ? trial.Release
            : next?.Label == Motions.Rest ? next.Relaxing.Concat(next.Frames)
            : [];
        float[] frames = [.. trial.Frames, .. after.Take((Reaction + LongestRelease) * stepValues)];
        var signal = new Signal(frames, profile.Layout, profile.FrontEnd);
        (float[][] levels, int cued) = (LevelsOf(signal), trial.Frames.Length / stepValues);
        if (cued < Shortest)
        {
            return null;
        }

        float[] strengths = StrengthsOf(levels, cued);
        static float Excess(float strength) => Math.Clamp(strength - ActiveShare, -ActiveShare, ActiveShare);
        int rise = Peak(strengths[..cued].Select(strength => -Excess(strength)));
        (int start, int sag) = (Math.Max(0, rise - 1), rise + Peak(strengths[rise..cued].Select(Excess)));
        int riseSteps = strengths.Skip(start).Take(Shortest).TakeWhile(strength => strength < 2 * ActiveShare).Count();
        return sag - rise < Shortest
            ? null
            : new(index, frames, signal, levels, start, Departure(levels, rise, sag), riseSteps);
    }

    private float[][] LevelsOf(Signal signal)
    {
        float[][] levels =
        [
            .. Enumerable.Range(0, signal.Length / StepFrames).Select(_ => new float[profile.Layout.Channels]),
        ];
        foreach ((int step, float[] own) in levels.Index())
        {
            RecentLevels.Measure(signal.Cut((step + 1) * StepFrames, StepFrames), profile.Layout, own);
        }

        return levels;
    }

    /// <summary>As shares of this trial's own, since repetitions differ in effort.</summary>
    private float[] StrengthsOf(float[][] levels, int cued)
    {
        float[][] rises =
        [
            .. levels.Select(step => _motions.Used.Select(at => step[at] - _motions.Rest[at]).ToArray()),
        ];
        float[] mean = KMeans.Mean(rises[..cued]);
        float[] matches = [.. rises.Select(rise => TensorPrimitives.Dot<float>(rise, mean))];
        float usual = matches[..cued].Quantile(0.6);
        return [.. matches.Select(match => usual > 0 ? match / usual : 0)];
    }

    /// <summary>Strength cannot tell where a contraction ends, since other muscles often burst as it does. Its shape can.</summary>
    private int Departure(float[][] levels, int rise, int sag)
    {
        float[] Logs(float[] step, float[] before) =>
            [.. _motions.Used.Select(channel => MathF.Log(step[channel] + before[channel] + (2 * _motions.Floor)))];
        float[][] logs = [.. levels.Zip(levels.Prepend(levels[0]), Logs)];
        int known = Math.Max(rise + Shortest, sag - Reaction);
        float[][] steady = logs[Math.Max(rise, known - LongestRelease)..known];
        float[] mean = KMeans.Mean(steady);
        float Distance(float[] step) => TensorPrimitives.Distance(step, mean) / MathF.Sqrt(step.Length);
        float limit = (DepartureFactor * steady.Select(Distance).Median()) + LeastDeparture;
        return known + Peak(logs[known..].Select(step => Math.Max(limit - Distance(step), -limit / 2)));
    }
}
