using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Devices;
using ProstheticController.Devices.Serial;
using ProstheticController.Recordings;
using ProstheticController.Service.Port;
using ProstheticController.Signals;

namespace ProstheticController.Service.Building;

/// <summary>A builder's answers, and the config file that they make.</summary>
/// <param name="Layout">Null for a sensor that tells its own.</param>
/// <param name="Channels">Of each joint.</param>
/// <param name="Pins">By the name of the setting; null for one that is not wired.</param>
internal sealed record Build(
    string Source,
    SensorLayout? Layout,
    bool BridgeHasEnvelopes,
    LimbRecipe Limb,
    string? LimbPort,
    Dictionary<string, int> Channels,
    Dictionary<string, int?> Pins,
    ListenAddress Listen
)
{
    private const string Heading =
        "// Written by 'prosthetic setup', which can be run again. docs/configuration.md has every setting.\n";

    /// <summary>The sections that hold joints, in any output's wiring.</summary>
    private static readonly string[] Drives = ["servos", "motors", "analogue", "pca9685"];

    /// <summary>Null leaves the state where the config has it.</summary>
    public string? StatePath { get; init; }

    /// <summary>The armbands in range, and what may be on each serial port.</summary>
    public static IEnumerable<(string Address, string Description)> FindSources() =>
        [
            .. from kind in Catalogue.Kinds.OfType<ISourceKind>()
            from finding in kind.Examine(null, null, null)
            where finding.Address is not null
            select (finding.Address, finding.Text[finding.Address!.Length..].Trim()),
            .. PortNames
                .Lasting()
                .SelectMany(port =>
                    ((string, string)[])
                        [
                            ($"bridge://{port}", "electrodes on the firmware bridge"),
                            ($"serial://{port}", "a board that prints numbers"),
                        ]
                ),
            ("sim", "the simulated wearer"),
        ];

    /// <summary>Null for a sensor that tells its own.</summary>
    /// <exception cref="InputException">There is no such source.</exception>
    public static SensorLayout? UsualLayoutOf(string source) =>
        Catalogue.Find<ISourceKind>(new Address(source), "source") is var kind && kind is ILayoutFinder
            ? null
            : kind.UsualLayout;

    /// <summary>
    /// A layout that the sensor can send. It keeps that of an earlier config if it can, since the wearer's profiles go
    /// with it. For a sensor that cannot be asked now, it is that one or the usual one.
    /// </summary>
    public static SensorLayout AskLayoutOf(string source, SensorLayout usual, string path)
    {
        SensorLayout wanted = usual;
        try
        {
            if (File.Exists(path) && Settings.Load(path) is var earlier && earlier.Text("source") == source)
            {
                wanted = earlier.Text("layout") is { } text ? SensorLayout.Parse(text, path) : usual;
            }

            var address = new Address(source);
            SensorLayout found = Catalogue.Find<ISourceKind>(address, "source").AskLayout(address, wanted);
            return found.Matches(wanted) ? wanted : found with { RateHz = Math.Round(found.RateHz, 3) };
        }
        catch (Exception error) when (error is IOException or InputException or UnauthorizedAccessException)
        {
            // Saving the config, or doctor after that, tells of it.
            return wanted;
        }
    }

    /// <summary>Settings that were not asked about stay. Returns where the earlier file is kept, if there was one.</summary>
    /// <exception cref="InputException">The answers make no sound config, and nothing has changed.</exception>
    public string? Save(string path)
    {
        JsonObject config = File.Exists(path) ? Settings.Load(path).ToJson() : [];
        Fill(config);
        byte[] text = Encoding.UTF8.GetBytes(
            $"{Heading}{config.ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })}\n"
        );
        Config sound = Config.Read(Settings.Parse(config.ToJsonString(), path), path);
        Catalogue.OpenOutput(sound).Dispose();
        if (Layout is { } layout)
        {
            Catalogue.OpenSource(sound, sound.BlankProfile(layout)).Dispose();
        }

        string? kept = File.Exists(path)
            ? Enumerable.Range(1, int.MaxValue).Select(number => $"{path}.{number}").First(name => !File.Exists(name))
            : null;
        if (kept is not null)
        {
            File.Copy(path, kept);
        }

        UserFile.Save(path, stream => stream.Write(text));
        return kept;
    }

    private static void Set(JsonObject section, string name, JsonNode? value)
    {
        if (value is null or JsonObject { Count: 0 })
        {
            section.Remove(name);
        }
        else
        {
            section[name] = value;
        }
    }

    private static JsonObject CopyOf(JsonObject config, string section) =>
        config[section]?.DeepClone() as JsonObject ?? [];

    private void Fill(JsonObject config)
    {
        config["version"] ??= Config.Version;
        config["source"] = Source;
        Set(
            config,
            "layout",
            Layout is { } layout ? FormattableString.Invariant($"{layout.Channels}@{layout.RateHz}") : null
        );
        config["output"] = LimbPort is null ? Limb.Kind : $"{Limb.Kind}://{LimbPort}";
        config["listen"] = new System.Net.IPEndPoint(Listen.Host, Listen.Port).ToString();
        Set(config, "state", StatePath ?? config["state"]?.DeepClone());
        if (Limb.Place is [string output, ..])
        {
            JsonObject section = CopyOf(config, output);
            Array.ForEach(Drives, name => section.Remove(name));
            config[output] = MergePatch.Apply(section, Limb.Wiring(Channels, config));
        }

        if (new Address(Source).Kind == "bridge")
        {
            JsonObject bridge = CopyOf(config, "bridge");
            Set(bridge, "electrodes", BridgeHasEnvelopes ? "envelope" : null);
            Set(config, "bridge", bridge);
        }

        JsonObject gpio = CopyOf(config, "gpio");
        foreach ((string name, int? pin) in Pins)
        {
            Set(gpio, name, pin);
        }

        Set(config, "gpio", gpio);
    }
}
