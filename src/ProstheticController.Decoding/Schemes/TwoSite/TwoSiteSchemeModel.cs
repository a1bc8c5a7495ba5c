using ProstheticController.Decoding;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>Direct control: one muscle opens and another closes, or a single one does both.</summary>
internal sealed class TwoSiteSchemeModel : SchemeModel
{
    public const string Name = "two-site";

    public const int MostSites = 2;

    /// <summary>A site that is on for more of the rest than this is worth a warning.</summary>
    private const double RestlessShare = 0.1;

    /// <summary>One electrode's level needs a longer window than a pattern does, and a switch needs a short step.</summary>
    private static readonly FrontEndSettings Usual = FrontEndSettings.Default with { WindowMs = 150, StepMs = 20 };

    public override IReadOnlyList<DecoderKind> Decoders { get; } = [new(Name, NetworkInput.None, Usual)];

    public override int ChosenElectrodes => MostSites;

    public override void Require(TrialList trials, DecoderKind kind, FitOptions options)
    {
        if ((options.From ?? options.Beside) is not null || options.Pretraining is not null)
        {
            throw new InputException(
                $"the {Name} decoder is fitted afresh from the trials",
                "leave out --from, --beside and --pretrain"
            );
        }

        RequireLabels(trials);
        string[] motions = MotionsIn(trials);
        if (motions.Length is 0 or > MostSites)
        {
            throw new InputException(
                $"{trials.Source}: has {motions.Length} motions besides {Motions.Rest}",
                $"for {Name}, list one that opens and one that closes, or just one for a single site"
            );
        }

        if (trials.Trials.All(trial => trial.Label != Motions.Rest))
        {
            throw new InputException(
                $"{trials.Source}: has no {Motions.Rest}, against which the levels are set",
                $"add a trial labelled {Motions.Rest}"
            );
        }
    }

    public override FrontEndSettings UsualFrontEnd(DecoderKind kind, FitOptions options) => kind.FrontEnd;

    public override Profile Fit(FitJob job, CancellationToken cancel)
    {
        var filtered = new FilteredTrials(job.Trials, job.FrontEnd);
        var windows = new LevelWindows(filtered);
        string[] motions = MotionsIn(job.Trials);
        RequireEnough(windows, [Motions.Rest, .. motions], job.Trials.Source);

        (string[] labels, int[] channels) = (SiteLabels.Of(motions), Offered(job));
        Site[] sites = (
            motions.Length == 1 || channels.Length == 1
                ? SiteSearch.BestSingle(windows, channels, motions)
                : SiteSearch.BestPair(windows, channels, labels[SiteLabels.Opening], labels[SiteLabels.Closing], cancel)
        )
            ?? throw new InputException(
                $"{job.Trials.Source}: not every motion raises an electrode of its own above rest",
                "check where the electrodes lie, and contract more firmly"
            );
        Remark(sites, motions, windows, job.Options.Note);

        int[] all = [.. Enumerable.Range(0, job.Trials.Layout.Channels)];
        float[] PatternOf(string label) =>
            [.. all.Select(channel => windows.Of(channel, label).DefaultIfEmpty().Average())];
        return job.BeginProfile(labels, filtered.Statistics with { Patterns = [.. labels.Select(PatternOf)] }) with
        {
            Sites = sites,
        };
    }

    public override void Check(Profile profile, bool isOwn)
    {
        ProfileCheck.Require(profile.Sites is { } sites ? isOwn && AreSound(sites, profile) : !isOwn, "sites");
        ProfileCheck.Require(
            !isOwn
                || (
                    profile is { Labels: [Motions.Rest, _, _], Composite: null, Origin: null }
                    && ProfileCheck.AreLabels(profile.Labels)
                ),
            "labels"
        );
    }

    public override bool LearnsUse(Profile profile) => profile.Sites?.Length == MostSites;

    public override ChannelSet SpareChannels(Profile profile) =>
        ChannelSet.Of(Working(profile).Except(profile.Sites!.Select(site => site.Channel)));

    /// <summary>Nothing is held out: what a prosthetist needs to know is where the sites are, and their levels.</summary>
    public override string HeldOutLine(Profile profile) => string.Join('\n', profile.Sites!.Select(Describe));

    public static string Describe(Site site)
    {
        string does = site.Role switch
        {
            SiteRole.Open => "opens",
            SiteRole.Close => "closes",
            _ => "opens and closes",
        };
        return $"electrode {site.Channel + 1} {does}, with {InputException.Printable(site.Label)}: "
            + $"ON at {100 * site.Levels.On:0} % of that contraction, MAX at {100 * site.Levels.Max:0} %";
    }

    private static IEnumerable<int> Working(Profile profile) =>
        Enumerable.Range(0, profile.Layout.Channels).Except(profile.UnusedChannels);

    private static string[] MotionsIn(TrialList trials) =>
        [.. trials.Trials.Select(trial => trial.Label).Distinct().Where(label => !Motions.IsStill(label))];

    private static void RequireEnough(LevelWindows windows, string[] labels, string source)
    {
        if (labels.FirstOrDefault(label => windows.SecondsOf(label) < TrainingSet.LeastSecondsPerClass) is { } brief)
        {
            throw new InputException(
                $"{source}: {InputException.Quote(brief)} has only {windows.SecondsOf(brief):0.00} s of usable signal",
                "record more of it, best as three repetitions of 3 s"
            );
        }
    }

    /// <summary>The electrodes among which to choose.</summary>
    private static int[] Offered(FitJob job) =>
        job.Options.Electrodes?.Where(job.Unused.Contains).ToArray() is [int bad, ..]
            ? throw new InputException(
                $"{job.Trials.Source}: electrode {bad + 1} did not work, so it cannot be a site",
                "check its contact, or choose another"
            )
            : job.Options.Electrodes
                ?? [.. Enumerable.Range(0, job.Trials.Layout.Channels).Except(job.Unused.ToArray())];

    private static void Remark(Site[] sites, string[] motions, LevelWindows windows, Action<string> note)
    {
        if (sites.Length < motions.Length)
        {
            note("one electrode cannot tell two motions apart, so both count as a contraction of its one site");
        }

        foreach (Site site in sites)
        {
            double onShare = windows
                .Of(site.Channel, Motions.Rest)
                .Average(level => site.Scale(level) > site.Levels.On ? 1 : 0);
            if (onShare > RestlessShare)
            {
                note(
                    $"electrode {site.Channel + 1} is above its ON level in {100 * onShare:0} % of the rest, so the limb may creep; relax more fully, or raise that level"
                );
            }
        }

        foreach (Site site in sites.Where(site => site.Levels.Switch > 1))
        {
            note(
                $"electrode {site.Channel + 1} hears the other motion nearly as well as its own, so switching will take a hard contraction; move it, or switch by the button"
            );
        }
    }

    private static bool AreSound(Site[] sites, Profile profile) =>
        sites is [{ Role: SiteRole.Single }] or [{ Role: SiteRole.Open }, { Role: SiteRole.Close }]
        && sites.Select(site => site.Channel).Intersect(Working(profile)).Count() == sites.Length
        && sites.All(site =>
            site.Label != Motions.Rest
            && profile.Labels.Contains(site.Label)
            && site.Full - site.Rest is > 0 and < float.PositiveInfinity
            && Array.TrueForAll([site.Levels.On, site.Levels.Max, site.Levels.Switch], level =>
                level is >= SiteLevels.Lowest and <= SiteLevels.Highest
            )
        );
}
