using System.Text.Json;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Schemes;

/// <summary>The one declaration of each two-site setting, from which it is read, written and described.</summary>
internal static class TwoSiteSettings
{
    public const string Section = "two_site";

    private static readonly Parameter<SiteLevels>[] Levels =
    [
        Level("on", "ON level", "Above this, the site moves the limb.", l => l.On, (l, v) => l with { On = v }),
        Level("max", "MAX level", "This gives full speed.", l => l.Max, (l, v) => l with { Max = v }),
        Level(
            "switch",
            "Switch level",
            "A co-contraction or a fast rise must reach this.",
            l => l.Switch,
            (l, v) => l with { Switch = v }
        ),
    ];

    private static readonly Setting[] ForTwoSites =
    [
        Choice(
            "wins",
            "Site that wins",
            "Which site moves the limb while both are on.",
            t => t.Wins,
            (t, v) => t with { Wins = v }
        ),
        Choice(
            "switching",
            "Way of switching",
            "How the muscles change joint. The button always does.",
            t => t.Switching,
            (t, v) => t with { Switching = v }
        ),
        Number(
            new(
                "together_ms",
                "Co-contraction window",
                20,
                300,
                "ms",
                "In a co-contraction, both sites pass their switch levels within this long. Each movement waits as long.",
                t => t.TogetherMs,
                (t, v) => t with { TogetherMs = v }
            )
        ),
    ];

    private static readonly Setting[] ForOneSite =
    [
        Choice(
            "one_site",
            "Control by one site",
            "Contractions close and open in turn, or a fast one opens and a slow one closes.",
            t => t.OneSite,
            (t, v) => t with { OneSite = v }
        ),
    ];

    private static readonly Setting[] ForAny =
    [
        Joints(
            "order",
            "Switching order",
            "The joints that switching goes through, with commas between them. With usual, the hand and then the arm's.",
            t => t.Order,
            (t, v) => t with { Order = [.. v] }
        ),
        Joints(
            "home",
            "Home joint",
            "The joint that control starts on and goes back to. With usual, the first of the order.",
            t => t.Home is { } home ? [home] : [],
            (t, v) => t with { Home = v is [int home, ..] ? home : null },
            isSingle: true
        ),
        Number(
            new(
                "timeout_s",
                "Return to the home joint after",
                0,
                60,
                "s",
                "After this much rest, control goes back to the home joint. With 0 it never does.",
                t => t.TimeoutS,
                (t, v) => t with { TimeoutS = v }
            )
        ),
        Number(
            new(
                "rise_ms",
                "Fast rise time",
                20,
                300,
                "ms",
                "A fast rise goes from ON to the switch level within this long.",
                t => t.RiseMs,
                (t, v) => t with { RiseMs = v }
            )
        ),
        Number(
            new(
                "pulse_ms",
                "Longest pulse",
                200,
                1500,
                "ms",
                "The longest that a co-contraction may last, and each pulse and the pause of an open-open.",
                t => t.PulseMs,
                (t, v) => t with { PulseMs = v }
            )
        ),
        GripTrigger(
            "open_open",
            "Grip for open-open",
            "The grip that two short opening pulses choose, with the hand fully open.",
            t => t.OpenOpen,
            (t, v) => t with { OpenOpen = v }
        ),
        GripTrigger(
            "long_open",
            "Grip for a long open",
            "The grip that a long opening signal chooses, if it begins with the hand fully open.",
            t => t.LongOpen,
            (t, v) => t with { LongOpen = v }
        ),
        Number(
            new(
                "long_open_ms",
                "Long open time",
                500,
                5000,
                "ms",
                "How long a long open lasts.",
                t => t.LongOpenMs,
                (t, v) => t with { LongOpenMs = v }
            )
        ),
    ];

    /// <summary>As settings, the status and <c>replay</c> spell it.</summary>
    public static string Name<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>Whatever the profile, since a config file may also tune the one that the wearer falls back on.</summary>
    /// <exception cref="InputException">A setting is wrong.</exception>
    public static TwoSiteTuning Read(Settings? settings, TwoSiteTuning tuning)
    {
        Setting[] all = [.. ForTwoSites, .. ForOneSite, .. ForAny, .. Enum.GetValues<SiteRole>().Select(LevelsOf)];
        return settings?.Allow([.. all.Select(each => each.Name)]) is { } given
            ? all.Aggregate(tuning, (changed, each) => each.Read(changed, given))
            : tuning;
    }

    public static JsonObject Write(TwoSiteTuning tuning, Site[] sites) =>
        SettingSchema.Object(For(sites).Select(each => (each.Name, (JsonNode?)each.Write(tuning))));

    public static JsonObject Schema(Site[] sites, Tuning tuning) =>
        SettingSchema.Properties(
            "Two-site control",
            For(sites).Select(each => (each.Name, (JsonNode?)each.Schema(tuning)))
        );

