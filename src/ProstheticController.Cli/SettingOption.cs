using System.CommandLine;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Cli;

/// <summary>The option by which a verb tries another tuning on a recording.</summary>
internal sealed class SettingOption
{
    public Option<string[]> Option { get; } =
        new("--set")
        {
            HelpName = "NAME=VALUE",
            Description = "Try another setting, such as joints.hand.threshold=0.3. May be repeated.",
        };

    /// <summary>The settings, as a patch for a tuning.</summary>
    /// <exception cref="InputException">One has no value.</exception>
    public JsonObject Typed(ParseResult parsed, Profile profile) =>
        MergePatch.Setting(
            (parsed.GetValue(Option) ?? []).Select(setting =>
                setting.LastIndexOf('=') is > 0 and int at
                    ? MergePatch.Typed(
                        TuningJson.Whole(Tuning.For(profile), profile),
                        setting[..at],
                        setting[(at + 1)..]
                    )
                    : throw new InputException(
                        $"--set {InputException.Quote(setting)} has no value",
                        "write it as rejection=0.8"
                    )
            )
        );

    /// <exception cref="InputException">A setting is wrong.</exception>
    public Tuning Apply(ParseResult parsed, Tuning tuning, Profile profile) =>
        tuning.With(Settings.Parse(Typed(parsed, profile).ToJsonString(), Option.Name), profile);
}
