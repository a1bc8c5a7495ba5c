using MathNet.Numerics.Statistics;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Fitting;

/// <summary>
/// Learns ordinary activity from trials labelled <c>idle</c>. It is too varied for one class, and would blur the
/// others, so it is kept apart from them as several patterns. That also lets it serve any decoder.
/// </summary>
internal static class IdleFit
{
    /// <summary>Beyond this, the oldest give way.</summary>
    public const int MostPatterns = 48;

    private const int PatternsPerFit = 16;
    private const int WindowsEach = 25;
    private const int Rounds = 20;
    private const double HopMs = 20;

    /// <summary>The filters start afresh with each trial.</summary>
    private const double SettleMs = 100;

    /// <summary>In log likelihood. A pattern that a motion's own mean leads by less would keep that motion from starting.</summary>
    private const float LeastLead = 2;

    // So would one as firm as this share of a motion and this near its shape: that is the motion itself, made by mistake.
    private const double FirmShare = 0.7;
    private const double SameShape = 0.2;

    /// <summary>What is added later was not cued, and may hold the gentle motion with which the wearer put things right.</summary>
    private const double LaterFirmShare = 0.4;

    public static bool IsAllIdle(TrialList list) => list.Trials.All(trial => trial.Label == Motions.Idle);

    /// <summary>Where no rest is known, the label stands for rest, and is a class like any other.</summary>
    public static bool IsAClass(TrialList list, Profile? earlier) =>
        !IsAllIdle(list)
        && !list.Trials.Select(trial => trial.Label).Concat(earlier?.Labels ?? []).Contains(Motions.Rest);

    public static TrialList Without(TrialList list) =>
        list with
        {
            Trials = [.. list.Trials.Where(trial => trial.Label != Motions.Idle)],
        };

    /// <summary>Adds the patterns of the idle trials to any that the profile has.</summary>
    /// <exception cref="InputException">They are from another sensor, or have nothing to learn from.</exception>
    public static Profile Add(Profile profile, TrialList list, Action<string> note)
    {
        list.Layout.RequireMatch(profile.Layout, list.Source);
        Trial[] trials = [.. list.Trials.Where(trial => trial.Label == Motions.Idle)];

        // What is added later is mostly stillness that the profile knows already, and would only crowd out its patterns.
        StillnessLeads? known = IsAllIdle(list) ? new StillnessLeads(profile) : null;
        float[][] windows = [.. trials.SelectMany(trial => FeaturesOf(trial, profile, known))];
        if (trials.Length > 0 && windows.Length == 0)
        {
            throw new InputException(
                $"{list.Source}: '{Motions.Idle}' has no usable signal that could move the limb",
                "record the activity again, for 15 s or more"
            );
        }

        float[][] fresh = Cluster(windows, Math.Min(PatternsPerFit, (windows.Length + WindowsEach - 1) / WindowsEach));
        List<float[]> kept = [];
        SortedSet<string> resembled = [];
        foreach (
            (float[] pattern, int? motion) in WithResembledMotion(profile.Idle ?? [], profile, FirmShare)
                .Concat(WithResembledMotion(fresh, profile, known is null ? FirmShare : LaterFirmShare))
        )
        {
            if (motion is { } label)
            {
                resembled.Add(profile.Labels[label]);
            }
            else
            {
                kept.Add(pattern);
            }
        }

        if (resembled.Count > 0 && trials.Length > 0)
        {
            note(
                $"some of the ordinary activity is too like {string.Join(", ", resembled)} to be told from it, and can still move the limb"
            );
        }

        return profile with
        {
            Idle = kept.Count == 0 ? null : [.. kept.TakeLast(MostPatterns)],
            Origin = trials.Length > 0 ? null : profile.Origin,
        };
    }

