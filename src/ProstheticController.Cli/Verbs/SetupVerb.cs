using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Devices;
using ProstheticController.Devices.Serial;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Service.Backups;
using ProstheticController.Service.Building;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation.Emulators;

namespace ProstheticController.Cli.Verbs;

internal sealed class SetupVerb
{
    private const string None = "none";

    private readonly Option<string> _config = Usage.Text(
        "--config",
        "FILE",
        "The file to write. Default: the installed service's, or else prosthetic.jsonc."
    );
    private readonly Option<string> _source = Usage.Text("--source", "SOURCE", "The sensor, as for run.");
    private readonly Option<string> _layout = Usage.Text(
        "--layout",
        "CHANNELS@HZ",
        "Its channels and rate, such as 8@500. Default: what the sensor says that it can send."
    );
    private readonly Option<string> _signal = Usage.Text(
        "--signal",
        "raw|envelope",
        "What the electrodes on a firmware bridge give."
    );
    private readonly Option<string> _limb = Usage.Text(
        "--limb",
        "LIMB",
        $"One of {string.Join(", ", LimbRecipe.All.Select(each => each.Name))}."
    );
    private readonly Option<string> _limbPort = Usage.Text(
        "--limb-port",
        "/dev/PORT",
        "The serial port of a bridge or a hand."
    );
    private readonly Option<string> _joints = Usage.Text(
        "--joints",
        "LIST",
        "Each joint's pin or channel, such as hand=12,forearm=13."
    );
    private readonly Option<string> _stopPin = Usage.Text("--stop-pin", "GPIO|none", "The stop button's pin.");
    private readonly Option<string> _ledPin = Usage.Text("--led-pin", "GPIO|none", "The LED's pin.");
    private readonly Option<string> _switchPin = Usage.Text(
        "--switch-pin",
        "GPIO|none",
        "The pin of a second button, to switch joints or choose a grip."
    );
    private readonly PortOptions _port = new();
    private readonly Option<bool> _yes = new("--yes")
    {
        Description = "Ask nothing, and take the usual answer to whatever is not given.",
    };

    public static Command Create()
    {
        var own = new SetupVerb();
        Command verb = new(
            "setup",
            "Ask how the limb is built, write its config, check it, and print the code that logs a phone in. Nothing moves."
        )
        {
            own._config,
            own._source,
            own._layout,
            own._signal,
            own._limb,
            own._limbPort,
            own._joints,
            own._stopPin,
            own._ledPin,
            own._switchPin,
            own._port.Listen,
            own._port.State,
            own._yes,
        };

        // Reading the terminal cannot be cancelled, so Ctrl-C must not wait for it.
        verb.SetAction((parsed, cancel) => Task.Run(() => own.Run(parsed), cancel).WaitAsync(cancel));
        return verb;
    }

    private static int? PinIn(string answer) =>
        answer == None ? null
        : int.TryParse(answer, out int pin) && pin is >= 0 and <= 53 ? pin
        : throw new InputException($"{InputException.Quote(answer)} is no pin", $"give its GPIO number, or {None}");

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetValue(_config)
            ?? (File.Exists(StateSearch.PackagedConfig) ? StateSearch.PackagedConfig : "prosthetic.jsonc");
        bool isPackaged = Path.GetFullPath(path) == StateSearch.PackagedConfig;
        if (isPackaged && !Environment.IsPrivilegedProcess)
        {
            throw new InputException(
                $"{path} belongs to the installed service",
                "run this with sudo, or name another file with --config"
            );
        }

        UserFile.RequireWritable(path);
        Build build = Ask(
            new Interview(parsed, parsed.GetValue(_yes)),
            path,
            asksSensor: parsed.GetValue(_layout) is null
        ) with
        {
            StatePath = parsed.GetValue(_port.State) is { } named ? Path.GetFullPath(named) : null,
        };
        Console.WriteLine($"{path}: written{(build.Save(path) is { } kept ? $"; the earlier one is now {kept}" : "")}");

        Config config = Config.Load(path);
        int outcome = Findings.Print(Doctor.Examine(config));
        string start = isPackaged
            ? "sudo systemctl enable prosthetic && sudo systemctl restart prosthetic"
            : $"prosthetic run --config {ShellWord.Quoted(path)}";
        Console.WriteLine(
            $"\n{(outcome == 0 ? "Start" : "Mend each problem above. Then start")} the controller:\n  {start}\nThis then opens the first fitting:"
        );
        string state = isPackaged
            ? StateSearch.Packaged
            : config.StatePath ?? StateFolder.UsualPath(isDemonstration: false);
        PairingCode.Print(new StateAccess(state, Terminal.Say).Pair(build.Listen), endsWithCode: true);
        return outcome;
    }

    private Build Ask(Interview interview, string path, bool asksSensor)
    {
        (string source, SensorLayout? usual) = interview.Choose(
            _source,
            "Which sensor? Give its number, or an address.",
            Build.FindSources,
            answer => (answer, Build.UsualLayoutOf(answer))
        );
        usual = usual is { } guess && asksSensor ? Build.AskLayoutOf(source, guess, path) : usual;
        SensorLayout? layout = usual is { } offered
            ? interview.Ask(
                _layout,
                "How many channels, at what rate?",
                $"{offered.Channels}@{offered.RateHz}",
                answer => SensorLayout.Parse(answer, _layout.Name)
            )
            : null;
        string? bridge = new Address(source) is { Kind: "bridge" } address ? address.Target : null;
        bool hasEnvelopes =
            bridge is not null
            && interview
                .Ask(_signal, "Do the electrodes give raw EMG or an envelope?", "raw", SignalKind.Named)
                .IsSmooth;

        LimbRecipe limb = interview.Choose(
            _limb,
            "Which limb?",
            () => LimbRecipe.All.Select(each => (each.Name, each.Description)),
            LimbRecipe.Named
        );
        string? port = limb.HasPort
            ? interview.Choose(
                _limbPort,
                "On which port?",
                () => PortNames.Lasting().Select(each => (each, "")),
                answer => answer,
                limb.Kind == "bridge" ? bridge : null
            )
            : null;
        Dictionary<string, int> channels = limb.Pins is [int first, ..]
            ? interview.Ask(
                _joints,
                "Which joint is on which pin or channel?",
                limb.UsualJoints ?? $"hand={first}",
                limb.ChannelsOf
            )
            : [];

        // A limb on the board's own pins is built as the guide says.
        bool isOnBoard = limb.Kind == "pwm";
        Dictionary<string, int?> pins = new()
        {
            ["stop_pin"] = interview.Ask(_stopPin, "Which GPIO has the stop button?", isOnBoard ? "17" : None, PinIn),
            ["led_pin"] = interview.Ask(_ledPin, "Which GPIO has the LED?", isOnBoard ? "27" : None, PinIn),
            ["switch_pin"] = interview.Ask(
                _switchPin,
                "Which GPIO has a second button, to switch joints?",
                None,
                PinIn
            ),
        };
        ListenAddress listen = interview.Ask(
            _port.Listen,
            "Where is the page served? 0.0.0.0 lets a phone in.",
            "0.0.0.0:8750",
            answer => ListenAddress.Parse(answer, _port.Listen.Name)
        );
        return new(source, layout, hasEnvelopes, limb, port, channels, pins, listen);
    }
}
