using System.Collections.Immutable;
using System.Text.Json.Nodes;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Control.Configuration;

/// <summary>The tuning's <c>grips</c>, in which a new name makes a new grip.</summary>
internal static class GripSettings
{
    public const string Section = "grips";

    private const string Open = "open";
    private const string Closed = "closed";
    private const string Listed = "listed";
    private const int MostGrips = 32;
    private const int LongestName = 24;

    private static readonly Parameter<GripShape> Force = GraspTuning.Limit<GripShape>(
        grip => grip.MaxForceN,
        (grip, limit) => grip with { MaxForceN = limit }
    );

    private static string[] DigitNames => [.. Limb.Digits.Select(digit => Limb.Names[digit])];

    /// <exception cref="InputException">A setting is wrong.</exception>
    public static ImmutableArray<GripShape> Read(Settings? settings, ImmutableArray<GripShape> grips)
    {
        foreach (string name in settings?.Names ?? [])
        {
            if (settings!.Section(name)?.Allow(Open, Closed, Listed, Force.Name) is not { } own)
            {
                continue;
            }

            GripShape? known = GripShape.Find(grips, name);
            LimbValues closed = Shape(own.Section(Closed), known?.Closed ?? default);

            // Unless it is told otherwise, a new grip has its thumb in place before it closes.
            LimbValues open = default;
            open[Limb.ThumbTurn] = closed[Limb.ThumbTurn];
            var grip = new GripShape(
                name,
                Shape(own.Section(Open), known?.Open ?? open),
                closed,
                own.Flag(Listed) ?? known?.IsListed ?? true
            )
            {
                MaxForceN = known?.MaxForceN ?? GraspTuning.UnlimitedN,
            };
            grip = Force.Read(grip, own);
            grips =
                known is not null ? grips.Replace(known, grip)
                : !IsName(name)
                    ? throw settings.Error(
                        name,
                        "cannot be a grip's name",
                        $"use up to {LongestName} letters, digits, spaces, _ and -, and neither next nor none"
                    )
                : grips.Length < MostGrips ? grips.Add(grip)
                : throw settings.Error(
                    name,
                    $"would be one more than the {MostGrips} grips that a tuning holds",
                    "remove another first"
                );
        }

        return grips;
    }

    /// <summary>A grip that something chooses must exist, so that removing one cannot leave a motion without its grip.</summary>
    /// <exception cref="InputException">One does not.</exception>
    public static void RequireChosen(Settings settings, Tuning tuning)
    {
        (string Setting, string? Grip)[] chosen =
        [
            .. tuning.Assignments.Select(each => ($"motions.{each.Key}", Limb.EffectOf(each.Value).GripName)),
            .. tuning.Events.Select(each =>
                (
                    $"events.{each.Key}",
                    Motions.GripIn(each.Value) is not GripShape.Next ? Motions.GripIn(each.Value) : null
                )
            ),
            .. tuning.TwoSite.NamedGrips,
        ];
        string[] names = [.. tuning.Grips.Select(grip => grip.Name)];
        if (
            chosen.FirstOrDefault(each => each.Grip is not null && !names.Contains(each.Grip)) is
            (string setting, string missing)
        )
        {
            string prefix = tuning.TwoSite.NamedGrips.Contains((setting, missing)) ? "" : Motions.GripPrefix;
            throw settings.Error(
                setting,
                $"is {InputException.Quote(prefix + missing)}, which is no grip",
                Spelling.Remedy(prefix + missing, [.. names.Select(name => prefix + name)])
            );
        }
    }

    public static JsonObject Write(ImmutableArray<GripShape> grips)
    {
        static JsonNode Of(LimbValues shape) =>
            SettingSchema.Object(
                Limb.Digits.Select(digit => (Limb.Names[digit], (JsonNode?)Math.Round(shape[digit], 6)))
            );
        return SettingSchema.Object(
            grips.Select(grip =>
                (
                    grip.Name,
                    (JsonNode?)
                        SettingSchema.Object([
                            (Open, Of(grip.Open)),
                            (Closed, Of(grip.Closed)),
                            (Listed, grip.IsListed),
                            (Force.Name, grip.MaxForceN),
                        ])
                )
            )
        );
    }

    public static JsonObject Schema()
    {
        static JsonNode Of(string label) =>
            SettingSchema.Properties(
                label,
                Limb.Digits.Select(digit =>
                    SettingSchema.Number(
                        new Parameter<double>(
                            Limb.Names[digit],
                            SettingSchema.Capitalised(Limb.Spoken(digit)),
                            0,
                            1,
                            "range",
                            "0 is open.",
                            at => at,
                            (_, at) => at
                        )
                    )
                )
            );
        return new()
        {
            ["type"] = "object",
            ["title"] = "Grips",
            ["x-shipped"] = SettingSchema.Strings(GripShape.Shipped.Select(grip => grip.Name)),
            ["additionalProperties"] = SettingSchema.Properties(
                "Grip",
                [
                    (Open, Of("Open shape")),
                    (Closed, Of("Closed shape")),
                    SettingSchema.Flag(
                        Listed,
                        "In the wearer's short list",
                        "Home, the button and the two-site triggers offer it."
                    ),
                    SettingSchema.Number(Force),
                ]
            ),
        };
    }

    /// <summary>The paths that a grip of this name has, whether or not it exists yet.</summary>
    public static bool IsPath(string[] path) =>
        path is [Section, _, Listed or GraspTuning.LimitName]
        || (path is [Section, _, Open or Closed, string digit] && DigitNames.Contains(digit));

    private static bool IsName(string name) =>
        name is { Length: > 0 and <= LongestName } and not (GripShape.Next or GripShape.None)
        && char.IsLetterOrDigit(name[0])
        && name[^1] != ' '
        && name.All(each => char.IsLetterOrDigit(each) || each is '_' or '-' or ' ');

    private static LimbValues Shape(Settings? settings, LimbValues shape)
    {
        settings?.Allow(DigitNames);
        foreach (int digit in Limb.Digits)
        {
            shape[digit] = (float?)settings?.Number(Limb.Names[digit], 0, 1) ?? shape[digit];
        }

        return shape;
    }
}
