using System.CommandLine;
using ProstheticController.Service;
using ProstheticController.Signals;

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
            "sim (the default), file:PATH, gforce://ADDRESS, myo://ADDRESS, trigno://HOST, serial:///dev/PORT or bridge:///dev/PORT."
        );

    public Option<string> Output { get; } =
        Usage.Text(
            "--output",
            "OUTPUT",
            "virtual (the default), virtual?joints=hand, pwm, abilityhand:///dev/PORT, rohand:///dev/PORT or bridge:///dev/PORT."
        );

    public Option<string> Layout { get; } =
        Usage.Text(
            "--layout",
            "CHANNELS@HZ",
            "Start without a profile on such a sensor, as 10@1926, to calibrate a first one."
        );

    public Config Read(ParseResult parsed)
    {
        Config config = parsed.GetValue(File) is { } path ? Config.Load(path) : new Config();
        config = parsed.GetValue(Source) is { } source ? config with { Source = source } : config;
        return config with
        {
            ProfilePath = parsed.GetValue(Profile) ?? config.ProfilePath,
            Layout = parsed.GetValue(Layout) is { } layout ? SensorLayout.Parse(layout, Layout.Name) : config.Layout,
            Output = parsed.GetValue(Output) ?? config.Output,
        };
    }
}