    /// <summary>Gives a fresh profile the patterns of an earlier one, turned as the band has turned.</summary>
    public static Profile Carry(Profile earlier, Profile fresh)
    {
        if (earlier.Idle is not { } patterns)
        {
            return fresh;
        }

        var redonning = new Redonning(earlier, fresh);
        Func<float[], float[]> follow = redonning.Drifted(earlier.Pairwise.Classes, fresh.Pairwise.Classes).Follow;
        return fresh with
        {
            Idle = [.. patterns.Select(pattern => redonning.Ring.Amplified(follow(pattern), 1 / redonning.FreshUnit))],
        };
    }

    private static IEnumerable<float[]> FeaturesOf(Trial trial, Profile profile, StillnessLeads? known)
    {
        (SensorLayout layout, int length) = (profile.Layout, profile.Layout.FramesIn(profile.FrontEnd.WindowMs));
        var unused = ChannelSet.Of(profile.UnusedChannels);
        var signal = new Signal(
            [.. trial.Frames.Select((sample, at) => unused.Contains(at % layout.Channels) ? 0 : sample)],
            layout,
            profile.FrontEnd
        );
        IFeatures features = profile.NewFeatures(CovarianceForm.Pairwise);
        for (int end = Math.Max(length, layout.FramesIn(SettleMs)); end <= signal.Length; end += layout.FramesIn(HopMs))
        {
            if (
                signal.IsIntact(end, length)
                && known?.Measure(signal.Cut(end, length), unused) is null or { OverRest: > 0, OverIdle: > 0 }
            )
            {
                float[] values = new float[profile.Pairwise.Classes.Size];
                features.Compute(signal.Cut(end, length), values);
                yield return values;
            }
        }
    }

    /// <summary>K-means, from seeds that are spread evenly in time.</summary>
    private static float[][] Cluster(float[][] windows, int count)
    {
        float[][] means =
        [
            .. Enumerable
                .Range(0, count)
                .Select(seed => windows[((2 * seed) + 1) * (long)windows.Length / (2 * count)]),
        ];
        for (int round = 0; round < Rounds; round++)
        {
            means = [.. KMeans.Group(windows, means).Select(KMeans.Mean)];
        }

        return means;
    }

    private static IEnumerable<(float[] Pattern, int? Motion)> WithResembledMotion(
        float[][] patterns,
        Profile profile,
        double firmShare
    )
    {
        if (patterns.Length == 0)
        {
            return [];
        }

        Gaussians classes = profile.Pairwise.Classes;
        var all = new Discriminants(classes with { Means = [.. classes.Means, .. patterns] });
        (int Label, float[] Scores)[] motions =
        [
            .. Enumerable
                .Range(0, classes.Means.Length)
                .Where(label => label != WindowSchemeModel.Of(profile).RestClass(profile))
                .Select(label => (label, all.Score(classes.Means[label]))),
        ];
        bool Resembles(int at, int label, float[] scores) =>
            scores[label] - scores[classes.Means.Length + at] < LeastLead
            || IsFirmCopy(patterns[at], classes.Means[label], profile, firmShare);

        return patterns.Select(
            (pattern, at) =>
                (
                    pattern,
                    motions
                        .Where(motion => Resembles(at, motion.Label, motion.Scores))
                        .Select(motion => (int?)motion.Label)
                        .FirstOrDefault()
                )
        );
    }

    /// <summary>Compares each electrode's level, which is half of its log variance.</summary>
    private static bool IsFirmCopy(float[] pattern, float[] motion, Profile profile, double firmShare)
    {
        double[] ratios =
        [
            .. from subject in profile.SignalKind.Subjects(profile.Layout.Channels).Index()
            where
                subject.Item.First == subject.Item.Second
                && subject.Item.Band < 0
                && !profile.UnusedChannels.Contains(subject.Item.First)
            select (pattern[subject.Index] - motion[subject.Index]) / 2.0,
        ];
        return ratios.Average() > Math.Log(firmShare) && ratios.PopulationStandardDeviation() < SameShape;
    }
}
