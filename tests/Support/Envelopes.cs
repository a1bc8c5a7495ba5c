using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Tests.Support;

/// <summary>What electrodes that rectify and smooth would give: a level on each channel for each motion.</summary>
internal static class Envelopes
{
    public static readonly SensorLayout Layout = new(Channels: 4, RateHz: 100);

    private static readonly Dictionary<string, float[]> Levels = new()
    {
        ["rest"] = [0.05f, 0.05f, 0.05f, 0.05f],
        ["hand_close"] = [1.0f, 0.6f, 0.2f, 0.1f],
        ["hand_open"] = [0.1f, 0.2f, 0.6f, 1.0f],
    };

    private static readonly Lazy<Profile> LazyProfile = new(Fit);

    /// <summary>Fitted by the real program.</summary>
    public static Profile Profile => LazyProfile.Value;

    /// <param name="ripple">How far a sample may stray, as a share of its level. With 0, the signal is flat.</param>
    public static float[] Perform(string label, double seconds, int seed = 0, float ripple = 0.2f)
    {
        var random = new Random(seed);
        return
        [
            .. from frame in Enumerable.Range(0, Layout.FramesIn(1000 * seconds))
            from level in Levels[label]
            select level * (1 + (ripple * ((2 * random.NextSingle()) - 1))),
        ];
    }

    private static Profile Fit()
    {
        using var scratch = new Scratch();
        List<string> rows = ["file,label,rate_hz"];
        foreach (string label in Enumerable.Repeat(Levels.Keys, 3).SelectMany(labels => labels))
        {
            string file = $"trial-{rows.Count}.csv";
            scratch.WriteRecording(file, Perform(label, 3, seed: rows.Count), Layout.Channels);
            rows.Add($"{file},{label},{Layout.RateHz}");
        }

        string trials = scratch.Write("trials.csv", string.Join('\n', rows));
        Child.Prosthetic("fit", trials, "--out", scratch["envelope.profile"]).Succeeded();
        return ProfileFile.Load(scratch["envelope.profile"]);
    }
}
