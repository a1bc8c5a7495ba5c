using System.CommandLine;
using ProstheticController.Service;

namespace ProstheticController.Cli;

/// <summary>The options that say how a limb is put together.</summary>
internal sealed class LimbOptions
{
    public Option<string> File { get; } =
        Usage.Text("--config", "FILE", "Settings, tuning and wiring. Other options overrule it.");

    public Option<string> Profile { get; } =
        Usage.Text(
            "--profile",
            "FILE",
            "The wearer's profile, made by fit. Default: the demo, for the simulated wearer."
        );

    public Option<string> Source { get; } =
        Usage.Text(
            "--source",
            "SOURCE",
            "sim (the default), file:PATH, gforce://ADDRESS, trigno://HOST or bridge:///dev/PORT."
        );

    public Option<string> Output { get; } =
        Usage.Text("--output", "OUTPUT", "virtual (the default), pwm, abilityhand:///dev/PORT or bridge:///dev/PORT.");

    public Config Read(ParseResult parsed)
    {
        Config config = parsed.GetValue(File) is { } path ? Config.Load(path) : new Config();
        config = parsed.GetValue(Source) is { } source ? config with { Source = source } : config;
        return config with
        {
            ProfilePath = parsed.GetValue(Profile) ?? config.ProfilePath,
            Output = parsed.GetValue(Output) ?? config.Output,
        };
    }
}