    private static Setting[] For(Site[] sites) =>
        [.. sites.Length > 1 ? ForTwoSites : ForOneSite, .. ForAny, .. sites.Select(site => LevelsOf(site.Role))];

    private static Parameter<SiteLevels> Level(
        string name,
        string label,
        string help,
        Func<SiteLevels, double> get,
        Func<SiteLevels, double, SiteLevels> with
    ) => new(name, label, SiteLevels.Lowest, SiteLevels.Highest, "", help, get, with);

    private static Setting LevelsOf(SiteRole role) =>
        new(
            Name(role),
            (tuning, settings) =>
                settings.Section(Name(role))?.Allow([.. Levels.Select(level => level.Name)]) is { } own
                    ? tuning.With(role, Levels.Aggregate(tuning.LevelsOf(role), (all, level) => level.Read(all, own)))
                    : tuning,
            tuning =>
                SettingSchema.Object(Levels.Select(level => (level.Name, (JsonNode?)level.Get(tuning.LevelsOf(role))))),
            _ => SettingSchema.Properties(LabelOf(role), Levels.Select(SettingSchema.Number))
        );

    private static string LabelOf(SiteRole role) =>
        role switch
        {
            SiteRole.Open => "Opening site",
            SiteRole.Close => "Closing site",
            _ => "Single site",
        };

    private static Setting Number(Parameter<TwoSiteTuning> number) =>
        new(number.Name, number.Read, tuning => number.Get(tuning), _ => SettingSchema.Number(number).Schema!);

    /// <summary>Which grips there are is known only once the whole tuning has been read.</summary>
    private static Setting GripTrigger(
        string name,
        string label,
        string help,
        Func<TwoSiteTuning, string> get,
        Func<TwoSiteTuning, string, TwoSiteTuning> with
    ) =>
        new(
            name,
            (tuning, settings) => settings.Text(name) is { } grip ? with(tuning, grip) : tuning,
            tuning => get(tuning),
            whole =>
                SettingSchema.Choice(
                    label,
                    help,
                    [GripShape.None, GripShape.Next, .. whole.Grips.Select(grip => grip.Name)]
                )
        );

    private static Setting Joints(
        string name,
        string label,
        string help,
        Func<TwoSiteTuning, IEnumerable<int>> get,
        Func<TwoSiteTuning, int[], TwoSiteTuning> with,
        bool isSingle = false
    )
    {
        const string Usual = "usual";
        int[] Read(Settings settings, string text) =>
            text == Usual ? []
            : JointSet.InOrder(text, problem => settings.Error(name, $"is wrong: {problem}")) is var joints
            && joints.Distinct().Count() == joints.Length
            && (!isSingle || joints.Length == 1)
                ? joints
            : throw settings.Error(
                name,
                $"is {InputException.Quote(text)}",
                isSingle ? "name one joint" : "name each joint once"
            );
        return new(
            name,
            (tuning, settings) => settings.Text(name) is { } text ? with(tuning, Read(settings, text)) : tuning,
            tuning => string.Join(',', get(tuning).Select(joint => Limb.Names[joint]).DefaultIfEmpty(Usual)),
            whole =>
                isSingle
                    ? SettingSchema.Choice(label, help, [Usual, .. whole.LimbJoints.Shown.Names])
                    : new JsonObject
                    {
                        ["type"] = "string",
                        ["title"] = label,
                        ["description"] = help,
                        ["examples"] = SettingSchema.Strings([
                            Usual,
                            string.Join(
                                ',',
                                Limb.HandFirst.Where(whole.LimbJoints.Has).Select(joint => Limb.Names[joint])
                            ),
                        ]),
                    }
        );
    }

    private static Setting Choice<T>(
        string name,
        string label,
        string help,
        Func<TwoSiteTuning, T> get,
        Func<TwoSiteTuning, T, TwoSiteTuning> with
    )
        where T : struct, Enum
    {
        Dictionary<string, T> choices = Enum.GetValues<T>().ToDictionary(Name);
        return new(
            name,
            (tuning, settings) =>
                settings.Text(name) is not { } word ? tuning
                : choices.TryGetValue(word, out T chosen) ? with(tuning, chosen)
                : throw settings.Error(name, $"is {InputException.Quote(word)}", Spelling.Remedy(word, choices.Keys)),
            tuning => Name(get(tuning)),
            _ => SettingSchema.Choice(label, help, choices.Keys)
        );
    }

    private sealed record Setting(
        string Name,
        Func<TwoSiteTuning, Settings, TwoSiteTuning> Read,
        Func<TwoSiteTuning, JsonNode> Write,
        Func<Tuning, JsonNode> Schema
    );
}
