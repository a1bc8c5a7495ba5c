using System.CommandLine;
using ProstheticController.Service;
using ProstheticController.Service.Backups;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli;

/// <summary>The options that say where a controller's port and state are.</summary>
internal sealed class PortOptions
{
    public Option<string> State { get; } =
        Usage.Text(
            "--state",
            "FOLDER",
            "Holds the tokens, tuning, profiles and results. Default: under ~/.local/state."
        );

    public Option<string> Listen { get; } =
        Usage.Text(
            "--listen",
            "HOST:PORT",
            "The config port. Default: 127.0.0.1:8750. Any address but loopback has TLS."
        );

    /// <summary>A verb that talks to a running controller.</summary>
    public static Command Client(string name, string description, Func<ParseResult, PortClient, Task> act) =>
        Client(name, description, (parsed, client, _) => act(parsed, client));

    /// <summary>Likewise, for one that goes on until it is done or interrupted.</summary>
    public static Command Client(
        string name,
        string description,
        Func<ParseResult, PortClient, CancellationToken, Task> act
    )
    {
        var port = new PortOptions();
        Option<string> file = ConfigFile();
        Command verb = new(name, description) { port.State, port.Listen, file };
        verb.SetAction(
            async (parsed, cancel) =>
            {
                using PortClient client = port.Connect(
                    parsed,
                    parsed.GetValue(file) is { } path ? Config.Load(path) : new Config()
                );
                await act(parsed, client, cancel);
            }
        );
        return verb;
    }

    /// <summary>A verb that works on a state folder, whether or not its controller is running.</summary>
    public static Command OnState(string name, string description, Func<ParseResult, StateAccess, Task> act)
    {
        var port = new PortOptions();
        Option<string> file = ConfigFile();
        Command verb = new(name, description) { port.State, file };
        verb.SetAction(
            (parsed, cancel) =>
                act(
                    parsed,
                    new(
                        parsed.GetValue(port.State)
                            ?? (parsed.GetValue(file) is { } path ? Config.Load(path).StatePath : null),
                        Terminal.Say,
                        cancel
                    )
                )
        );
        return verb;
    }

    public Config Overrule(Config config, ParseResult parsed) =>
        config with
        {
            StatePath = parsed.GetValue(State) ?? config.StatePath,
            Listen = parsed.GetValue(Listen) is { } address ? ListenAddress.Parse(address, Listen.Name) : config.Listen,
        };

    /// <summary>Unless told otherwise, at the address that the controller has left in its state.</summary>
    public PortClient Connect(ParseResult parsed, Config config)
    {
        config = Overrule(config with { Listen = null }, parsed);
        return new PortClient(config.StatePath, config.Listen);
    }

    private static Option<string> ConfigFile() =>
        Usage.Text("--config", "FILE", "The controller's config file, if that names its state.");
}
